import { InputError, type Place } from '../errors.js';
import { type EcefM, type Site, toEcefM } from '../gnss/coordinates.js';
import { formatGpsTime } from '../gnss/time.js';
import type { Range } from '../tables/cell-number.js';
import { TABLE_LIMITS } from '../tables/limits.js';
import type { TrackPoint } from './truth-file.js';

export const LATITUDE_DEG: Range = [-90, 90];
export const LONGITUDE_DEG: Range = [-180, 360];
export const HEIGHT_M: Range = [-12_000, 3_000_000];
export const ECEF_M: Range = [-10_000_000, 10_000_000];

const LEAST_RADIUS_M = 6_344_000;
/** Rows for one time that are nearer each other than this say the same. */
const SAME_PLACE_M = 0.01;

export function checkedEcefM(positionM: EcefM, place: Place): EcefM {
  const radiusM = Math.hypot(...positionM);
  if (radiusM >= LEAST_RADIUS_M && radiusM <= ECEF_M[1]) return positionM;
  const cause = `the position is ${(radiusM / 1000).toFixed(0)} km from the Earth's centre`;
  throw new InputError(cause, 'Give Earth-centred X, Y and Z in metres', place);
}

function apartM(a: Site, b: Site): number {
  const [aM, bM] = [toEcefM(a), toEcefM(b)];
  return Math.hypot(aM[0] - bM[0], aM[1] - bM[1], aM[2] - bM[2]);
}

/** Gathers a track's points in any order. */
export class TrackBuilder {
  private readonly file: string;
  private readonly points: (TrackPoint & { readonly line: number })[] = [];

  constructor(file: string) {
    this.file = file;
  }

  get count(): number {
    return this.points.length;
  }

  add(gpsSeconds: number, site: Site, line: number): void {
    const turned = site.longitudeDeg > 180 ? { ...site, longitudeDeg: site.longitudeDeg - 360 } : site;
    if (this.points.push({ gpsSeconds, site: turned, line }) > TABLE_LIMITS.trackPoints) {
      const cause = `the track has more than the limit of ${TABLE_LIMITS.trackPoints} points`;
      throw new InputError(cause, 'Thin it or split it', { file: this.file, line });
    }
  }

  /** `remedy` is for two places at one time. Without it, the first stands. */
  finish(remedy?: string): TrackPoint[] {
    const sorted = this.points.sort((a, b) => a.gpsSeconds - b.gpsSeconds);
    const distinct = sorted.filter(({ gpsSeconds, site, line }, at) => {
      const before = sorted[at - 1];
      if (at === 0 || gpsSeconds - before.gpsSeconds > 1e-6) return true;
      if (remedy === undefined || apartM(site, before.site) < SAME_PLACE_M) return false;
      const cause = `line ${before.line} gives another place for ${formatGpsTime(gpsSeconds)}`;
      throw new InputError(cause, remedy, { file: this.file, line });
    });
    return distinct.map(({ gpsSeconds, site }) => ({ gpsSeconds, site }));
  }
}
