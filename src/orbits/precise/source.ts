import { DAY_S } from '../../../parsers/gnss/time.js';
import type { PreciseFile } from '../../../parsers/orbits/precise.js';
import type { Warnings } from '../../../parsers/warnings.js';
import { nominalCarrierHz } from '../broadcast/signals.js';
import type { Orbit, RangeOrbit } from '../orbit.js';
import type { OrbitSource } from '../source.js';
import { arcsOf } from './arcs.js';
import { BorrowedDelays } from './borrowed-delays.js';
import { PrecisePath } from './path.js';

/** A signal that arrives at an epoch left its satellite up to this long before, by the receiver's clock. */
const TRAVEL_S = 0.2;

class PreciseOrbit implements RangeOrbit {
  readonly kind = 'precise';
  readonly isHealthy: boolean;
  readonly origin: string;
  readonly path: PrecisePath;
  private readonly satellite: number;
  private readonly delays: BorrowedDelays;

  constructor(satellite: number, path: PrecisePath, delays: BorrowedDelays, isHealthy: boolean) {
    this.isHealthy = isHealthy;
    this.origin = path.origin;
    this.path = path;
    this.satellite = satellite;
    this.delays = delays;
  }

  ageS(gpsSeconds: number): number {
    return this.path.ageS(gpsSeconds);
  }

  stateAt(gpsSeconds: number, state: Float64Array): void {
    this.path.stateAt(gpsSeconds, state);
  }

  rangeStateAt(gpsSeconds: number, state: Float64Array): number {
    return this.path.rangeStateAt(gpsSeconds, state);
  }

  groupDelayS(signal: number): number {
    return this.delays.delayS(this.satellite, signal);
  }

  carrierHz(signal: number): number {
    return this.delays.donorOf(this.satellite)?.carrierHz(signal) ?? nominalCarrierHz(this.satellite, signal);
  }
}

/** One path, for times when its satellite is healthy and for times when it is not. */
type Twins = readonly [healthy: PreciseOrbit, unhealthy: PreciseOrbit];

/** Orbits and clocks from SP3 files. What the format lacks, health included, comes from `broadcast` if it can. */
export class PreciseOrbits implements OrbitSource {
  readonly kind = 'precise';
  readonly satellites: readonly number[];
  private readonly paths: ReadonlyMap<number, readonly PrecisePath[]>;
  private readonly broadcast: OrbitSource | undefined;
  private readonly orbits: (readonly Twins[] | undefined)[] = [];

  static read(files: readonly PreciseFile[], broadcast: OrbitSource | undefined, warnings: Warnings): PreciseOrbits {
    const arcs = [...arcsOf(files, warnings)];
    const paths = new Map(arcs.map(([satellite, own]) => [satellite, own.map((arc) => new PrecisePath(arc))]));
    return new PreciseOrbits(paths, broadcast);
  }

  private constructor(paths: ReadonlyMap<number, readonly PrecisePath[]>, broadcast: OrbitSource | undefined) {
    const delays = new BorrowedDelays(paths, broadcast);
    this.satellites = [...paths.keys()];
    this.paths = paths;
    this.broadcast = broadcast;
    for (const [satellite, own] of paths) {
      this.orbits[satellite] = own.map((path) => [
        new PreciseOrbit(satellite, path, delays, true),
        new PreciseOrbit(satellite, path, delays, false),
      ]);
    }
  }

  nearest(satellite: number, gpsSeconds: number): PreciseOrbit | undefined {
    const all = this.orbits[satellite];
    if (!all) return undefined;
    let twins = all[0];
    for (let i = 1; i < all.length; i++) if (all[i][0].ageS(gpsSeconds) <= twins[0].ageS(gpsSeconds)) twins = all[i];
    const record = this.broadcast?.nearest(satellite, gpsSeconds);
    const isUnhealthy = record && !record.isHealthy && record.ageS(gpsSeconds) <= twins[0].ageS(gpsSeconds) + DAY_S;
    return twins[isUnhealthy ? 1 : 0];
  }

  forRange(satellite: number, gpsSeconds: number): RangeOrbit | undefined {
    const orbit = this.nearest(satellite, gpsSeconds);
    return orbit && !Number.isNaN(orbit.path.clockS(gpsSeconds - TRAVEL_S) + orbit.path.clockS(gpsSeconds))
      ? orbit
      : undefined;
  }

  timesOf(satellite: number): readonly number[] {
    return this.paths.get(satellite)?.flatMap(({ timesS }) => timesS) ?? [];
  }

  without(rejected: ReadonlySet<Orbit>): OrbitSource {
    const paths = new Map<number, PrecisePath[]>();
    for (const satellite of this.satellites) {
      const kept = this.orbits[satellite]?.filter(([orbit]) => !rejected.has(orbit)).map(([{ path }]) => path) ?? [];
      if (kept.length > 0) paths.set(satellite, kept);
    }
    return new PreciseOrbits(paths, this.broadcast);
  }
}
