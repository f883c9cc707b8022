import { type EcefM, type Site, toEcefM, toSite } from '../gnss/coordinates.js';
import type { Row } from '../tables/row.js';
import { lackingTime, RowTimes, repeatRemedy, TIME_COLUMNS } from '../tables/row-time.js';
import { type Layout, readTable } from '../tables/table.js';
import { quoted, type TextFile } from '../tables/text-file.js';
import { checkedEcefM, ECEF_M, HEIGHT_M, LATITUDE_DEG, LONGITUDE_DEG, TrackBuilder } from './track.js';
import type { Marker, TruthFile } from './truth-file.js';

const COLUMNS = {
  ...TIME_COLUMNS,
  station: /^(site|marker|name|(station|site|marker)(name|id|code))$/,
  latitude_deg: /^lat(itude)?(deg|degrees)?$/,
  longitude_deg: /^(lon|lng|long|longitude)(deg|degrees)?$/,
  height_m: /^((ell|ellipsoid|ellipsoidal)?(h|hgt|height)|hell|hae)(m|metres|meters)?$/,
  altitude_m: /^alt(itude)?(m|metres|meters)?$/,
  x_m: /^(ecefx|xecef|x)(m|metres|meters)?$/,
  y_m: /^(ecefy|yecef|y)(m|metres|meters)?$/,
  z_m: /^(ecefz|zecef|z)(m|metres|meters)?$/,
} as const;

type Column = keyof typeof COLUMNS;
type Has = (column: Column) => boolean;

const AXES = ['x_m', 'y_m', 'z_m'] as const;

function lackingGeodetic(has: Has): string[] {
  const angles = (['latitude_deg', 'longitude_deg'] as const).filter((column) => !has(column));
  return has('height_m') || has('altitude_m') ? angles : [...angles, 'height_m'];
}

function lacking(has: Has): string[] {
  const [geodetic, cartesian] = [lackingGeodetic(has), AXES.filter((column) => !has(column))];
  const isCartesian = cartesian.length < geodetic.length;
  const key = has('station') || lackingTime(has).length === 0 ? [] : [isCartesian ? 'station' : 'time'];
  return [...key, ...(isCartesian ? cartesian : geodetic)];
}

const LAYOUT: Layout<Column> = {
  what: 'a file of true positions',
  remedy:
    'Give SINEX, RTKLIB .pos, NMEA GGA, or CSV with station,x_m,y_m,z_m or time,latitude_deg,longitude_deg,height_m',
  columns: COLUMNS,
  lacking,
  headerless: ['week', 'seconds', 'latitude_deg', 'longitude_deg', 'height_m'],
  isPerEpoch: true,
};

function ecefIn(row: Row<Column>): EcefM {
  const [x, y, z] = AXES.map((column) => {
    if (/^[+-]?\d([.,]\d{0,5})?e\+?0?[56]$/i.test(row.text(column))) {
      row.refuse(`a spreadsheet has rounded ${column} to ${quoted(row.text(column))}`, 'Save it with all its digits');
    }
    return row.number(column, ECEF_M);
  });
  return checkedEcefM([x, y, z], row.place);
}

function siteIn(row: Row<Column>): Site {
  return {
    latitudeDeg: row.number('latitude_deg', LATITUDE_DEG),
    longitudeDeg: row.number('longitude_deg', LONGITUDE_DEG),
    heightM: row.number(row.has('height_m') ? 'height_m' : 'altitude_m', HEIGHT_M),
  };
}

/** Reads a list of stations or a track. A table with both names and times is a list unless one name has every row. */
export async function readTruthTable(text: TextFile): Promise<TruthFile> {
  const { file } = text;
  const markers: Marker[] = [];
  const track = new TrackBuilder(file);
  const times = new RowTimes();
  let remark: string | undefined;
  await readTable(text, LAYOUT, (row) => {
    const has: Has = (column) => row.has(column);
    const isCartesian = AXES.every(has);
    // An altitude may be above the geoid, so X, Y and Z go before it.
    const isGeodetic = !isCartesian || (has('height_m') && lackingGeodetic(has).length === 0);
    if (isGeodetic && !has('height_m')) remark = 'its altitude taken as height above the ellipsoid';
    if (lackingTime(has).length === 0) {
      track.add(times.of(row), isGeodetic ? siteIn(row) : toSite(ecefIn(row)), row.place.line);
      if (!has('station')) return;
    }
    const station = row.text('station').toUpperCase() || row.refuse('the station is empty', 'Name it in every row');
    markers.push({ station, positionM: isCartesian ? ecefIn(row) : toEcefM(siteIn(row)), line: row.place.line });
  });
  const isList = markers.length === 1 || markers.some(({ station }) => station !== markers[0].station);
  if (track.count === 0 || isList) return { kind: 'markers', file, format: 'CSV', markers };
  const points = track.finish(repeatRemedy(times.lacksSeconds));
  return { kind: 'track', file, format: 'CSV', track: points, isUndated: false, remark };
}
