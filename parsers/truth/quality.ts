// How good a track's solution is, by the codes of the programs that write one.

/** From best to worst. `float` includes PPP, and `code` all that rests on pseudoranges or dead reckoning. */
export const GRADES = ['fixed', 'float', 'code', 'none'] as const;

export type SolutionGrade = (typeof GRADES)[number];

/** RTKLIB's Q. */
export function rtklibGrade(quality: number): SolutionGrade {
  return quality === 0 ? 'none' : quality === 1 ? 'fixed' : quality === 2 || quality === 6 ? 'float' : 'code';
}

/** The quality of NMEA's GGA. */
export function ggaGrade(quality: number): SolutionGrade {
  return quality === 0 ? 'none' : quality === 4 ? 'fixed' : quality === 5 ? 'float' : 'code';
}

const WORDS: readonly (readonly [SolutionGrade, RegExp])[] = [
  ['none', /^(none|no ?_?(fix|solution)|invalid)$/i],
  ['float', /float|^ppp$/i],
  ['fixed', /^(rtk[ _-]?)?fix(ed)?([ _-]?rtk)?$|(narrow|wide|l1)_int$|rtkfixed$/i],
  ['code', /^(single|spp|autonomous|standalone|dgps|dgnss|sbas|psrdiff|[23]d([ _]?fix)?)$/i],
];

/** Undefined for a word that is no known grade. */
export function wordGrade(word: string): SolutionGrade | undefined {
  return WORDS.find(([, words]) => words.test(word))?.[0];
}
