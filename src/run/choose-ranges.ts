import type { NoteCode } from '../../parsers/diagnostics.js';
import { listSatellites, systemOf } from '../../parsers/gnss/satellites.js';
import type { Warnings } from '../../parsers/warnings.js';
import type { Location } from '../calibration/place/locate.js';
import type { StoredEpoch } from '../observations/table.js';
import type { Settings } from '../options/options.js';
import { glonassChannels } from '../ranges/dual/glonass-channels.js';
import { levelRanges } from '../ranges/dual/series.js';
import type { Inputs } from './inputs/inputs.js';

/** Under an open sky over 80% of the ranges lie in long arcs, and among tall buildings under 40%. */
const SUITED_SHARE = 0.7;
/** As many as one whole system gives. Beside them, a system that is tracked on one frequency counts for nothing. */
const ENOUGH_PER_EPOCH = 8;

/**
 * The epochs whose ranges the fixes are to use: levelled ones where `--ranges` asks for them and the files allow it,
 * else `observed` itself. Says why, where that is not what was asked.
 */
export function chooseRanges(
  observed: readonly StoredEpoch[],
  { catalogue, track }: Pick<Location, 'catalogue' | 'track'>,
  { table, ephemerides }: Pick<Inputs, 'table' | 'ephemerides'>,
  { ranges: asked, systems, position }: Settings,
  warnings: Warnings,
): readonly StoredEpoch[] {
  if (!position) return observed;
  if (asked === 'single') {
    const message = 'The file has two frequencies with phase: --ranges auto may give better positions.';
    if (table.frequencies.some(({ hasPair }) => hasPair)) warnings.note('two-frequencies', message);
    return observed;
  }
  const channels = glonassChannels(ephemerides, table.frequencies);
  const series = levelRanges(observed, { catalogue, track, channels });
  const served = catalogue.satellites.filter((satellite) => systems?.includes(systemOf(satellite)) ?? true);
  const countOf = (counts: Uint32Array, satellites: readonly number[] = served): number =>
    satellites.reduce((sum, satellite) => sum + counts[satellite], 0);
  const [all, levelled, long] = [series.rangeCounts, series.levelledCounts, series.longArcCounts].map((counts) =>
    countOf(counts),
  );
  const noteSatellites = (code: NoteCode, satellites: readonly number[], cause: string): void => {
    const own = satellites.filter((satellite) => served.includes(satellite));
    if (own.length > 0) warnings.note(code, `One frequency is used for ${listSatellites(own)}${cause}`);
  };
  noteSatellites(
    'glonass-channel',
    series.ofUnknownChannel,
    ': no file gives the GLONASS channel. Give a GLONASS navigation file.',
  );
  noteSatellites('phase-divergent', series.divergent, ' at most epochs: code and phase do not keep together.');

  const paired = new Set(served.filter((satellite) => series.levelledCounts[satellite] > 0).map(systemOf));
  const ofPaired = countOf(
    series.rangeCounts,
    served.filter((satellite) => paired.has(systemOf(satellite))),
  );
  const due = long >= ENOUGH_PER_EPOCH * observed.length ? ofPaired : all;
  if (levelled > 0 && long >= SUITED_SHARE * due) return series.epochs;
  const cause =
    levelled === 0
      ? 'no satellite of the run has code and phase on two frequencies'
      : `only ${Math.floor((100 * long) / due)}% of the ranges lie in long two-frequency arcs, where ${100 * SUITED_SHARE}% are needed`;
  const { file } = observed[0].station;
  if (asked === 'auto') warnings.note('ranges-single', `--ranges auto uses one frequency: ${cause}.`);
  else if (levelled === 0)
    warnings.add('one-frequency', `--ranges dual cannot be met, and one frequency is used: ${cause}.`, file);
  else warnings.add('short-arcs', `--ranges dual may be worse than one frequency here: ${cause}.`, file);
  return asked === 'dual' && levelled > 0 ? series.epochs : observed;
}
