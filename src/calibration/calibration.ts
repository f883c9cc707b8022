import type { KlobucharSet } from '../../parsers/rinex/navigation/ionosphere.js';
import type { StoredEpoch } from '../observations/table.js';
import { Ionosphere } from '../ranges/atmosphere/ionosphere.js';
import type { RangeCorrections } from '../ranges/epoch-ranges.js';
import { wholeMillisecondsM } from '../ranges/millisecond-ambiguity.js';
import { SYSTEM_BAND_COUNT } from '../ranges/system-band.js';
import { type ClockOffsets, estimateOffsets } from './clock-offsets.js';
import { fitDelays, SatelliteDelays } from './precise-delays.js';
import { type SampleCorrections, type SampleFix, type SampleSetting, SampleSolver, spread } from './sample-fixes.js';
import { type StaticTest, testStatic } from './static-test.js';

/** What a run learns, once, from all-in-view fixes. It is frozen before any sky is made, and knows no truth. */
export interface Calibration extends RangeCorrections {
  readonly delays: SatelliteDelays;
  readonly offsets: ClockOffsets;
  readonly rest: StaticTest | undefined;
  readonly probes: readonly SampleFix[];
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
  const calibrateWith = (corrections: SampleCorrections): Calibration => {
    const { atmosphere, delays } = corrections;
    const sampleSolver = new SampleSolver(setting, corrections);
    const probes = sampleSolver.probe(sample);
    const offsets = estimateOffsets(observed, probes, sampleSolver);
    const rest = testStatic(probes);
    const start = rest?.isStatic ? rest.centre : setting.location.track;
    return Object.freeze({
      atmosphere,
      delays,
      biasByBandM: offsets.byBandM,
      start,
      offsets,
      rest,
      probes,
      sampleSolver,
    });
  };
  const atmosphere = sets && { ionosphere: new Ionosphere(sets) };
  const delays = new SatelliteDelays();
  let found = calibrateWith({ atmosphere, delays, wholeOffsetsM: new Float64Array(SYSTEM_BAND_COUNT) });
  const wholeOffsetsM = found.biasByBandM.map(wholeMillisecondsM);
  if (wholeOffsetsM.some(Boolean)) found = calibrateWith({ atmosphere, delays, wholeOffsetsM });
  const fitted = fitDelays(found.probes, atmosphere?.ionosphere.summary.source === 'typical');
  if (!fitted) return found;
  const scaled = sets && { ionosphere: new Ionosphere(sets, fitted.strength) };
  return calibrateWith({ atmosphere: scaled, delays: fitted.delays, wholeOffsetsM });
}
