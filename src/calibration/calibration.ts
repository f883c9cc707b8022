import type { KlobucharSet } from '../../parsers/rinex/navigation/ionosphere.js';
import type { StoredEpoch } from '../observations/table.js';
import { Ionosphere } from '../ranges/atmosphere/ionosphere.js';
import type { RangeCorrections } from '../ranges/epoch-ranges.js';
import { wholeMillisecondsM } from '../ranges/millisecond-ambiguity.js';
import { SYSTEM_BAND_COUNT } from '../ranges/system-band.js';
import { type ClockOffsets, estimateOffsets } from './clock-offsets.js';
import { fitLevelled } from './levelled-fit.js';
import { LevelledModel } from './levelled-model.js';
import { fitDelays } from './precise-delays.js';
import {
  NO_DELAYS,
  type SampleCorrections,
  type SampleFix,
  type SampleSetting,
  SampleSolver,
  spread,
} from './sample-fixes.js';
import { type StaticTest, testStatic } from './static-test.js';

/** What a run learns, once, from all-in-view fixes. It is frozen before any sky is made, and knows no truth. */
export interface Calibration extends RangeCorrections {
  /** The noise of levelled ranges; undefined for a run on one frequency. */
  readonly levelled: LevelledModel | undefined;
  /** Whether the delays of satellites with SP3 orbits have been estimated. */
  readonly hasPreciseDelays: boolean;
  readonly offsets: ClockOffsets;
  readonly staticTest: StaticTest | undefined;
  readonly sampleFixes: readonly SampleFix[];
  readonly sampleSolver: SampleSolver;
}

const SAMPLE_FIXES = 200;

/** `sets` are the broadcast ionosphere's coefficients; undefined for ranges that crossed no atmosphere. */
export function calibrate(
  observed: readonly StoredEpoch[],
  sets: readonly KlobucharSet[] | undefined,
  setting: SampleSetting,
): Calibration {
  const sample = spread(observed, SAMPLE_FIXES);
  const calibrateWith = (corrections: SampleCorrections, hasPreciseDelays: boolean = false): Calibration => {
    const { atmosphere, delays = NO_DELAYS, levelled } = corrections;
    const sampleSolver = new SampleSolver(setting, corrections);
    const sampleFixes = sampleSolver.fixAll(sample);
    const offsets = estimateOffsets(observed, sampleFixes, sampleSolver);
    const staticTest = testStatic(sampleFixes);
    const start = staticTest?.isStatic ? staticTest.centre : setting.location.track;
    return Object.freeze({
      atmosphere,
      delays,
      levelled,
      hasPreciseDelays,
      biasByBandM: offsets.byBandM,
      start,
      offsets,
      staticTest,
      sampleFixes,
      sampleSolver,
    });
  };
  const atmosphere = sets && { ionosphere: new Ionosphere(sets) };
  const levelled = observed[0].block.levelling && new LevelledModel();
  const first = { atmosphere, levelled, delays: undefined };
  let found = calibrateWith({ ...first, wholeOffsetsM: new Float64Array(SYSTEM_BAND_COUNT) });
  const wholeOffsetsM = found.biasByBandM.map(wholeMillisecondsM);
  if (wholeOffsetsM.some(Boolean)) found = calibrateWith({ ...first, wholeOffsetsM });
  if (levelled) {
    const fit = fitLevelled(found.sampleFixes, atmosphere !== undefined);
    const model = new LevelledModel(fit, fitDelays(found.sampleFixes, false)?.delays);
    const moist = atmosphere && { ...atmosphere, zenithDelayM: fit.zenithDelayM };
    const hasPrecise = found.sampleFixes.some(({ ranges }) => ranges.some(({ isPrecise }) => isPrecise));
    return calibrateWith({ atmosphere: moist, delays: model, levelled: model, wholeOffsetsM }, hasPrecise);
  }
  const fitted = fitDelays(found.sampleFixes, atmosphere?.ionosphere.summary.source === 'typical');
  if (!fitted) return found;
  const scaled = sets && { ionosphere: new Ionosphere(sets, fitted.strength) };
  return calibrateWith({ ...first, atmosphere: scaled, delays: fitted.delays, wholeOffsetsM }, true);
}
