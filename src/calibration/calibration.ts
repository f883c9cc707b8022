import type { KlobucharSet } from '../../parsers/rinex/navigation/ionosphere.js';
import type { StoredEpoch } from '../observations/table.js';
import { Ionosphere } from '../ranges/atmosphere/ionosphere.js';
import { SYSTEM_BAND_COUNT } from '../ranges/system-band.js';
import { type ClockOffsets, estimateOffsets } from './clock-offsets.js';
import { foldedM } from './coarse/agreement.js';
import { fitDelays, SatelliteDelays } from './precise-delays.js';
import { type Corrections, type SampleFix, type SampleSetting, SampleSolver, spread } from './sample-fixes.js';
import { type StaticTest, testStatic } from './static-test.js';

/** What a run learns, once, from all-in-view fixes. None of it depends on the truth. */
export interface Calibration extends Corrections {
  readonly offsets: ClockOffsets;
  readonly rest: StaticTest | undefined;
  readonly probes: readonly SampleFix[];
  readonly sampleSolver: SampleSolver;
}

const PROBES = 200;

export function calibrate(
  observed: readonly StoredEpoch[],
  sets: readonly KlobucharSet[],
  setting: SampleSetting,
): Calibration {
  const sample = spread(observed, PROBES);
  const calibrateWith = (corrections: Corrections): Calibration => {
    const sampleSolver = new SampleSolver(setting, corrections);
    const probes = sampleSolver.probe(sample);
    return {
      ...corrections,
      offsets: estimateOffsets(observed, probes, sampleSolver),
      rest: testStatic(probes),
      probes,
      sampleSolver,
    };
  };
  let found = calibrateWith({
    ionosphere: new Ionosphere(sets),
    delays: new SatelliteDelays(),
    wholeOffsetsM: new Float64Array(SYSTEM_BAND_COUNT),
  });
  const wholeOffsetsM = found.offsets.byChannelM.map((offsetM) => offsetM - foldedM(offsetM));
  if (wholeOffsetsM.some(Boolean)) found = calibrateWith({ ...found, wholeOffsetsM });
  const fitted = fitDelays(found.probes, found.ionosphere.summary.source === 'typical');
  if (!fitted) return found;
  return calibrateWith({ ionosphere: new Ionosphere(sets, fitted.strength), delays: fitted.delays, wholeOffsetsM });
}
