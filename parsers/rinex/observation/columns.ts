import type { System } from '../../gnss/satellites.js';

/** The columns of a satellite's record that are decoded, each list best first. */
export interface Columns {
  readonly count: number;
  readonly cn0: readonly number[];
  /** Phase and code columns, for their signal-strength digit. */
  readonly strength: readonly number[];
  readonly pseudorange: readonly number[];
  /** What each column's values were multiplied by. */
  readonly scale: Float64Array;
}

/** Each system's main band, and the tracking attributes of its civil signals there, best first. */
const MAIN_SIGNAL: Readonly<Record<System, { readonly band: string; readonly civil: string }>> = {
  G: { band: '1', civil: 'CLXS' },
  R: { band: '1', civil: 'C' },
  E: { band: '1', civil: 'CXB' },
  C: { band: '2', civil: 'IXQ' },
  J: { band: '1', civil: 'CELXS' },
  I: { band: '5', civil: 'A' },
};

const OTHER_SIGNAL = 10;
const OTHER_BAND = 20;

function rinex2Rank(system: System, [kind, band]: string): number {
  // RINEX 2.12 calls L1 C/A band A.
  if (band === 'A') return 0;
  if (band === (system === 'I' ? '5' : '1')) return kind === 'P' ? OTHER_SIGNAL : 1;
  return system === 'C' && band === '2' ? OTHER_SIGNAL : OTHER_BAND;
}

function rinex3Rank(system: System, [, band, attribute]: string, version: number): number {
  // RINEX 3.02 alone put BeiDou's B1I in band 1, which now belongs to B1C.
  const isOldB1I = system === 'C' && band === '1' && (version < 3.03 || attribute === 'I' || attribute === 'Q');
  if (band !== MAIN_SIGNAL[system].band && !isOldB1I) return OTHER_BAND;
  const civilRank = MAIN_SIGNAL[system].civil.indexOf(attribute);
  return civilRank < 0 ? OTHER_SIGNAL : civilRank;
}

export function chooseColumns(
  system: System,
  types: readonly string[],
  version: number,
  scaleOf: (type: string) => number,
): Columns {
  const ranks = types.map((type) => (type.length < 3 ? rinex2Rank(system, type) : rinex3Rank(system, type, version)));
  const ranked = (kinds: string): number[] =>
    [...types.keys()]
      .filter((column) => kinds.includes(types[column][0]))
      .sort((a, b) => ranks[a] - ranks[b] || kinds.indexOf(types[a][0]) - kinds.indexOf(types[b][0]));
  return {
    count: types.length,
    cn0: ranked('S'),
    strength: ranked('LCP'),
    pseudorange: ranked('CP'),
    scale: Float64Array.from(types, scaleOf),
  };
}
