import { describePlace } from '../../../parsers/errors.js';
import type { Ephemeris } from '../../../parsers/rinex/navigation/ephemeris.js';
import type { OrbitKind, RangeOrbit } from '../orbit.js';
import { GlonassMotion } from './glonass.js';
import { KeplerMotion } from './kepler.js';
import { carrierHz, groupDelayS } from './signals.js';

/** The orbit and clock of one broadcast record. */
export class RecordOrbit implements RangeOrbit {
  readonly kind: OrbitKind = 'broadcast';
  readonly isHealthy: boolean;
  readonly record: Ephemeris;
  private readonly toeGpsSeconds: number;
  private motion: KeplerMotion | GlonassMotion | undefined = undefined;
  /** A satellite is ranged on one signal epoch after epoch, so the last one's figures are kept. */
  private signal: number = -1;
  private signalDelayS: number = Number.NaN;
  private signalHz: number = Number.NaN;

  constructor(record: Ephemeris) {
    this.record = record;
    this.isHealthy = record.isHealthy;
    this.toeGpsSeconds = record.toeGpsSeconds;
  }

  get origin(): string {
    return describePlace(this.record.place);
  }

  ageS(gpsSeconds: number): number {
    return Math.abs(gpsSeconds - this.toeGpsSeconds);
  }

  stateAt(gpsSeconds: number, state: Float64Array): void {
    this.rangeStateAt(gpsSeconds, state);
  }

  rangeStateAt(gpsSeconds: number, state: Float64Array): number {
    const { record } = this;
    this.motion ??= record.model === 'kepler' ? new KeplerMotion(record) : new GlonassMotion(record);
    return this.motion.stateAt(gpsSeconds, state);
  }

  groupDelayS(signal: number): number {
    if (signal !== this.signal) this.tuneTo(signal);
    return this.signalDelayS;
  }

  carrierHz(signal: number): number {
    if (signal !== this.signal) this.tuneTo(signal);
    return this.signalHz;
  }

  private tuneTo(signal: number): void {
    this.signal = signal;
    this.signalDelayS = groupDelayS(this.record, signal);
    this.signalHz = carrierHz(this.record, signal);
  }
}
