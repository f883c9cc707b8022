import { describe, expect, it } from 'vitest';
import { formatGpsTime } from '../../parsers/gnss/time.js';
import { readInto } from '../../parsers/read.js';
import { readHorizon } from '../../parsers/tables/horizon.js';
import { readSelections } from '../../parsers/tables/selections.js';
import { Warnings } from '../../parsers/warnings.js';
import { Horizon } from '../../src/sky/horizon.js';

const source = (text, name = 't.txt') => ({ name, bytes: Buffer.from(text) });
const radians = (degrees) => (degrees * Math.PI) / 180;
const lines = (header, rows, delimiter) => `${[header, ...rows.map((row) => row.join(delimiter))].join('\n')}\n`;

describe('a sky table', () => {
  const TIME = '2024-01-10T12:00:00.000';
  // GPS time was 18 s ahead of UTC.
  const UNIX_S = Date.parse(`${TIME}Z`) / 1000 - 18;
  const SKY = [
    ['G05', 227.5, 60.25, 50],
    ['R07', 69.5, 51, 49],
    ['E11', 310, 8, 36.5],
    ['J02', 140, 22, 41],
  ];
  const table = (header, delimiter, row = (...cells) => [TIME, ...cells]) =>
    lines(
      header,
      SKY.map((cells, at) => row(...cells, at).slice(0, row.length === 0 ? 5 : undefined)),
      delimiter,
    );
  const numbered = (systems, numbers) => (_, az, el, cn0, at) => [TIME, systems[at], numbers[at], az, el, cn0];

  async function read(text) {
    const skies = [];
    await readInto(source(text), { skyTable: (sky) => skies.push(sky) }, new Warnings());
    return skies[0];
  }

  it.each([
    ['units after blanks', table('time satellite azimuth (deg) elevation [deg] C/N0 (dB-Hz)', ' ')],
    ['bare units after blanks', table('time satellite azimuth deg elevation ° cn0 dBHz', ' ')],
    ['NumPy’s header', table('# time satellite azimuth elevation cn0', ' ')],
    ['NumPy’s header over commas', table('# time satellite azimuth elevation cn0', ',')],
    ['MATLAB’s header', table('%time\tsatellite\tazimuth\televation\tcn0', '\t')],
    ['a wrapped heading', table('time,satellite,"Azimuth\n(°)",elevation,cn0', ',')],
    [
      'a comment that names the columns',
      table('# Has time satellite azimuth elevation\ntime,satellite,az,el,SNR (dB)', ','),
    ],
    ['the usual convention', table('time;satellite;Azimuth (deg, clockwise from north);Elevation (0-90°);snr', ';')],
    [
      'radians',
      table('time,satellite,az_rad,El [rad],cn0', ',', (name, az, el, cn0) => [
        TIME,
        name,
        radians(az),
        radians(el),
        cn0,
      ]),
    ],
    [
      'a row of units',
      table('time,satellite,az,el,cn0\n,,rad,gon,dB-Hz', ',', (name, az, el, cn0) => [
        TIME,
        name,
        radians(az),
        el / 0.9,
        cn0,
      ]),
    ],
    [
      'zenith angles',
      table('time,satellite,azimuth,zenith_angle,cn0', ',', (name, az, el, cn0) => [TIME, name, az, 90 - el, cn0]),
    ],
    [
      'a blank inside the time',
      table('time satellite az el cn0', ' ', (name, az, el, cn0) => [TIME.replace('T', ' '), name, az, el, cn0]),
    ],
    [
      'Unix time',
      table('unix_time_ms,satellite,az,el,cn0', ',', (name, az, el, cn0) => [UNIX_S * 1000, name, az, el, cn0]),
    ],
    [
      'a system and a number',
      table('time,system,prn,az,el,cn0', ',', numbered(['GPS', 'Glonass', 'GAL', 'J'], [5, 71, '11.0', 194])),
    ],
    ['Android’s codes', table('time,ConstellationType,Svid,az,el,cn0', ',', numbered([1, 3, 6, 4], [5, 7, 11, 194]))],
    ['u-blox’s codes', table('time,gnssId,svId,az,el,cno', ',', numbered([0, 6, 2, 5], [5, 7, 11, 2]))],
  ])('is read with %s', async (_, text) => {
    const { names, rows } = await read(text);
    const values = names.map((name, at) => [name, rows.azimuthDeg[at], rows.elevationDeg[at], rows.cn0DbHz[at]]);
    expect(values).toEqual(SKY.map(([name, ...numbers]) => [name, ...numbers.map((it) => expect.closeTo(it, 9))]));
    expect(new Set(rows.gpsSeconds.map(formatGpsTime))).toEqual(new Set([TIME]));
  });

  it.each([
    [table('time,satellite,azimuth (from south),elevation,cn0', ','), /:1: the heading "azimuth \(from south\)" names/],
    [table('time,satellite,azimuth,elevation (%),cn0', ','), /:1: the heading "elevation \(%\)" names/],
    [table('# Azimuth: 0 = South\ntime,satellite,azimuth,elevation,cn0', ','), /:1: this line says "0 = South"/],
    [table('time satellite azimuth angle elevation cn0', ' '), /:2: the row has 5 cells, and the table 6 columns/],
    [table('time,satellite,az,el,cn0', ',').replace('69.5,51,', ''), /:3: the row has 3 cells, and the table 5/],
    [
      table('time,satellite,az,el,cn0', ',', (name, az, el, cn0) => [TIME, name, radians(az), el, cn0]),
      /no azimuth is above 6.3/,
    ],
  ])('is refused where it would be misread (%#)', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });

  it.each([',', ';', '\t'])('reads a row of %j that leaves out its C/N0, and says so', async (delimiter) => {
    const header = ['time (UTC)', 'satellite', 'az', 'el', 'cn0'].join(delimiter);
    const { rows, notes } = await read(table(header, delimiter).replace(`${delimiter}49`, ''));
    expect(rows.cn0DbHz.slice(0, 3)).toEqual([50, Number.NaN, 36.5]);
    expect(notes).toEqual([{ code: 'short-rows', message: expect.stringContaining(':3: this row has fewer') }]);
  });

  it('says which columns it passes over, and how it takes negative azimuths', async () => {
    const { rows, notes } = await read(table('time,satellite,az,el,snr (linear)', ',').replace('310', '-50'));
    expect([rows.cn0DbHz[0], rows.azimuthDeg[2]]).toEqual([Number.NaN, 310]);
    expect(notes.map(({ code }) => code)).toEqual(['column-passed-over', 'sky-reading']);
  });

  it('hands on the residual that knows no truth, and no other', async () => {
    const withColumn = (heading) => read(table(`time,satellite,az,el,${heading}`, ','));
    expect((await withColumn('postfit_m')).rows.postfitM).toEqual([50, 49, 36.5, 41]);
    expect((await withColumn('residual_m')).rows.postfitM).toBeUndefined();
  });

  it.each([
    [
      '# \n# Header Description:\n# \n# Status,UnixTimeMillis,Svid,Cn0DbHz,AzimuthDegrees,ElevationDegrees\n',
      /GnssLogger.*RINEX and NMEA/,
    ],
    ['\x10\x00\xb5\x62\x02\x15\x50\x00', /convbin -r ubx -os/],
  ])('is not what a raw log is taken for (%#)', async (text, advice) => {
    const log = { name: 'log', bytes: Buffer.from(text, 'latin1') };
    await expect(readInto(log, { skyTable() {} }, new Warnings())).rejects.toThrow(advice);
  });
});

