import { SYSTEMS, type System } from '../../parsers/gnss/satellites.js';
import { median } from '../base/statistics.js';
import type { StoredEpoch } from '../observations/table.js';
import { SYSTEM_BAND_COUNT, systemBandOf, systemOfBand } from '../ranges/system-band.js';
import { foldedM } from './coarse/agreement.js';
import { isPseudorange } from './coarse/ranges.js';
import { type SampleFix, type SampleSolver, spread } from './sample-fixes.js';

/** How much longer the receiver makes each channel's ranges than those of the reference channel. */
export interface ClockOffsets {
  readonly byChannelM: Float64Array;
  /** Of each system's most used channel. The reference comes first. */
  readonly bySystemM: Partial<Record<System, number>>;
  /** Systems whose offset is no constant, so that one clock cannot serve all. */
  readonly unsteady: readonly System[];
  /** Systems that have ranges, but are in no fix beside a known one. */
  readonly unknown: readonly System[];
}

/** A channel in fewer probes than this gets probes of its own. */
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

/** By channel, the epochs that have a pseudorange in it. Only channels that `isWanted` are listed. */
function epochsByChannel(epochs: readonly StoredEpoch[], isWanted: readonly boolean[]): StoredEpoch[][] {
  const lists = isWanted.map((): StoredEpoch[] => []);
  for (const epoch of epochs) {
    const { block, start, end } = epoch;
    for (let row = start; row < end; row++) {
      const channel = systemBandOf(block.satellites[row], block.signal[row]);
      if (!isWanted[channel] || !isPseudorange(block.pseudorangeM[row])) continue;
      if (lists[channel].at(-1) !== epoch) lists[channel].push(epoch);
    }
  }
  return lists;
}

function countByChannel(probes: readonly SampleFix[]): number[] {
  const counts = new Array<number>(SYSTEM_BAND_COUNT).fill(0);
  for (const { clocksM } of probes) for (const channel of clocksM.keys()) counts[channel]++;
  return counts;
}

/** A channel's offset at each probe that also has a channel of known offset. The earliest known serves. */
function samplesOf(
  channel: number,
  probes: readonly SampleFix[],
  knownM: ReadonlyMap<number, number>,
): [number, SampleFix][] {
  return probes.flatMap((probe): [number, SampleFix][] => {
    const ownM = probe.clocksM.get(channel);
    if (ownM === undefined) return [];
    for (const [other, offsetM] of knownM) {
      const otherM = probe.clocksM.get(other);
      if (otherM !== undefined) return [[ownM - otherM + offsetM, probe]];
    }
    return [];
  });
}

/** The median, over all-in-view fixes with a clock a channel, of the differences between the clocks. */
export function estimateOffsets(
  observed: readonly StoredEpoch[],
  even: readonly SampleFix[],
  sampleSolver: SampleSolver,
): ClockOffsets {
  const isRare = countByChannel(even).map((count) => count < FEWEST_SAMPLES);
  const rare = epochsByChannel(observed, isRare);
  const extra = new Set(rare.flatMap((epochs) => spread(epochs, FEWEST_SAMPLES)));
  for (const { epoch } of even) extra.delete(epoch);
  const probes = [...even, ...sampleSolver.probe([...extra])];

  const counts = countByChannel(probes);
  const rank = (channel: number): number => SYSTEMS.indexOf(systemOfBand(channel));
  const channels = [...counts.keys()]
    .filter((channel) => counts[channel] > 0)
    .sort((a, b) => rank(a) - rank(b) || counts[b] - counts[a]);
  // The reference must be in most fixes, or the others' offsets would rest on its few.
  const reference = channels.find((channel) => 2 * counts[channel] >= Math.max(...counts));
  const knownM = new Map<number, number>(reference === undefined ? [] : [[reference, 0]]);
  const bySystemM: Partial<Record<System, number>> = reference === undefined ? {} : { [systemOfBand(reference)]: 0 };
  const unsteady: System[] = [];
  for (let known = 0; known < knownM.size; ) {
    known = knownM.size;
    for (const channel of channels.filter((candidate) => !knownM.has(candidate))) {
      const samples = samplesOf(channel, probes, knownM);
      if (samples.length === 0) continue;
      const system = systemOfBand(channel);
      const offsetM = median(samples.map(([sampleM]) => sampleM));
      // Whole milliseconds are put right epoch by epoch.
      const deviationsM = samples.map(([sampleM]) => Math.abs(foldedM(sampleM - offsetM)));
      const mainM = bySystemM[system];
      const isDistinct =
        mainM === undefined || median(deviationsM) < Math.max(TIGHT_M, Math.abs(offsetM - mainM) / DISTINCT_DEVIATIONS);
      knownM.set(channel, isDistinct ? offsetM : mainM);
      if (mainM !== undefined) continue;
      bySystemM[system] = offsetM;
      const straysBeyond = (sigmas: number): number =>
        samples.filter(([, { sigmaM }], i) => deviationsM[i] > Math.max(UNSTEADY_M, sigmas * sigmaM)).length;
      const hasJumps = straysBeyond(JUMP_SIGMAS) > Math.max(2, samples.length / 20);
      if (hasJumps || 5 * straysBeyond(UNSTEADY_SIGMAS) > samples.length) unsteady.push(system);
    }
  }

  const byChannelM = Float64Array.from(
    counts,
    (_, channel) => knownM.get(channel) ?? bySystemM[systemOfBand(channel)] ?? 0,
  );
  const met = sampleSolver.systemsMet;
  const unknown = met.length > 1 ? met.filter((system) => bySystemM[system] === undefined) : [];
  return { byChannelM, bySystemM, unsteady, unknown };
}
