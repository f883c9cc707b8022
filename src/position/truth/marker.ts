import type { Station } from '../../../parsers/rinex/observation/header.js';
import type { StoredEpoch } from '../../observations/table.js';
import type { EcefM } from '../../site/geodesy.js';
import type { Probe } from '../probe.js';
import type { TruthSummary } from '../summary.js';
import { Vantage } from '../vantage.js';
import type { Pair } from './mistakes.js';
import type { Truth } from './truth.js';

/** A marker that stands still. Each header or event says where the antenna is from it. */
export class MarkerTruth implements Truth {
  readonly summary: TruthSummary;
  private readonly marker: Vantage;
  private station: Station;
  private antenna: Vantage;

  constructor(markerM: EcefM, source: TruthSummary['source'], description: string, epochs: readonly StoredEpoch[]) {
    this.marker = new Vantage(markerM);
    this.station = epochs[0].station;
    this.antenna = new Vantage(this.marker.pointAt(this.station.antennaOffsetM));
    const { latitudeDeg, longitudeDeg, heightM } = this.antenna.site;
    const antenna = {
      latitudeDeg: Number(latitudeDeg.toFixed(9)),
      longitudeDeg: Number(longitudeDeg.toFixed(9)),
      heightM: Number(heightM.toFixed(4)),
    };
    this.summary = { source, kind: 'static', description, antenna, epochs: epochs.length };
  }

  at({ station }: StoredEpoch): Vantage {
    if (station !== this.station) {
      this.station = station;
      this.antenna = new Vantage(this.marker.pointAt(station.antennaOffsetM));
    }
    return this.antenna;
  }

  pairWith(probes: readonly Probe[]): Pair[] {
    return probes.map(({ epoch, positionM, sigmaM }) => ({ truth: this.at(epoch), fixM: positionM, sigmaM }));
  }
}
