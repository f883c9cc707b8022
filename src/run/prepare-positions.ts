import { MIN_SUBSET } from '../../algorithms/core/sky.js';
import { SYSTEM_NAMES, type System, satelliteName, systemOf } from '../../parsers/gnss/satellites.js';
import { NO_SIGNAL } from '../../parsers/gnss/signals.js';
import { describeSpan } from '../../parsers/gnss/time.js';
import type { KlobucharSet } from '../../parsers/rinex/navigation/ionosphere.js';
import type { Warnings } from '../../parsers/warnings.js';
import type { Site } from '../base/geodesy.js';
import { median } from '../base/statistics.js';
import { calibrate } from '../calibration/calibration.js';
import type { ClockOffsets } from '../calibration/clock-offsets.js';
import type { LevelledModel, RangeNoise } from '../calibration/levelled-model.js';
import type { Location } from '../calibration/place/locate.js';
import type { StoredEpoch } from '../observations/table.js';
import type { Settings } from '../options/options.js';
import type { OrbitCatalogue } from '../orbits/catalogue.js';
import { describeIonosphere } from '../ranges/atmosphere/atmosphere.js';
import { EpochRanges } from '../ranges/epoch-ranges.js';
import { isPseudorange } from '../ranges/model.js';
import { secondSignalOf } from '../ranges/system-band.js';
import { hasUsableRange } from '../ranges/usable-range.js';
import type { PositionSummary } from '../results/position-summary.js';
import { chooseTruth } from '../truth/choose.js';
import type { TruthInput } from '../truth/truth.js';
import { auditCalibration } from './audits/calibration-audit.js';
import { auditLostRanges } from './audits/lost-ranges.js';
import { noteMissingDelays } from './audits/missing-delays.js';
import { Positioning } from './positioning.js';

export interface PositioningInput {
  readonly catalogue: OrbitCatalogue;
  readonly location: Pick<Location, 'track' | 'isContradicted'>;
  /** All the epochs of the files. They calibrate the receiver, so that a part of a day gives the same rows as the whole. */
  readonly observed: readonly StoredEpoch[];
  /** The epochs to be analysed, which `Positioning.load` indexes. */
  readonly epochs: readonly StoredEpoch[];
  readonly ionosphere: readonly KlobucharSet[];
  /** The station's name, by which a list of markers is searched. */
  readonly station: string | null;
  /** Those of the run. The others serve the calibration too. */
  readonly systems: readonly System[];
  readonly truths: readonly TruthInput[];
  /** `--site`, if it was given with a height. */
  readonly siteWithHeight: Site | undefined;
}

export interface PreparedPositions {
  readonly positioning: Positioning;
  /** Undefined where the sky's own noise model serves. */
  readonly rangeNoise: RangeNoise | undefined;
}

const MEASURED = { source: 'measured', description: 'measured on two frequencies, and taken out' } as const;
/** Where most fixes are this uncertain even without their blunders, the times or the orbits are wrong. */
const SENSELESS_M = 3000;
/** Codes' biases and GLONASS's channel delays stay below this in an ionosphere-free range. */
const LARGEST_BIAS_M = 20;

function hasEnough(epochs: readonly StoredEpoch[], counts: (epoch: StoredEpoch, row: number) => boolean): boolean {
  return epochs.some((epoch) => {
    let count = 0;
    for (let row = epoch.start; row < epoch.end; row++) if (counts(epoch, row)) count++;
    return count >= MIN_SUBSET;
  });
}

function whyNoFixes({ epochs, catalogue }: PositioningInput): string | undefined {
  if (hasEnough(epochs, ({ block, gpsSeconds }, row) => hasUsableRange(block, row, catalogue, gpsSeconds)))
    return undefined;
  return hasEnough(epochs, ({ block }, row) => isPseudorange(block.pseudorangeM[row]))
    ? 'the orbits serve for directions but not for ranges, which need a broadcast record within its fit interval, or SP3 with clocks'
    : 'no epoch has four pseudoranges';
}

function decline(cause: string, { truths, epochs }: PositioningInput, warnings: Warnings): undefined {
  warnings.note('no-positions', `No positions are computed: ${cause}.`);
  if (truths.length > 0) warnings.add('truth-unused', `--truth is not used: ${cause}.`, epochs[0].station.file);
}

