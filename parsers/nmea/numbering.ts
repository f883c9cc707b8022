// Which satellite an NMEA number stands for. The standard left this open until 4.10, and makers filled the gap.

import { PASSED_OVER, SYSTEMS, type System } from '../gnss/satellites.js';

/**
 * What a sentence says of its numbers: that they are one system's; that they are in the range that all systems share,
 * as under `GP`; that they are Qualcomm's `PQ`, which has BeiDou and QZSS; or nothing, as under `GN`.
 */
const SCOPES = ['R', 'E', 'C', 'J', 'I', 'shared', 'qualcomm', 'unstated'] as const;
export type Scope = (typeof SCOPES)[number];

const SCOPE_OF_TALKER: Readonly<Record<string, Scope>> = {
  GL: 'R',
  GA: 'E',
  GB: 'C',
  BD: 'C',
  GQ: 'J',
  QZ: 'J',
  GI: 'I',
  IR: 'I',
};
const SCOPE_OF_SYSTEM_ID: Readonly<Record<string, Scope>> = { 1: 'shared', 2: 'R', 3: 'E', 4: 'C', 5: 'J', 6: 'I' };

/** A system's own talker goes before the system ID, which makers gave out differently before NMEA 4.11. */
export function scopeOf(talker: string, systemId: string = ''): Scope {
  const stated = SCOPE_OF_TALKER[talker] ?? SCOPE_OF_SYSTEM_ID[Number(systemId)];
  return stated ?? (talker === 'GP' ? 'shared' : talker === 'PQ' ? 'qualcomm' : 'unstated');
}

/** The numbers `first` to `last` are a system's satellites from 1, or else augmentation satellites. */
type NumberRange = readonly [first: number, last: number, system: System | 'SBAS'];

const SBAS: NumberRange = [33, 64, 'SBAS'];
const SBAS_BY_PRN: NumberRange = [120, 158, 'SBAS'];
const GLONASS: NumberRange = [65, 96, 'R'];
const GALILEO_FROM_101: NumberRange = [101, 136, 'E'];
const GALILEO_FROM_301: NumberRange = [301, 336, 'E'];
const QZSS: NumberRange = [193, 202, 'J'];
/** IMES beacons, and QZSS's augmentation signal. */
const JAPANESE_AUGMENTATION: NumberRange = [173, 192, 'SBAS'];
const BEIDOU_FROM_201: NumberRange = [201, 263, 'C'];
const BEIDOU_FROM_401: NumberRange = [401, 463, 'C'];

const SHARED: readonly NumberRange[] = [
  [1, 32, 'G'],
  SBAS,
  GLONASS,
  GALILEO_FROM_101,
  SBAS_BY_PRN,
  JAPANESE_AUGMENTATION,
  QZSS,
  BEIDOU_FROM_201,
  GALILEO_FROM_301,
  BEIDOU_FROM_401,
];

const SPANS: Readonly<Record<Scope, readonly NumberRange[]>> = {
  R: [[1, 32, 'R'], SBAS, GLONASS],
  E: [[1, 36, 'E'], [37, 64, 'SBAS'], GALILEO_FROM_101, GALILEO_FROM_301],
  C: [[1, 63, 'C'], [65, 79, 'SBAS'], [101, 163, 'C'], BEIDOU_FROM_201, BEIDOU_FROM_401],
  J: [[1, 10, 'J'], SBAS, JAPANESE_AUGMENTATION, QZSS],
  I: [[1, 15, 'I'], SBAS],
  shared: SHARED,
  qualcomm: [[1, 63, 'C'], [1, 10, 'J'], QZSS, BEIDOU_FROM_201],
  unstated: SHARED,
};

/** A number with its scope, packed so that it fits an array of numbers. */
export type ScopedNumber = number;
export const LARGEST_NUMBER = 999;

export function labelOf(scope: Scope, number: number): ScopedNumber {
  return SCOPES.indexOf(scope) * (LARGEST_NUMBER + 1) + number;
}

export function numberOf(label: ScopedNumber): number {
  return label % (LARGEST_NUMBER + 1);
}

function scopeOfLabel(label: ScopedNumber): Scope {
  return SCOPES[Math.floor(label / (LARGEST_NUMBER + 1))];
}

function spansOf(label: ScopedNumber): NumberRange[] {
  const number = numberOf(label);
  return SPANS[scopeOfLabel(label)].filter(([first, last]) => number >= first && number <= last);
}

export function mayBeGalileo(label: ScopedNumber): boolean {
  return spansOf(label)[0]?.[2] === 'E';
}

/** The numbers of one log. A receiver numbers a system in one way, so the plain numbers settle some of the others. */
export class Numbering {
  /** The numbers that stand for no satellite, or for one of two, with what they may be. */
  readonly unsettled: Map<ScopedNumber, readonly string[]> = new Map();
  /** The spans that some number can only be of. */
  private readonly inUse: ReadonlySet<NumberRange>;
  private readonly satellites: Map<ScopedNumber, number | undefined> = new Map();

  constructor(labels: Iterable<ScopedNumber>) {
    const plain = Array.from(labels, spansOf).flatMap((spans) => (spans.length === 1 ? spans : []));
    // Receivers that number BeiDou from 201 have QZSS from 193 too, and end it at 200.
    this.inUse = new Set(plain.filter((span) => span !== QZSS));
  }

  /** A satellite's id, `PASSED_OVER`, or undefined for a number that is not settled. */
  satelliteOf(label: ScopedNumber): number | undefined {
    if (!this.satellites.has(label)) this.satellites.set(label, this.settle(label));
    return this.satellites.get(label);
  }

  /** A span that is in use stands, unless its rival is too. One whose system is numbered otherwise gives way. */
  private isLikeTheOthers(span: NumberRange, rivals: readonly NumberRange[]): boolean {
    if (rivals.some((rival) => this.inUse.has(rival))) return this.inUse.has(span);
    return span[2] === 'SBAS' || ![...this.inUse].some(([, , system]) => system === span[2]);
  }

  private settle(label: ScopedNumber): number | undefined {
    const possible = spansOf(label);
    const [span, other] =
      possible.length > 1 ? possible.filter((one) => this.isLikeTheOthers(one, possible)) : possible;
    if (span === undefined || other !== undefined) {
      this.unsettled.set(
        label,
        possible.map(([, , system]) => system),
      );
      return undefined;
    }
    const [first, , system] = span;
    return system === 'SBAS' ? PASSED_OVER : 100 * SYSTEMS.indexOf(system) + numberOf(label) - first + 1;
  }
}
