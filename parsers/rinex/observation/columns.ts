import type { System } from '../../gnss/satellites.js';
import { signalOf } from '../../gnss/signals.js';
import { choosePairColumns, type PairColumns } from './pairs.js';

/** The columns of a satellite's record that are decoded, each list best first. */
export interface Columns {
  readonly count: number;
  readonly cn0: readonly number[];
  /** Phase and code columns, for their signal-strength digit. */
  readonly strength: readonly number[];
  readonly pseudorange: readonly number[];
  /** The best columns for the pseudorange and C/N0. Column 0 stands in for one that is absent. */
  readonly mainRange: number;
  readonly mainCn0: number;
  /** Whether both are there, and need no scaling. */
  readonly hasMain: boolean;
  readonly pair: PairColumns | undefined;
  /** All but channel numbers and ionosphere delays, which a receiver may write for a satellite that it does not track. */
  readonly measured: readonly number[];
  /** How many digits each column's values have before the point; 0 where that varies. */
  readonly digits: readonly number[];
  /** Each column's signal. */
  readonly signal: Uint8Array;
  /** What each column's values were multiplied by. */
  readonly scale: Float64Array;
}

/** Each system's bands, the main one first, and the tracking attributes of its civil signals there, best first. */
const PREFERENCES: Readonly<Record<System, { readonly bands: string; readonly civil: string }>> = {
  G: { bands: '125', civil: 'CLXS' },
  R: { bands: '12463', civil: 'C' },
  E: { bands: '15786', civil: 'CXB' },
  C: { bands: '217658', civil: 'IXQ' },
  J: { bands: '1256', civil: 'CELXS' },
  I: { bands: '591', civil: 'A' },
};

/** The order among a band's other codes. GPS's P(Y) leads, since the broadcast clock refers to it. */
const OTHER_ATTRIBUTES = 'WPYCILQXSDBAZEMN';

/** Ranges lie between 10,000 and 100,000 km, and C/N0 between 10 and 100 dB-Hz. */
const DIGITS: Readonly<Record<string, number>> = { C: 8, P: 8, S: 2 };

const OTHER_SIGNAL = 10;
const OTHER_BAND = 20;

/** RINEX 2.12 has letters for the civil signals. */
const LETTERED_SIGNALS: Readonly<Record<string, string>> = { A: '1C', B: '1X', C: '2X', D: '2C' };

/** A type's band and attribute as RINEX 3.04 names them. */
function modernName(system: System, type: string, version: number): string {
  const [kind, band = '', attribute] = type;
  if (attribute !== undefined) {
    // RINEX 3.02 alone put BeiDou's B1I in band 1, which now belongs to B1C.
    const isOldB1I = system === 'C' && band === '1' && (version < 3.03 || attribute === 'I' || attribute === 'Q');
    return (isOldB1I ? '2' : band) + attribute;
  }
  if (band in LETTERED_SIGNALS) return LETTERED_SIGNALS[band];
  if (system === 'C') return `${band === '1' ? '2' : band}I`;
  if (system === 'I') return `${band}A`;
  if (kind === 'P') return band + (system === 'G' ? 'W' : 'P');
  return band + (band === '1' || system === 'R' ? 'C' : 'X');
}

function rinex2Rank(system: System, [kind, band]: string): number {
  if (band === 'A') return 0;
  if (band === (system === 'I' ? '5' : '1')) return kind === 'P' ? OTHER_SIGNAL : 1;
  return system === 'C' && band === '2' ? OTHER_SIGNAL : OTHER_BAND;
}

function rinex3Rank(system: System, [band, attribute]: string): number {
  const { bands, civil } = PREFERENCES[system];
  if (band !== bands[0]) return OTHER_BAND;
  return civil.includes(attribute) ? civil.indexOf(attribute) : OTHER_SIGNAL;
}

function placeIn(order: string, character: string): number {
  return order.includes(character) ? order.indexOf(character) : order.length;
}

export function chooseColumns(
  system: System,
  types: readonly string[],
  version: number,
  scaleOf: (type: string) => number,
): Columns {
  const names = types.map((type) => modernName(system, type, version));
  const ranks = types.map((type, i) => (type.length < 3 ? rinex2Rank(system, type) : rinex3Rank(system, names[i])));
  const ranked = (kinds: string, tieRank: (column: number) => number): number[] =>
    [...types.keys()]
      .filter((column) => kinds.includes(types[column][0]))
      .sort((a, b) => ranks[a] - ranks[b] || tieRank(a) - tieRank(b));
  // Codes differ by biases of metres, so which one serves must not depend on the order of a file's columns.
  const codeRank = (column: number): number =>
    100 * placeIn(PREFERENCES[system].bands, names[column][0]) + placeIn(OTHER_ATTRIBUTES, names[column][1]);
  const [cn0, pseudorange] = [ranked('S', () => 0), ranked('CP', codeRank)];
  const signal = Uint8Array.from(names, (name) => signalOf(Number(name[0]), name.slice(1)));
  return {
    count: types.length,
    cn0,
    strength: ranked('LCP', (column) => 'LCP'.indexOf(types[column][0])),
    pseudorange,
    mainRange: pseudorange[0] ?? 0,
    mainCn0: cn0[0] ?? 0,
    hasMain: [pseudorange[0], cn0[0]].every((column) => column !== undefined && scaleOf(types[column]) === 1),
    pair: choosePairColumns(system, types, signal),
    measured: [...types.keys()].filter((column) => !'XI'.includes(types[column][0])),
    digits: types.map((type) => (type[0] in DIGITS ? DIGITS[type[0]] + Math.round(Math.log10(scaleOf(type))) : 0)),
    signal,
    scale: Float64Array.from(types, scaleOf),
  };
}