function noteOffsets(offsets: ClockOffsets, systems: readonly System[], warnings: Warnings): void {
  if (systems.length < 2) return;
  const [unsteady, unknown] = [offsets.unsteady, offsets.unknown].map((some) =>
    some.filter((system) => systems.includes(system)),
  );
  const remedy = 'Fixes that mix systems may be far off; --clock per-system needs no offset.';
  if (unsteady.length > 0) {
    const names = unsteady.map((system) => SYSTEM_NAMES[system]).join(', ');
    warnings.note('clock-offset-unsteady', `The receiver's clock offset is no constant for ${names}. ${remedy}`);
  }
  if (unknown.length > 0) {
    const names = unknown.map((system) => SYSTEM_NAMES[system]).join(', ');
    warnings.note(
      'clock-offset-unknown',
      `Too few satellites show the receiver's clock offset for ${names}. ${remedy}`,
    );
  }
}

function noteLargeConstants(levelled: LevelledModel, systems: readonly System[], warnings: Warnings): void {
  const sizes = [...levelled.constantsBeyond(LARGEST_BIAS_M)]
    .filter(([satellite]) => systems.includes(systemOf(satellite)))
    .map(([satellite, lengthM]) => `${satelliteName(satellite)} (${lengthM > 0 ? '+' : ''}${lengthM.toFixed(0)} m)`);
  if (sizes.length === 0) return;
  const message = `A constant that is more than a usual bias is taken out of the ranges of ${sizes.join(', ')}. If it is a fault that ends, the ranges outside it are off by as much.`;
  warnings.note('large-constant', message);
}

/** A file that suits two frequencies as a whole may have a stretch without phase. */
function noteUnlevelled(epochs: readonly StoredEpoch[], warnings: Warnings): void {
  const bare = epochs.filter(
    (epoch) => !hasEnough([epoch], ({ block }, row) => secondSignalOf(block, row) !== NO_SIGNAL),
  );
  if (bare.length <= epochs.length / 100) return;
  const when = `At ${bare.length} of ${epochs.length} epochs, from ${describeSpan(bare[0].gpsSeconds, bare[bare.length - 1].gpsSeconds)}`;
  warnings.note(
    'ranges-single',
    `${when}, too few satellites have two frequencies with phase. --ranges single serves better there.`,
  );
}

/** Calibrates the receiver and settles the truth. Undefined, with a note that says why, if no epoch can give a fix. */
export function preparePositioning(
  input: PositioningInput,
  settings: Settings,
  warnings: Warnings,
): PreparedPositions | undefined {
  const { observed, epochs, location, catalogue } = input;
  const { clock, exclude, includeUnhealthy } = settings;
  const cause = whyNoFixes(input);
  if (cause) return decline(cause, input, warnings);
  auditLostRanges(epochs, catalogue, input.systems, warnings);
  const calibration = calibrate(observed, settings.atmosphere === 'none' ? undefined : input.ionosphere, {
    catalogue,
    location,
    exclude,
    includeUnhealthy,
  });
  const { levelled, offsets, sampleFixes } = calibration;
  const ionosphere = levelled ? MEASURED : describeIonosphere(calibration.atmosphere);
  const noise = settings.noise === 'fitted' && !levelled ? 'standard' : settings.noise;
  if (location.isContradicted || median(sampleFixes.map(({ sigmaM }) => sigmaM)) > SENSELESS_M) {
    return decline('the pseudoranges and the orbits agree on no position', input, warnings);
  }
  if (ionosphere.source === 'typical') {
    warnings.note('ionosphere-typical', `Positions use ${ionosphere.description}.`);
  }
  if (calibration.hasPreciseDelays) {
    const message =
      'SP3 has no group delays or antenna offsets, so a constant for each satellite is estimated from these ranges. It takes some hours of them to settle.';
    warnings.note('satellite-delays', message);
  }
  // The constants of levelled ranges take up the group delays that no record gives.
  if (levelled) noteLargeConstants(levelled, input.systems, warnings);
  else noteMissingDelays(epochs, catalogue, input.systems, warnings);
  if (levelled) noteUnlevelled(epochs, warnings);
  if (clock === 'common') noteOffsets(offsets, input.systems, warnings);
  const truth = chooseTruth(input, auditCalibration(calibration, epochs, warnings), warnings);

  const clockOffsetsM = Object.fromEntries(
    Object.entries(offsets.bySystemM).map(([system, offsetM]) => [system, Math.round(offsetM * 1000) / 1000]),
  );
  const summary: PositionSummary = {
    truth: truth?.summary ?? null,
    ranges: levelled ? 'dual' : 'single',
    ionosphere,
    clockOffsetsM,
    noise,
    atmosphere: settings.atmosphere,
    robust: settings.robust,
  };
  return {
    positioning: new Positioning(summary, epochs, new EpochRanges(catalogue, calibration, clock), truth),
    rangeNoise: levelled?.noise(noise),
  };
}
