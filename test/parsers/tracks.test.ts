import { describe, expect, it } from 'vitest';
import { parseGpsTime } from '../../parsers/gnss/time.js';
import { checksumOf } from '../../parsers/nmea/sentences.js';
import { datedTrack } from '../../parsers/truth/dated-track.js';
import { findMarker } from '../../parsers/truth/marker.js';
import { isReferenceTrack, readTruth } from '../../parsers/truth/read.js';

const source = (text) => ({ name: 'truth', bytes: Buffer.from(text) });
const read = (text) => readTruth(source(text));

// 2024-01-10T12:00 is second 302,400 of week 2296, and GPS time was 18 s ahead of UTC.
const NOON_S = parseGpsTime('2024-01-10T12:00');
const UNIX_S = Date.UTC(2024, 0, 10, 11, 59, 42) / 1000;
const SECONDS = [0, 1, 2, 3, 4, 5];
/** At 0° 30′ 09″ S, 70° 15′ 36″ W, rising a metre a second. */
const [LAT, LON] = [-0.5025, -70.26];
const DMS = '-0 30 09.00000  -70 15 36.00000';
const file = (header, row) => `${header}${SECONDS.map((s) => row(s, 50 + s)).join('\n')}\n`;

async function expectTrack(truth, seconds = SECONDS) {
  const points = datedTrack(truth, NOON_S).map(({ gpsSeconds, site }) => [gpsSeconds - NOON_S, ...Object.values(site)]);
  expect(points).toEqual(seconds.map((s) => [s, LAT, LON, 50 + s].map((value) => expect.closeTo(value, 6))));
}

const CSV = file('week,seconds,lat,lon,h\n', (s, h) => `2296,${302_400 + s},${LAT},${LON},${h}`);
const pos = (qualities) =>
  file(
    '%  GPST  latitude(deg) longitude(deg)  height(m)   Q  ns\n',
    (s, h) => `2296 ${302_400 + s}.000 ${LAT} ${LON} ${h}.000 ${qualities[s]} 9`,
  );
const gga = (change) =>
  file('', (s, h) => {
    const [altitude, separation] = change(s, h) ?? [h - 30, '30.0'];
    const body = `GNGGA,1159${42 + s}.00,0030.1500,S,07015.6000,W,4,12,0.8,${altitude},M,${separation},M,,`;
    return `$${body}*${checksumOf(body).toString(16).padStart(2, '0')}`;
  });

