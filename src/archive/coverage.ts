import { type System, systemOf } from '../../parsers/gnss/satellites.js';

/** When a file has orbits of one system, and for whom. It is compact, as a network's year holds a million. */
export interface Coverage {
  /** Pairs of numbers: hours since the last pair (first, since the GPS epoch), and the satellites with a record then. */
  readonly steps: readonly number[];
  /** Those with a healthy record. */
  readonly satellites: readonly number[];
}

export type SystemCoverage = Readonly<Partial<Record<System, Coverage>>>;

export function forEachHour(coverage: Coverage | undefined, visit: (hour: number, satellites: number) => void): void {
  const steps = coverage?.steps ?? [];
  for (let i = 0, hour = 0; i < steps.length; i += 2) {
    hour += steps[i];
    visit(hour, steps[i + 1]);
  }
}

/** Satellite-hours with a record, both ends included. */
export function weightWithin(coverage: Coverage | undefined, fromH: number, toH: number): number {
  let weight = 0;
  forEachHour(coverage, (hour, satellites) => {
    if (hour >= fromH && hour <= toH) weight += satellites;
  });
  return weight;
}

export class CoverageTally {
  private readonly systems: Map<System, { byHour: Map<number, Set<number>>; healthy: Set<number> }> = new Map();

  get isEmpty(): boolean {
    return this.systems.size === 0;
  }

  add(satellite: number, gpsSeconds: number, isHealthy: boolean): void {
    const system = systemOf(satellite);
    const tally = this.systems.get(system) ?? { byHour: new Map<number, Set<number>>(), healthy: new Set<number>() };
    const hour = Math.floor(gpsSeconds / 3600);
    tally.byHour.set(hour, (tally.byHour.get(hour) ?? new Set<number>()).add(satellite));
    if (isHealthy) tally.healthy.add(satellite);
    this.systems.set(system, tally);
  }

  close(): SystemCoverage {
    const entries = [...this.systems].map(([system, { byHour, healthy }]): [System, Coverage] => {
      const hours = [...byHour].sort((a, b) => a[0] - b[0]);
      const steps = hours.flatMap(([hour, satellites], i) => [hour - (hours[i - 1]?.[0] ?? 0), satellites.size]);
      return [system, { steps, satellites: [...healthy].sort((a, b) => a - b) }];
    });
    return Object.fromEntries(entries);
  }
}
