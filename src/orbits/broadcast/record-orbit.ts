import { describePlace } from '../../../parsers/errors.js';
import type { Ephemeris } from '../../../parsers/rinex/navigation/ephemeris.js';
import type { OrbitKind, RangeOrbit } from '../orbit.js';
import { GlonassMotion } from './glonass.js';
import { KeplerMotion } from './kepler.js';
import { type Motion, PiecewiseMotion } from './pieces.js';
import { carrierHz, groupDelayS } from './signals.js';

/** More than a day's records of all systems use. */
const MOST_WORKED_OUT = 8192;

/** The orbits that hold worked-out pieces or steps. The oldest give theirs up, so that a year's run stays small. */
export class WorkedOut {
  private readonly orbits: RecordOrbit[] = [];
  private next: number = 0;

  add(orbit: RecordOrbit): void {
    this.orbits.at(this.next)?.forget();
    this.orbits[this.next] = orbit;
    this.next = (this.next + 1) % MOST_WORKED_OUT;
  }
}

/** The orbit and clock of one broadcast record. */
export class RecordOrbit implements RangeOrbit {
  readonly kind: OrbitKind = 'broadcast';
  readonly isHealthy: boolean;
  readonly record: Ephemeris;
  private readonly toeGpsSeconds: number;
  private readonly workedOut: WorkedOut;
  private motion: Motion | undefined = undefined;
  /** A satellite is ranged on one signal epoch after epoch, so the last one's figures are kept. */
  private signal: number = -1;
  private signalDelayS: number = Number.NaN;
  private signalHz: number = Number.NaN;

  constructor(record: Ephemeris, workedOut: WorkedOut) {
    this.workedOut = workedOut;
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
    return (this.motion ?? this.workOut()).stateAt(gpsSeconds, state);
  }

  /** As `stateAt`, for a time that no others near it will follow. */
  loneStateAt(gpsSeconds: number, state: Float64Array): void {
    if (this.record.model === 'kepler') new KeplerMotion(this.record).stateAt(gpsSeconds, state);
    else this.rangeStateAt(gpsSeconds, state);
  }

  forget(): void {
    this.motion = undefined;
  }

  groupDelayS(signal: number): number {
    if (signal !== this.signal) this.tuneTo(signal);
    return this.signalDelayS;
  }

  carrierHz(signal: number): number {
    if (signal !== this.signal) this.tuneTo(signal);
    return this.signalHz;
  }

  private workOut(): Motion {
    const { record } = this;
    this.workedOut.add(this);
    this.motion =
      record.model === 'kepler'
        ? new PiecewiseMotion(new KeplerMotion(record), record.toeGpsSeconds)
        : new GlonassMotion(record);
    return this.motion;
  }

  private tuneTo(signal: number): void {
    this.signal = signal;
    this.signalDelayS = groupDelayS(this.record, signal);
    this.signalHz = carrierHz(this.record, signal);
  }
}
