import type { Station } from '../../parsers/rinex/observation/header.js';
import type { EcefM } from '../base/geodesy.js';
import type { SampleFix } from '../calibration/sample-fixes.js';
import type { StoredEpoch } from '../observations/table.js';
import { LinearisationPoint } from '../ranges/linearisation-point.js';
import type { Pair } from './mistakes.js';
import type { Truth, TruthSummary } from './truth.js';

/** A marker that stands still. Each header or event says where the antenna is from it. */
export class MarkerTruth implements Truth {
  readonly summary: TruthSummary;
  private readonly marker: LinearisationPoint;
  private station: Station;
  private antenna: LinearisationPoint;

  constructor(markerM: EcefM, source: TruthSummary['source'], description: string, epochs: readonly StoredEpoch[]) {
    this.marker = new LinearisationPoint(markerM);
    this.station = epochs[0].station;
    this.antenna = new LinearisationPoint(this.marker.pointAt(this.station.antennaOffsetM));
    const { latitudeDeg, longitudeDeg, heightM } = this.antenna.site;
    const antenna = {
      latitudeDeg: Number(latitudeDeg.toFixed(9)),
      longitudeDeg: Number(longitudeDeg.toFixed(9)),
      heightM: Number(heightM.toFixed(4)),
    };
    this.summary = { source, kind: 'static', description, antenna, epochs: epochs.length };
  }

  at({ station }: StoredEpoch): LinearisationPoint {
    if (station !== this.station) {
      this.station = station;
      this.antenna = new LinearisationPoint(this.marker.pointAt(station.antennaOffsetM));
    }
    return this.antenna;
  }

  pairWith(sampleFixes: readonly SampleFix[]): Pair[] {
    return sampleFixes.map(({ epoch, positionM, sigmaM }) => ({ truth: this.at(epoch), fixM: positionM, sigmaM }));
  }
}
