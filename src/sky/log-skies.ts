import { VIEW_WIDTH, type ViewRows } from '../../parsers/nmea/log-rows.js';
import { type Register, RINEX_REGISTER } from '../orbits/register.js';
import { Sighting, SkyFiller, type SkyRules } from './filler.js';
import { NO_EPHEMERIS, type Sky, USABLE } from './sky.js';
import type { SkySource } from './source.js';

export interface LoggedSky {
  readonly gpsSeconds: number;
  readonly tracked: ViewRows;
}

/** The satellites to which a receiver's NMEA log gives a C/N0. Those that it gives no direction are not usable. */
export class LogSkies implements SkySource {
  readonly kind = 'log';
  readonly cn0Source = 'observed';
  readonly register: Register = RINEX_REGISTER;
  readonly systems: readonly string[];
  readonly epochCount: number;
  private readonly epochs: readonly LoggedSky[];
  private readonly filler: SkyFiller;
  private readonly sighting: Sighting = new Sighting();

  constructor(rules: SkyRules, epochs: readonly LoggedSky[]) {
    this.systems = rules.systems;
    this.epochCount = epochs.length;
    this.epochs = epochs;
    this.filler = new SkyFiller(this.register, rules);
  }

  timeAt(index: number): number {
    return this.epochs[index].gpsSeconds;
  }

  skyAt(index: number): Sky {
    const { filler, sighting } = this;
    const { gpsSeconds, tracked } = this.epochs[index];
    // Rounding restores the log's decimals from single precision.
    const valueAt = (at: number): number => Math.round(tracked[at] * 1e3) / 1e3;
    filler.begin(gpsSeconds);
    for (let start = 0; start < tracked.length; start += VIEW_WIDTH) {
      sighting.satellite = tracked[start];
      if (!filler.admits(sighting.satellite)) continue;
      sighting.pointAt(valueAt(start + 1), valueAt(start + 2));
      sighting.status = Number.isNaN(sighting.up) ? NO_EPHEMERIS : USABLE;
      sighting.cn0DbHz = valueAt(start + 3);
      filler.add(sighting);
    }
    return filler.sky;
  }
}
