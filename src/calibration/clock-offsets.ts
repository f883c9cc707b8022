import { SYSTEMS, type System } from '../../parsers/gnss/satellites.js';
import { median } from '../base/statistics.js';
import type { StoredEpoch } from '../observations/table.js';
import { foldedM } from '../ranges/millisecond-ambiguity.js';
import { isPseudorange } from '../ranges/model.js';
import { bandOfRow, isPair, SYSTEM_BAND_COUNT, systemOfBand } from '../ranges/system-band.js';
import { type SampleFix, type SampleSolver, spread } from './sample-fixes.js';

/** How much longer the receiver makes each band's ranges than those of the reference band. */
export interface ClockOffsets {
  readonly byBandM: Float64Array;
  /** Of each system's most used band. The reference comes first. */
  readonly bySystemM: Partial<Record<System, number>>;
  /** Systems whose offset is no constant, so that one clock cannot serve all. */
  readonly unsteady: readonly System[];
  /** Systems that have ranges, but are in no fix beside a known one. */
  readonly unknown: readonly System[];
}

/** A band in fewer fixes than this gets fixes of its own. */
const FEWEST_SAMPLES = 24;
/** An offset is unsteady if over a fifth of its samples are this far from their median, in metres and in sigmas. */
const UNSTEADY_M = 30;
const UNSTEADY_SIGMAS = 5;
/** Beyond what reflections in a street do, a twentieth of the samples is enough. */
const JUMP_SIGMAS = 20;
/**
 * A second band often stands in only where signals are reflected. It gets an offset of its own only if its samples'
 * median deviation is under so many metres, or it differs from the main band by so many of them.
 */
const TIGHT_M = 5;
const DISTINCT_DEVIATIONS = 4;

/** By band, the epochs that have a pseudorange in it. Only bands that `isWanted` are listed. */
function epochsByBand(epochs: readonly StoredEpoch[], isWanted: readonly boolean[]): StoredEpoch[][] {
  const lists = isWanted.map((): StoredEpoch[] => []);
  for (const epoch of epochs) {
    const { block, start, end } = epoch;
    for (let row = start; row < end; row++) {
      const band = bandOfRow(block, row);
      if (!isWanted[band] || !isPseudorange(block.pseudorangeM[row])) continue;
      if (lists[band].at(-1) !== epoch) lists[band].push(epoch);
    }
  }
  return lists;
}

function countByBand(fixes: readonly SampleFix[]): number[] {
  const counts = new Array<number>(SYSTEM_BAND_COUNT).fill(0);
  for (const { clocksM } of fixes) for (const band of clocksM.keys()) counts[band]++;
  return counts;
}

/** A band's offset at each fix that also has a band of known offset. The earliest known serves. */
function samplesOf(
  band: number,
  fixes: readonly SampleFix[],
  knownM: ReadonlyMap<number, number>,
): [number, SampleFix][] {
  return fixes.flatMap((fix): [number, SampleFix][] => {
    const ownM = fix.clocksM.get(band);
    if (ownM === undefined) return [];
    for (const [other, offsetM] of knownM) {
      const otherM = fix.clocksM.get(other);
      if (otherM !== undefined) return [[ownM - otherM + offsetM, fix]];
    }
    return [];
  });
}

/** The median, over all-in-view fixes with a clock a band, of the differences between the clocks. */
export function estimateOffsets(
  observed: readonly StoredEpoch[],
  even: readonly SampleFix[],
  sampleSolver: SampleSolver,
): ClockOffsets {
  const isRare = countByBand(even).map((count) => count < FEWEST_SAMPLES);
  const rare = epochsByBand(observed, isRare);
  const extra = new Set(rare.flatMap((epochs) => spread(epochs, FEWEST_SAMPLES)));
  for (const { epoch } of even) extra.delete(epoch);
  const fixes = [...even, ...sampleSolver.fixAll([...extra])];

  const counts = countByBand(fixes);
  const rank = (band: number): number => SYSTEMS.indexOf(systemOfBand(band));
  // Where ranges are levelled, the fixes rest on the pairs, so those are tied to each other first.
  const bands = [...counts.keys()]
    .filter((band) => counts[band] > 0)
    .sort((a, b) => Number(isPair(b)) - Number(isPair(a)) || rank(a) - rank(b) || counts[b] - counts[a]);
  // The reference must be in most fixes, or the others' offsets would rest on its few.
  const reference = bands.find((band) => 2 * counts[band] >= Math.max(...counts));
  const knownM = new Map<number, number>(reference === undefined ? [] : [[reference, 0]]);
  const bySystemM: Partial<Record<System, number>> = reference === undefined ? {} : { [systemOfBand(reference)]: 0 };
  const unsteady: System[] = [];
  for (let known = 0; known < knownM.size; ) {
    known = knownM.size;
    for (const band of bands.filter((candidate) => !knownM.has(candidate))) {
      const samples = samplesOf(band, fixes, knownM);
      if (samples.length === 0) continue;
      const system = systemOfBand(band);
      const offsetM = median(samples.map(([sampleM]) => sampleM));
      // Whole milliseconds are put right epoch by epoch.
      const deviationsM = samples.map(([sampleM]) => Math.abs(foldedM(sampleM - offsetM)));
      const mainM = bySystemM[system];
      const isDistinct =
        mainM === undefined ||
        isPair(band) ||
        median(deviationsM) < Math.max(TIGHT_M, Math.abs(offsetM - mainM) / DISTINCT_DEVIATIONS);
      knownM.set(band, isDistinct ? offsetM : mainM);
      if (mainM !== undefined) continue;
      bySystemM[system] = offsetM;
      const straysBeyond = (sigmas: number): number =>
        samples.filter(([, { sigmaM }], i) => deviationsM[i] > Math.max(UNSTEADY_M, sigmas * sigmaM)).length;
      const hasJumps = straysBeyond(JUMP_SIGMAS) > Math.max(2, samples.length / 20);
      if (hasJumps || 5 * straysBeyond(UNSTEADY_SIGMAS) > samples.length) unsteady.push(system);
    }
  }

  const byBandM = Float64Array.from(counts, (_, band) => knownM.get(band) ?? bySystemM[systemOfBand(band)] ?? 0);
  const met = sampleSolver.systemsMet;
  const unknown = met.length > 1 ? met.filter((system) => bySystemM[system] === undefined) : [];
  return { byBandM, bySystemM, unsteady, unknown };
}