describe('a reference track', () => {
  it.each([
    [
      'Inertial Explorer, as UrbanNav has it',
      file(
        '  UTCTime  Week GPSTime    Latitude   Longitude H-Ell VelBdyX Q\n    (sec) (weeks) (sec) (+/-D M S) (+/-D M S)   (m)   (m/s)\n',
        (s, h) => `${UNIX_S + s}.00 2296.00000 ${302_400 + s}.00 ${DMS} ${h} 0.1 ${1 + s}`,
      ),
    ],
    [
      'Inertial Explorer, with its preamble, a date and no week',
      file(
        'Project:     Test\nProgram:     Inertial Explorer Version 8.90\nMaster 1:    Name B, Status ENABLED\n             Position 30 27 23.3, 114 23 49.2, 77.6 m (WGS84, Ellipsoidal hgt)\n\n' +
          '      Date  GPSTime Flag Longitude Latitude H-Ell\n     (MDY)    (HMS)          (deg)    (deg)  (ft)\n',
        (s, h) => `01/10/2024 12:00:0${s} 1 ${LON} ${LAT} ${h / 0.3048}`,
      ),
    ],
    [
      'seconds of the week alone',
      file('GPSTime Latitude Longitude H-Ell\n(sec) (deg) (deg) (m)\n', (s, h) => `${302_400 + s} ${LAT} ${LON} ${h}`),
    ],
    [
      'Google in 2021',
      file(
        'phoneName,millisSinceGpsEpoch,latDeg,lngDeg,heightAboveWgs84EllipsoidM,hDop\n',
        (s, h) => `P,${(NOON_S + s) * 1000},${LAT},${LON},${h},1`,
      ),
    ],
    [
      'Google since 2022',
      file(
        'MessageType,Provider,LatitudeDegrees,LongitudeDegrees,AltitudeMeters,UnixTimeMillis,elapsedRealtimeNanos\n',
        (s, h) => `Fix,GT,${LAT},${LON},${h},${(UNIX_S + s) * 1000},`,
      ),
    ],
    [
      'smartLoc, beside the receiver’s own solution',
      file(
        'GPSWeek [weeks];GPSSecondsOfWeek [s];Longitude (GT Lon) [deg];Longitude Cov (GT Lon) [deg];Latitude (GT Lat) [deg];Height above ellipsoid (GT Height) [m];Longitude (lon) [deg];Latitude (lat) [deg];Height above ellipsoid (height) [m]\n',
        (s, h) => `2296;${302_400 + s};${LON};0.1;${LAT};${h};1;2;3`,
      ),
    ],
    [
      'NumPy',
      file('# week seconds lon lat height\n', (s, h) =>
        [2296, 302_400 + s, LON, LAT, h].map((it) => it.toExponential(18)).join(' '),
      ),
    ],
    ['a table that names a unit twice', CSV.replace(',h\n', ',height_m\n-,s,deg,deg,m\n')],
    ['a table under a comment that names its columns', `# We give week seconds lat lon height\n${CSV}`],
    [
      'radians, in nanoseconds',
      file(
        'timestamp,lat_rad,lon_rad,height\n',
        (s, h) => `${UNIX_S + s}000000000,${(LAT * Math.PI) / 180},${(LON * Math.PI) / 180},${h}`,
      ),
    ],
    [
      'hemispheres and the geoid',
      file('utc;lat;lon;H-MSL;Undulation\n', (s, h) => `${UNIX_S + s};0°30'09"S;W70.26;${h - 30};30`),
    ],
  ])('is read from %s', async (_, text) => {
    const truth = await read(text);
    await expectTrack(truth);
    expect([truth.skipped, await isReferenceTrack(source(text))]).toEqual([undefined, true]);
  });

  it('may have a name for each point', async () => {
    const text = file('name,week,seconds,lat,lon,h\n', (s, h) => `P${s},2296,${302_400 + s},${LAT},${LON},${h}`);
    await expectTrack((await read(text)).asTrack);
  });

  it.each([
    ['NMEA', gga(() => undefined)],
    ['RTKLIB’s solution', pos('111111')],
    ['a list of stations', 'station,x_m,y_m,z_m\nTEST,6378137,0,0\n'],
    [
      'a phone’s own fixes',
      file(
        'MessageType,Provider,LatitudeDegrees,LongitudeDegrees,AltitudeMeters,UnixTimeMillis\n',
        (s, h) => `Fix,FLP,1,2,${h},${UNIX_S + s}000`,
      ),
    ],
    ['other text', 'Dear colleague\n'],
  ])('is not what %s is taken for unasked', async (_, text) => {
    expect(await isReferenceTrack(source(text))).toBe(false);
  });

  it.each([
    [CSV.replace(',h\n', ',Height (MSL)\n'), /above the ellipsoid/],
    [CSV.replace(',h\n', ',height_m (ft)\n'), /the heading "height_m \(ft\)"/],
    [CSV.replace(',lon,', ',lon (west positive),'), /the heading "lon \(west positive\)"/],
    [CSV.replaceAll(`${LON},`, 'x,'), /^truth:2: longitude_deg "x" is not a number/],
    [file('unix_time,lat,lon,h\n', (_, h) => `1.70489E+12,${LAT},${LON},${h}`), /a spreadsheet has rounded the time/],
  ])('is refused where the fault is the whole file’s (%#)', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});

describe('a gap in a track', () => {
  const ROW = `2296,302402,${LAT},${LON},52`;
  it.each([
    ['NaN', CSV.replace(ROW, '2296,302402,NaN,NaN,NaN'), 4],
    ['a blank height', CSV.replace(',52', ','), 4],
    ['a blank height, with no header', CSV.replace(',52', ',').replace(/.*\n/, ''), 3],
    ['zeros', CSV.replace(ROW, '0,0,0,0,0'), 4],
    ['a zero height', CSV.replace(',52', ',0.0'), 4],
    ['a zero longitude', CSV.replace(`${LON},52`, '0,52'), 4],
    ['a lost cell', CSV.replace(`${LON},52`, '52'), 4],
    ['a garbled solution', pos('111111').replace('52.000', '5*.000'), 4],
    ['a separation that drops out as the altitude jumps', gga((s) => (s === 2 ? [300, ''] : undefined)), 3],
  ])('is made by %s', async (_, text, line) => {
    const truth = await read(text);
    await expectTrack(truth, [0, 1, 3, 4, 5]);
    expect(truth.skipped).toMatchObject({ count: 1, line });
  });

  it.each([
    ['a cut last line', pos('111111').slice(0, -15), [0, 1, 2, 3, 4]],
    ['float and single rows among fixed ones', pos('112511'), [0, 1, 4, 5]],
    ['single rows among those of PPP', pos('556666'), [2, 3, 4, 5]],
    [
      'a table’s Q',
      file('week,seconds,lat,lon,h,Q\n', (s, h) => `2296,${302_400 + s},${LAT},${LON},${h},${'120151'[s]}`),
      [0, 3, 5],
    ],
    [
      'a table’s status',
      file(
        'week,seconds,lat,lon,h,status\n',
        (s, h) => `2296,${302_400 + s},${LAT},${LON},${h},${s < 4 ? 'RTK Fixed' : 'Float'}`,
      ),
      [0, 1, 2, 3],
    ],
  ])('is made by %s', async (_, text, seconds) => {
    await expectTrack(await read(text), seconds);
  });

  it.each([
    ['is blank', (h) => [h - 30, '']],
    ['is zero', (h) => [h - 30, '0.0']],
    ['moves into the altitude', (h) => [h, '']],
  ])('is not made by a geoid separation that %s for a while', async (_, fields) => {
    await expectTrack(await read(gga((s, h) => (s === 0 || s === 3 ? fields(h) : undefined))));
  });
});

describe('of two solutions in SINEX', () => {
  const solution = (point, number, epoch, xM) =>
    [xM, 5_970_000, 1_900_000]
      .map(
        (value, axis) =>
          `     1 STA${'XYZ'[axis]}   TEST ${point} ${number} ${epoch} m    2 ${value.toExponential(14)} 1.0E-03\n`,
      )
      .join('');
  const sinex = (point, epochs, spans = '') =>
    `%=SNX 2.02\n+SOLUTION/EPOCHS\n${spans}-SOLUTION/EPOCHS\n+SOLUTION/ESTIMATE\n${solution(point, '   1', epochs[0], 1_200_000)}${solution(point, '   2', epochs[1], 1_200_003)}-SOLUTION/ESTIMATE\n`;
  const SAME = ['15:001:00000', '15:001:00000'];
  const SPANS = ' TEST       1 P 10:001:00000 25:001:00000\n TEST       2 P 25:001:00000 00:000:00000\n';

  it.each([
    ['the nearest in time', sinex(' A', ['12:001:00000', '23:001:00000']), 1_200_003, true],
    ['the nearest, though it is the first', sinex(' A', ['23:300:00000', '30:001:00000']), 1_200_000, true],
    ['the last, if nothing tells', sinex(' A', SAME), 1_200_003, true],
    ['the one whose span holds the day, with no point code', sinex('  ', SAME, SPANS), 1_200_000, false],
  ])('%s serves', async (_, text, xM, isDoubtful) => {
    const { positionM, doubt } = findMarker(await read(text), ['TEST'], NOON_S);
    expect([positionM[0], doubt]).toEqual([xM, isDoubtful ? { count: 2, apartM: 3 } : undefined]);
  });
});
