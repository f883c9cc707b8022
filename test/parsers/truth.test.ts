import { describe, expect, it } from 'vitest';
import { formatGpsTime, parseGpsTime } from '../../parsers/gnss/time.js';
import { datedTrack } from '../../parsers/truth/dated-track.js';
import { findMarker } from '../../parsers/truth/marker.js';
import { readTruth } from '../../parsers/truth/read.js';

const read = (text) => readTruth({ name: 'truth', bytes: Buffer.from(text) });
const NOON_S = parseGpsTime('2024-01-10T12:00');

function sentence(body) {
  const sum = [...body].reduce((total, character) => total ^ character.charCodeAt(0), 0);
  return `$${body}*${sum.toString(16).toUpperCase().padStart(2, '0')}\r\n`;
}

// GPS time was 18 s ahead of UTC, and 2024-01-10T12:00 is second 302,400 of week 2296.
const gga = (time, minutes, quality = 4) =>
  sentence(`GNGGA,${time},33${minutes},S,07030.0000,W,${quality},12,0.8,20.5,M,30.0,M,,`);
const NMEA = gga('115942.00', '30.0000') + gga('115943.00', '45.0000');
const TRACK = [
  ['2024-01-10T12:00:00.000', -33.5, -70.5, 50.5],
  ['2024-01-10T12:00:01.000', -33.75, -70.5, 50.5],
];
const CSV = `time,latitude_deg,longitude_deg,height_m\n${TRACK.join('\n')}\n`;

describe('a track', () => {
  it.each([
    ['CSV', CSV],
    [
      'a spreadsheet’s CSV',
      '\uFEFFDrive;;;\r\n\r\nTime;Lon;Lat;Height (m)\r\n10.01.2024 12:00:01;289,5;-33,75;50,5\r\n10.01.2024 12:00:00;-70,5;-33,5;50,5\r\n',
    ],
    ['weeks and seconds', '2296,302400,-33.5,-70.5,50.5\n2296,302401,-33.75,-70.5,50.5\n'],
    [
      'RTKLIB',
      '%  GPST  latitude(deg) longitude(deg)  height(m)   Q  ns\n2296 302400.000 -33.5 -70.5 50.5 1 9\n2296 302401.000 -33.75 -70.5 50.5 1 9\n',
    ],
    [
      'RTKLIB in UTC and degrees and minutes',
      `%  UTC  latitude(d'") longitude(d'")  height(m)   Q  ns\n2024/01/10 11:59:42.000 -33 30 00.0 -70 30 00.0 50.5 1 9\n2024/01/10 11:59:43.000 -33 45 00.0 -70 30 00.0 50.5 1 9\n`,
    ],
    ['NMEA with a date', sentence('GNZDA,115941.00,10,01,2024,00,00') + NMEA],
    ['NMEA without one', NMEA],
    [
      'NMEA with epochs that are not RTK-fixed, or damaged',
      NMEA + gga('115944.00', '10.0000', 5) + gga('115945.00', '10.0000').replace('3310', '3320'),
    ],
  ])('is read from %s', async (_, text) => {
    const points = datedTrack(await read(text), NOON_S);
    expect(points.map(({ gpsSeconds, site }) => [formatGpsTime(gpsSeconds), ...Object.values(site)])).toEqual(TRACK);
  });

  it.each([
    [CSV.replace('-33.75', '-33.7x'), /^truth:3: latitude_deg "-33.7x" is not a number/],
    [CSV.replace('12:00:01', '12:00:00'), /^truth:3: line 2 gives another place/],
    [CSV.replace(',height_m', ''), /^truth:1: the header lacks height_m/],
    [
      '% (lat/lon/height=WGS84/geodetic)\n%  GPST  latitude(deg)\n2296 302400.000 -33.5 -70.5 50.5 1 9\n',
      /^truth:1: its heights are above the geoid/,
    ],
    ['Dear colleague,\nhere it is.\n', /^truth: this is not a file of true positions/],
  ])('is refused with its line and cause (%#)', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});

describe('a marker', () => {
  const estimate = (kind, values) =>
    values
      .map(
        (value, axis) =>
          `     1 ${kind}${'XYZ'[axis]}   TEST  A    1 22:010:00000 ${kind === 'STA' ? 'm  ' : 'm/y'}  2 ${value.toExponential(14).toUpperCase()} 1.0E-03\n`,
      )
      .join('');
  const SINEX = `%=SNX 2.02 SIM\n+SOLUTION/APRIORI\n${estimate('STA', [1e6, 6e6, 2e6])}-SOLUTION/APRIORI\n+SOLUTION/ESTIMATE\n${estimate('STA', [1_200_000.4, 5_970_000, 1_900_000])}${estimate('VEL', [0.05, 0, 0])}-SOLUTION/ESTIMATE\n`;

  it.each([
    ['CSV', 'station,x_m,y_m,z_m\nELSE,0,6378137,0\ntest,1200000.5,5970000,1900000\n'],
    ['a spreadsheet’s CSV', 'Stations\r\nName;X (m);Y (m);Z (m)\r\nTEST00IND;1.200.000,5;5.970.000,0;1.900.000,0\r\n'],
    ['SINEX, moved to the day by its velocity', SINEX],
  ])('is found in %s by its short or long name', async (_, text) => {
    const file = await read(text);
    expect(findMarker(file, ['TEST00IND'], NOON_S).positionM).toEqual([
      expect.closeTo(1_200_000.5, 3),
      5_970_000,
      1_900_000,
    ]);
    expect(findMarker(file, ['TESU'], NOON_S)).toBeUndefined();
  });

  it.each([
    ['station,x_m,y_m,z_m\nTEST,1.20E+06,5970000,1900000\n', /^truth:2: a spreadsheet has rounded x_m/],
    ['station,x_m,y_m,z_m\nTEST,1200,5900,1900\n', /^truth:2: the position is 6 km from the Earth's centre/],
    [SINEX.slice(0, SINEX.lastIndexOf('-SOLUTION')), /stops inside SOLUTION\/ESTIMATE/],
  ])('is refused with its line and cause (%#)', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});

it('reads a track with no header the same under a title that has a number', async () => {
  const rows = '2051;46701;22,301155;114,179;6,5\n2051;46702;22,301156;114,179;6,6\n';
  const read = (text) => readTruth({ name: 'track.csv', bytes: Buffer.from(text) });
  expect(await read(`Drive 1;;;;\n;;;;\n${rows}`)).toEqual(await read(`\n\n${rows}`));
  await expect(read(`week 46700 22,301154 114,179 6,4\n${rows}`)).rejects.toThrow(/neither a row/);
});
