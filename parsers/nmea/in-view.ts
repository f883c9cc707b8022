// GSV sentences: the satellites in view.

import type { ViewRows } from './log-rows.js';
import { LARGEST_NUMBER, labelOf, mayBeGalileo, type ScopedNumber, scopeOf } from './numbering.js';
import type { NmeaSentence } from './sentences.js';

/** In this time a navigation satellite moves half a degree, which is what GSV rounds off. */
export const LONGEST_HOLD_S = 60;
/** Nothing is received more strongly. Some receivers write 99 for no value. */
const STRONGEST_DBHZ = 70;
/** Two signals of one satellite never differ by as much, in the sum of the angles. */
const OTHER_DIRECTION_DEG = 10;
const GALILEO_E1_SIGNAL = '7';

interface GsvEntry {
  azimuthDeg: number;
  elevationDeg: number;
  cn0DbHz: number;
  /** Whether the C/N0 is that of the first band, which RINEX's is. */
  isMainSignal: boolean;
}

/** All that one talker says in one go: a set of sentences, or a set for each signal. */
interface Round {
  readonly listed: Map<ScopedNumber, GsvEntry>;
  /** Those of the round before, which stand in while this one is not whole. */
  readonly before: ReadonlyMap<ScopedNumber, GsvEntry> | undefined;
  readonly cycle: number;
  /** The stretch between timed sentences that holds it; NaN if several do. */
  stretch: number;
  /** NaN until a time follows. */
  timeS: number;
  lastPart: number;
  parts: number;
  hasHole: boolean;
}

function numberIn(field: string, lowest: number, highest: number): number {
  const value = /^[+-]?\d+(\.\d*)?$/.test(field.trim()) ? Number(field) : Number.NaN;
  return value >= lowest && value <= highest ? value : Number.NaN;
}

function apartDeg(a: GsvEntry, b: GsvEntry): number {
  const turnDeg = Math.abs(((a.azimuthDeg - b.azimuthDeg + 540) % 360) - 180);
  return Math.abs(a.elevationDeg - b.elevationDeg) + turnDeg * (1 - Math.abs(a.elevationDeg) / 90);
}

/** The sky as a log's GSV sentences have told it so far. They may be rarer than fixes, or be spread over several. */
export class InView {
  /** Every label met, with its first line. */
  readonly labels: Map<ScopedNumber, number> = new Map();
  /** Labels that were given two directions at once, so that they stand for two satellites. */
  readonly doubled: Set<ScopedNumber> = new Set();
  private readonly rounds: Map<string, Round> = new Map();
  private stretch: number = 0;
  /** The stretches whose talkers have begun to speak again. */
  private readonly outlived: Set<number> = new Set();
  private isChanged: boolean = false;

  /** False if the sentence cannot be read. `cycle` changes with the log's time. */
  add({ talker, fields }: NmeaSentence, cycle: number, line: number): boolean {
    const [parts, part] = [numberIn(fields[1] ?? '', 0, 99), numberIn(fields[2] ?? '', 0, 99)];
    // After the satellites comes a signal ID since NMEA 4.10, and then a system ID from Qualcomm.
    const end = fields.length - (fields.length % 4);
    // Three fields more are a last satellite with no C/N0 and no comma for it.
    const [signal = '', systemId] = fields.length - end === 3 ? [] : fields.slice(end);
    if (!(part <= parts) || end < 4 || signal.length > 2 || (systemId ?? '').length > 1) return false;
    const scope = scopeOf(talker, systemId);
    const round = this.roundOf(talker + scope, part, parts, cycle);
    for (let at = 4; at < end; at += 4) {
      // GLONASS satellites are tracked before their slots are known, and have no number until then.
      const number = numberIn(fields[at], 1, LARGEST_NUMBER);
      if (!Number.isInteger(number)) continue;
      const label = labelOf(scope, number);
      if (!this.labels.has(label)) this.labels.set(label, line);
      const elevationDeg = numberIn(fields[at + 1], -90, 90);
      const azimuthDeg = (numberIn(fields[at + 2], -180, 360) + 360) % 360;
      const isKnown = !Number.isNaN(azimuthDeg + elevationDeg) && (azimuthDeg !== 0 || elevationDeg !== 0);
      this.list(round, label, {
        azimuthDeg: isKnown ? azimuthDeg : Number.NaN,
        elevationDeg: isKnown ? elevationDeg : Number.NaN,
        cn0DbHz: numberIn(fields[at + 3], 1, STRONGEST_DBHZ),
        isMainSignal: signal === (mayBeGalileo(label) ? GALILEO_E1_SIGNAL : '1'),
      });
    }
    return true;
  }

  /** Ends a stretch, and gives the sky if the stretch told anything new of it and it is whole. */
  close(timeS: number, wasDamaged: boolean): ViewRows | undefined {
    const { rounds, outlived, isChanged } = this;
    for (const [talker, round] of rounds) {
      if (Number.isNaN(round.timeS)) round.timeS = timeS;
      // A talker that spoke with the others last time, and not now, has no satellites left.
      const isGone = outlived.has(round.stretch) && !wasDamaged;
      if (isGone || Math.abs(timeS - round.timeS) > LONGEST_HOLD_S) rounds.delete(talker);
      else if (wasDamaged && round.stretch === this.stretch) round.hasHole = true;
    }
    outlived.clear();
    this.isChanged = false;
    this.stretch++;
    if (!isChanged) return undefined;
    const rows: number[] = [];
    for (const { listed, before, hasHole, lastPart, parts } of rounds.values()) {
      const isWhole = !hasHole && lastPart === parts;
      if (!isWhole && !before && !wasDamaged) return undefined;
      for (const [label, one] of isWhole || !before ? listed : new Map([...before, ...listed])) {
        rows.push(label, one.azimuthDeg, one.elevationDeg, one.cn0DbHz);
      }
    }
    return Float32Array.from(rows);
  }

  private roundOf(talker: string, part: number, parts: number, cycle: number): Round {
    let round = this.rounds.get(talker);
    if (!round || (round.cycle !== cycle && part <= round.lastPart)) {
      if (round && !Number.isNaN(round.stretch)) this.outlived.add(round.stretch);
      const start = { cycle, stretch: this.stretch, timeS: Number.NaN, lastPart: 0, parts: 0, hasHole: false };
      round = { ...start, listed: new Map(), before: round?.listed };
      this.rounds.set(talker, round);
    }
    round.hasHole ||= Math.max(part, 1) !== (round.lastPart === round.parts ? 1 : round.lastPart + 1);
    if (round.stretch !== this.stretch) round.stretch = Number.NaN;
    round.lastPart = part;
    round.parts = parts;
    this.isChanged = true;
    return round;
  }

  private list({ listed }: Round, label: ScopedNumber, next: GsvEntry): void {
    const known = listed.get(label);
    if (!known) {
      listed.set(label, next);
      return;
    }
    if (apartDeg(known, next) > OTHER_DIRECTION_DEG) this.doubled.add(label);
    if (Number.isNaN(known.elevationDeg)) {
      known.azimuthDeg = next.azimuthDeg;
      known.elevationDeg = next.elevationDeg;
    }
    if (Number.isNaN(known.cn0DbHz) || (next.isMainSignal && !known.isMainSignal && next.cn0DbHz > 0)) {
      known.cn0DbHz = next.cn0DbHz;
      known.isMainSignal = next.isMainSignal;
    }
  }
}