describe('a horizon', () => {
  const POINTS = [
    [0, 10],
    [90, 30],
    [180, 5],
    [270, 20],
  ];
  const horizon = (header, delimiter, row = (az, el) => [az, el]) =>
    lines(
      header,
      POINTS.map(([az, el], at) => row(az, el, at)),
      delimiter,
    );

  it.each([
    [
      'NumPy’s form',
      horizon('# azimuth_deg elevation_deg', ' ', (az, el) => [az.toExponential(18), el.toExponential(18)]),
    ],
    ['a third column', horizon('# azimuth elevation distance', ' ', (az, el) => [az, el, 12])],
    ['a comment’s order', horizon('# Alt Az', ',', (az, el) => [el, az])],
    ['a comment’s first words', horizon('# elevation azimuth of the roof', ',', (az, el) => [el, az])],
    ['a title that names the columns', horizon('Elevation by azimuth', ',')],
    ['radians', horizon('azimuth_deg,elevation_rad', ',', (az, el) => [az, radians(el)])],
    [
      'remarks in some rows',
      horizon('azimuth,elevation,what', ',', (az, el, at) => (at === 1 ? [az, el, 'tree'] : [az, el])),
    ],
    ['pandas’s index', horizon(',azimuth,elevation', ',', (az, el, at) => [at, az, el])],
    ['another language', horizon('Azimut (Grad);Höhe (Grad)', ';')],
    ['N.I.N.A.’s form', horizon('# Az Alt', ' ')],
    ['only its name to go by', horizon('', ' '), 'garden.hrz'],
  ])('is read as lines with %s', async (_, text, name) => {
    const { shape, points } = await readHorizon(source(text, name));
    expect([shape, points]).toEqual(['lines', POINTS.map(([az, el]) => [az, expect.closeTo(el, 9)])]);
  });

  it.each(['# azimuth and elevation in degrees', '# azimuth elevation of the roof'])(
    'is read as steps under "%s"',
    async (comment) => {
      expect(await readHorizon(source(horizon(comment, ' ')))).toMatchObject({ shape: 'steps', points: POINTS });
    },
  );

  it.each([
    [horizon('Azimuth (°),Elevation (%)', ','), /:1: the heading "Elevation \(%\)"/],
    [horizon('azimuth,elevation (m)', ','), /:1: the heading "elevation \(m\)"/],
    [horizon('azimuth,slope_pct', ','), /:1: the header "azimuth,slope_pct" lacks elevation_deg/],
    [horizon('azimuth_from_south,elevation', ','), /:1: the header .* lacks azimuth_deg/],
    [horizon('Elevation;Richtung', ';'), /:1: the header .* lacks azimuth_deg/],
    [horizon(',elevation_deg', ',', (_, el, at) => [at, el]), /:1: the header ",elevation_deg" lacks azimuth_deg/],
    [horizon('', ',', (_, el, at) => [at, el]), /the first column counts the rows/],
    [horizon('% azimuths run counter-clockwise', ' '), /:1: this line says "counter-clockwise"/],
  ])('is refused where it would be misread (%#)', async (text, message) => {
    await expect(readHorizon(source(text))).rejects.toThrow(message);
  });

  it('in RTKLIB’s form leaves the sky open outside its azimuths, and says so', async () => {
    const profile = await readHorizon(source('% mask\n100 20\n150 35\n200 10\n'));
    const levels = [50, 120, 170, 250].map((azimuthDeg) => new Horizon([], profile).elevationAtDeg(azimuthDeg));
    expect(levels).toEqual([-90, 20, 35, -90]);
    expect(profile.notes[0].message).toMatch(/in steps.*open from its last azimuth, 200°.*For straight lines/);
  });

  it.each([
    ['150,40\n180,42\n210,40\n', '--block 150-210:42'],
    ['340,30\n0,30\n20,30\n', '--block 340-20:30'],
    ['149,0\n150,40\n210,40\n211,0\n', undefined],
  ])('of one building, %j, points to --block if it walls the sky', async (text, advice) => {
    const { notes } = await readHorizon(source(text));
    expect(notes.map(({ message }) => message)).toEqual(advice ? [expect.stringContaining(advice)] : []);
  });
});

it.each([
  ["('G05', 'R07')", 'G05 R07'],
  ["[np.str_('G05'), np.str_('R07')]", 'G05 R07'],
  ["array(['G05', 'R07'], dtype='<U3')", 'G05 R07'],
  ["frozenset({'G05', 'R07'})", 'G05 R07'],
  ['c(""G05"", ""R07"")', 'G05 R07'],
  ['set()', ''],
  ['SAT(1) SAT(2)', 'SAT(1) SAT(2)'],
])('a selection written as %s is %j', async (cell, satellites) => {
  const [{ parts }] = await readSelections(source(`time,method,satellites\n2024-01-10T12:00:00,mine,"${cell}"\n`));
  expect([...parts[0].subsets.values()]).toMatchObject([{ satellites }]);
});
