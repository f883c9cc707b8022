import { describePlace } from '../../../parsers/errors.js';
import { DAY_S } from '../../../parsers/gnss/time.js';
import type { DelayName, Ephemeris } from '../../../parsers/rinex/navigation/ephemeris.js';
import type { OrbitKind, RangeOrbit } from '../orbit.js';
import { GlonassMotion } from './glonass.js';
import { KeplerMotion } from './kepler.js';
import { type Motion, PiecewiseMotion } from './pieces.js';
import { carrierHz, delayNames, groupDelayS, ownDelayS } from './signals.js';

/** More than a day's records of all systems use. */
const MOST_CACHED = 8192;

/** A satellite's delays hold for months, but its number may pass to another. */
const FURTHEST_LENDER_S: number = 2 * DAY_S;

/** The orbits that hold computed pieces or steps. The oldest give theirs up, so that a year's run stays small. */
export class MotionCache {
  private readonly orbits: RecordOrbit[] = [];
  private next: number = 0;

  add(orbit: RecordOrbit): void {
    this.orbits.at(this.next)?.forget();
    this.orbits[this.next] = orbit;
    this.next = (this.next + 1) % MOST_CACHED;
  }
}

/** The orbit and clock of one broadcast record. */
export class RecordOrbit implements RangeOrbit {
  readonly kind: OrbitKind = 'broadcast';
  readonly isHealthy: boolean;
  readonly record: Ephemeris;
  /** The satellite's sound records, which lend the delays that this one's message lacks. */
  lenders: readonly RecordOrbit[] = [];
  private readonly toeGpsSeconds: number;
  private readonly cache: MotionCache;
  private motion: Motion | undefined = undefined;
  /** A satellite is ranged on one signal epoch after epoch, so the last one's figures are kept. */
  private signal: number = -1;
  private signalDelayS: number = Number.NaN;
  private signalHz: number = Number.NaN;

  constructor(record: Ephemeris, cache: MotionCache) {
    this.cache = cache;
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
    return (this.motion ?? this.newMotion()).stateAt(gpsSeconds, state);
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

  /** Whether no record gives the signal's own delay, so that `groupDelayS` is zero or that of a signal near it. */
  lacksDelay(signal: number): boolean {
    return delayNames(this.record, signal)?.some((name) => this.delayS(name) === undefined) ?? true;
  }

  /** The record's own, or else that of the nearest record that has it. */
  private delayS(name: DelayName): number | undefined {
    let delayS = ownDelayS(this.record, name);
    if (delayS !== undefined) return delayS;
    let nearestS = FURTHEST_LENDER_S;
    for (const lender of this.lenders) {
      const lentS = lender.ageS(this.toeGpsSeconds) < nearestS ? ownDelayS(lender.record, name) : undefined;
      if (lentS !== undefined) [delayS, nearestS] = [lentS, lender.ageS(this.toeGpsSeconds)];
    }
    return delayS;
  }

  private newMotion(): Motion {
    const { record } = this;
    this.cache.add(this);
    this.motion =
      record.model === 'kepler'
        ? new PiecewiseMotion(new KeplerMotion(record), record.toeGpsSeconds)
        : new GlonassMotion(record);
    return this.motion;
  }

  private tuneTo(signal: number): void {
    this.signal = signal;
    const delaysS = { ...this.record.delaysS };
    for (const name of delayNames(this.record, signal) ?? []) delaysS[name] = this.delayS(name);
    this.signalDelayS = groupDelayS(this.record, delaysS, signal);
    this.signalHz = carrierHz(this.record, signal);
  }
}
