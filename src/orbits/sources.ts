import { calendarSeconds } from '../../parsers/gnss/time.js';
import type { AlmanacFile } from '../../parsers/orbits/almanac.js';
import type { PreciseFile } from '../../parsers/orbits/precise.js';
import type { Ephemeris } from '../../parsers/rinex/navigation/ephemeris.js';
import type { Warnings } from '../../parsers/warnings.js';
import { AlmanacOrbits } from './almanac.js';
import { BroadcastOrbits } from './broadcast/source.js';
import { OrbitCatalogue } from './catalogue.js';
import { PreciseOrbits } from './precise/source.js';
import type { OrbitSource } from './source.js';

/** The orbits that files hold, of every kind. */
export interface OrbitInputs {
  readonly ephemerides: readonly Ephemeris[];
  readonly precise: readonly PreciseFile[];
  readonly almanacs: readonly AlmanacFile[];
}

function todayS(): number {
  const now = new Date();
  return calendarSeconds(now.getUTCFullYear(), now.getUTCMonth() + 1, now.getUTCDate());
}

/**
 * A source for each kind that has an orbit. An almanac's week is taken as the one nearest `nearS`; without that, as the
 * one nearest the other orbits' day, or today.
 */
export function orbitSources(
  { ephemerides, precise, almanacs }: OrbitInputs,
  nearS: number | undefined,
  warnings: Warnings,
): OrbitSource[] {
  const broadcast = ephemerides.length > 0 ? new BroadcastOrbits(ephemerides, warnings) : undefined;
  const dated = [broadcast, PreciseOrbits.read(precise, broadcast, warnings)].filter(
    (source): source is NonNullable<typeof source> => source !== undefined && source.satellites.length > 0,
  );
  if (almanacs.length === 0) return dated;
  const dayS = nearS ?? (dated.length > 0 ? new OrbitCatalogue(dated, 0).busiestDayS() : todayS());
  return [...dated, new AlmanacOrbits(almanacs, dayS, warnings)];
}
