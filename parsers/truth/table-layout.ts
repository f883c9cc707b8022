// The headings of tables of true positions. Beside the usual ones are those of NovAtel's Inertial Explorer, which
// UrbanNav uses, of Google's Smartphone Decimeter Challenge, and of smartLoc, whose own columns are marked GT.

import type { Layout } from '../tables/layout.js';
import { lackingTime, TIME_COLUMNS, TIME_QUANTITIES } from '../tables/row-time.js';
import { GEODETIC_ANGLE, HEIGHT, LENGTH } from '../tables/units.js';

const COLUMNS = {
  ...TIME_COLUMNS,
  station: /^(site|marker|name|(station|site|marker)(name|id|code))$/,
  latitude_deg: [/^latitudegtlat$/, /^lat(itude)?$/, /^(gt|true|ref)lat(itude)?$|^latrxgt$/],
  longitude_deg: [/^longitudegtlon$/, /^(lon|lng|long|longitude)$/, /^(gt|true|ref)(lon|longitude)$|^lonrxgt$/],
  height_m: [
    /^heightaboveellipsoidgtheight$/,
    /^((ell|ellipsoid|ellipsoidal)?(h|hgt|height)|hell|hae)$/,
    /^((gt|true|ref)(h|height)|ellht|(ell|ellipsoid|ellipsoidal|wgs84)alt(itude)?|alt(itude)?(ellipsoid|hae|wgs84))$/,
  ],
  altitude_m: /^(alt(itude)?|altrxgt)$/,
  sea_level_m:
    /^((h|height|alt|altitude)(above)?(a?msl|(mean)?sealevel|geoid)|(msl|ortho|orthometric)(h|height|alt|altitude))$/,
  separation_m: /^((geoid)?undulation|geoid(al)?(sep|separation|height))$/,
  x_m: /^(ecefx|xecef|x)$/,
  y_m: /^(ecefy|yecef|y)$/,
  z_m: /^(ecefz|zecef|z)$/,
  q: /^q$/,
  quality: [
    /^((fix|gga|gps)quality|gpsqual)$/,
    /^(fix|fix(type|status|mode)|(solution|pos|rtk)(type|status)|status|solution)$/,
  ],
} as const;

export type TruthColumn = keyof typeof COLUMNS;
export type HasColumn = (column: TruthColumn) => boolean;

export const AXES = ['x_m', 'y_m', 'z_m'] as const;

export function lackingGeodetic(has: HasColumn): string[] {
  const angles = (['latitude_deg', 'longitude_deg'] as const).filter((column) => !has(column));
  if (has('height_m') || has('altitude_m') || (has('sea_level_m') && has('separation_m'))) return angles;
  return [...angles, has('sea_level_m') ? 'height_m, above the ellipsoid and not above sea level' : 'height_m'];
}

/** Seconds of the week will do, since the observations tell the week. */
export function hasTime(has: HasColumn): boolean {
  return lackingTime(has).length === 0 || (has('seconds') && !has('station'));
}

function lacking(has: HasColumn): string[] {
  const [geodetic, cartesian] = [lackingGeodetic(has), AXES.filter((column) => !has(column))];
  const isCartesian = cartesian.length < geodetic.length;
  const key = has('station') || hasTime(has) ? [] : [isCartesian ? 'station' : 'time'];
  return [...key, ...(isCartesian ? cartesian : geodetic)];
}

export const TRUTH_LAYOUT: Layout<TruthColumn> = {
  what: 'a file of true positions',
  remedy:
    'Give SINEX, RTKLIB .pos, NMEA GGA, or CSV with station,x_m,y_m,z_m or time,latitude_deg,longitude_deg,height_m',
  columns: COLUMNS,
  quantities: {
    ...TIME_QUANTITIES,
    latitude_deg: GEODETIC_ANGLE,
    longitude_deg: GEODETIC_ANGLE,
    height_m: HEIGHT,
    altitude_m: HEIGHT,
    sea_level_m: LENGTH,
    separation_m: LENGTH,
    x_m: LENGTH,
    y_m: LENGTH,
    z_m: LENGTH,
  },
  lacking,
  headerless: ['week', 'seconds', 'latitude_deg', 'longitude_deg', 'height_m'],
  isPerEpoch: true,
};
