import type { KlobucharSet } from '../../parsers/rinex/navigation/ionosphere.js';
import type { StoredEpoch } from '../observations/table.js';
import { foldedM } from '../site/agreement.js';
import { CHANNEL_COUNT } from './channel.js';
import { type ClockOffsets, estimateOffsets } from './clock-offsets.js';
import { Ionosphere } from './ionosphere.js';
import { fitDelays, SatelliteDelays } from './precise-delays.js';
import { type Corrections, type Probe, Prober, type ProbeSetting, spread } from './probe.js';
import { findRest, type Rest } from './rest.js';

/** What a run learns, once, from all-in-view fixes. None of it depends on the truth. */
export interface Calibration extends Corrections {
  readonly offsets: ClockOffsets;
  readonly rest: Rest | undefined;
  readonly probes: readonly Probe[];
  readonly prober: Prober;
}

const PROBES = 200;

export function calibrate(
  observed: readonly StoredEpoch[],
  sets: readonly KlobucharSet[],
  setting: ProbeSetting,
): Calibration {
  const sample = spread(observed, PROBES);
  const calibrateWith = (corrections: Corrections): Calibration => {
    const prober = new Prober(setting, corrections);
    const probes = prober.probe(sample);
    return {
      ...corrections,
      offsets: estimateOffsets(observed, probes, prober),
      rest: findRest(probes),
      probes,
      prober,
    };
  };
  let found = calibrateWith({
    ionosphere: new Ionosphere(sets),
    delays: new SatelliteDelays(),
    wholeOffsetsM: new Float64Array(CHANNEL_COUNT),
  });
  const wholeOffsetsM = found.offsets.byChannelM.map((offsetM) => offsetM - foldedM(offsetM));
  if (wholeOffsetsM.some(Boolean)) found = calibrateWith({ ...found, wholeOffsetsM });
  const fitted = fitDelays(found.probes, found.ionosphere.summary.source === 'typical');
  if (!fitted) return found;
  return calibrateWith({ ionosphere: new Ionosphere(sets, fitted.strength), delays: fitted.delays, wholeOffsetsM });
}
