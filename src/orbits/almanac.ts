import { EARTH_ROTATION_RAD_PER_S, GPS_GM_M3_PER_S2 } from '../../parsers/gnss/constants.js';
import { formatGpsDate, UNIX_AT_GPS_EPOCH_S, WEEK_S } from '../../parsers/gnss/time.js';
import type { AlmanacFile, AlmanacRecord } from '../../parsers/orbits/almanac.js';
import type { Warnings } from '../../parsers/warnings.js';
import type { Orbit } from './orbit.js';
import type { OrbitSource } from './source.js';

const WEEKS_TO_ROLLOVER = 1024;
const YEAR_WEEKS = 52;

/** A bare ellipse whose node drifts: IS-GPS-200, table 20-IV (from memory), with zero for the terms that an almanac lacks. */
class AlmanacOrbit implements Orbit {
  readonly kind = 'almanac';
  readonly isHealthy: boolean;
  readonly origin: string;
  readonly toaGpsSeconds: number;
  private readonly record: AlmanacRecord;

  constructor(record: AlmanacRecord, fullWeek: number, file: string) {
    this.isHealthy = record.isHealthy;
    this.origin = file;
    this.toaGpsSeconds = fullWeek * WEEK_S + record.toaSecondOfWeek;
    this.record = record;
  }

  ageS(gpsSeconds: number): number {
    return Math.abs(gpsSeconds - this.toaGpsSeconds);
  }

  stateAt(gpsSeconds: number, state: Float64Array): void {
    const { eccentricity: e, sqrtASqrtM, m0Rad, omegaRad, i0Rad, omega0Rad, omegaDotRadPerS } = this.record;
    const tk = gpsSeconds - this.toaGpsSeconds;
    const A = sqrtASqrtM * sqrtASqrtM;
    const n = Math.sqrt(GPS_GM_M3_PER_S2 / A) / A;
    const M = m0Rad + n * tk;
    let E = M;
    for (let round = 0; round < 3; round++) E += (M - E + e * Math.sin(E)) / (1 - e * Math.cos(E));
    const Omega = omega0Rad + omegaDotRadPerS * tk - EARTH_ROTATION_RAD_PER_S * (tk + this.record.toaSecondOfWeek);

    // Position, then velocity: towards the perigee and across, then from the node, then on the Earth's axes.
    const B = A * Math.sqrt(1 - e * e);
    const rateOfE = n / (1 - e * Math.cos(E));
    for (let at = 0; at < 6; at += 3) {
      const p = at === 0 ? A * (Math.cos(E) - e) : -A * Math.sin(E) * rateOfE;
      const q = at === 0 ? B * Math.sin(E) : B * Math.cos(E) * rateOfE;
      const x = p * Math.cos(omegaRad) - q * Math.sin(omegaRad);
      const y = p * Math.sin(omegaRad) + q * Math.cos(omegaRad);
      state[at] = x * Math.cos(Omega) - y * Math.cos(i0Rad) * Math.sin(Omega);
      state[at + 1] = x * Math.sin(Omega) + y * Math.cos(i0Rad) * Math.cos(Omega);
      state[at + 2] = y * Math.sin(i0Rad);
    }
  }
}

/** A week of 1024 or more is a full one already. No almanac is from years after both today and the time asked for. */
function fullWeekOf({ week, toaSecondOfWeek }: AlmanacRecord, nearS: number): number {
  if (week >= WEEKS_TO_ROLLOVER) return week;
  const rollovers = Math.round(((nearS - toaSecondOfWeek) / WEEK_S - week) / WEEKS_TO_ROLLOVER);
  const latestWeek = Math.max(nearS, Date.now() / 1000 - UNIX_AT_GPS_EPOCH_S) / WEEK_S + YEAR_WEEKS;
  const mostRollovers = Math.floor((latestWeek - week) / WEEKS_TO_ROLLOVER);
  return week + Math.max(0, Math.min(rollovers, mostRollovers)) * WEEKS_TO_ROLLOVER;
}

function noteWeeks(files: readonly AlmanacFile[], nearS: number, warnings: Warnings): void {
  const readings = new Set<string>();
  let advice = '';
  for (const record of files.flatMap(({ records }) => records).filter(({ week }) => week < WEEKS_TO_ROLLOVER)) {
    const fullWeek = fullWeekOf(record, nearS);
    const toaS = fullWeek * WEEK_S + record.toaSecondOfWeek;
    readings.add(`week ${record.week} is taken as GPS week ${fullWeek} (${formatGpsDate(toaS)})`);
    if (toaS > nearS + YEAR_WEEKS * WEEK_S && fullWeek > record.week) {
      advice ||= ` For the time before, plan with --date ${formatGpsDate(toaS - WEEKS_TO_ROLLOVER * WEEK_S)}.`;
    }
  }
  if (readings.size === 0) return;
  const some = [...readings].slice(0, 3).join(', ') + (readings.size > 3 ? ' and so on' : '');
  const why = `An almanac's week number repeats every 19.6 years; ${some}, the nearest to ${formatGpsDate(nearS)} that is not years in the future.`;
  warnings.note('almanac-week', why + advice);
}

/** Orbits from YUMA and SEM almanacs. They are good to kilometres, so they give directions and no ranges. */
export class AlmanacOrbits implements OrbitSource {
  readonly kind = 'almanac';
  readonly satellites: readonly number[];
  /** By satellite, in time order; for one time, healthy before unhealthy. */
  private readonly orbits: (AlmanacOrbit[] | undefined)[] = [];

  /** Each week is taken as the one nearest `nearS`. */
  constructor(files: readonly AlmanacFile[], nearS: number, warnings: Warnings) {
    for (const { file, records } of files) {
      for (const record of records) {
        const own = this.orbits[record.satellite] ?? [];
        own.push(new AlmanacOrbit(record, fullWeekOf(record, nearS), file));
        this.orbits[record.satellite] = own;
      }
    }
    for (const own of this.orbits) {
      own?.sort((a, b) => a.toaGpsSeconds - b.toaGpsSeconds || Number(b.isHealthy) - Number(a.isHealthy));
    }
    this.satellites = [...this.orbits.keys()].filter((satellite) => this.orbits[satellite]);
    noteWeeks(files, nearS, warnings);
  }

  /** Of two equally near, the later. */
  nearest(satellite: number, gpsSeconds: number): Orbit | undefined {
    const own = this.orbits[satellite];
    let index = 0;
    while (own && index + 1 < own.length && own[index + 1].ageS(gpsSeconds) <= own[index].ageS(gpsSeconds)) index++;
    return own?.[index];
  }

  forRange(): undefined {
    return undefined;
  }

  timesOf(satellite: number): readonly number[] {
    return this.orbits[satellite]?.map(({ toaGpsSeconds }) => toaGpsSeconds) ?? [];
  }
}
