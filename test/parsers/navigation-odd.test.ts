import { describe, expect, it } from 'vitest';
import { distance, FRIDAY_S, navFile, orbitsOf, positionOf, record } from '../support/navigation.js';
import { headerLine, navHeader } from '../support/rinex.js';
import { glonassNav, gpsNav } from '../support/station.js';

const withoutPlaces = ({ ephemerides }) =>
  ephemerides.map(({ place, ...rest }) =>
    JSON.stringify(rest, (_, it) => (typeof it === 'number' ? it.toPrecision(14) : it)),
  );
const inBody = (change) => (text) => text.replace(/(?<=END OF HEADER\n)[\s\S]*/, change);

const FILES = {
  'RINEX 2 GPS': gpsNav([0], 3),
  'RINEX 2 GLONASS': glonassNav([900]),
  'RINEX 3': navFile(['G01', 'R07', 'E02', 'C21'].map((name) => record(name, { tgd: 1e-8 })).join('')),
  'RINEX 4': navFile(['G01 CNAV', 'R07 FDMA', 'J02 CNV2', 'C21 CNV1'].map((name) => record(name)).join('')),
};
const NUMBER = /[ -]\d\.\d{12}[De][-+]\d\d/g;

describe.each(Object.entries(FILES))('%s reads as clean', (_, clean) => {
  it.each([
    ['decimal commas', (text) => text.replace(/(?<=\d)\.(?=\d)/g, ',')],
    ['a blank line after each line', inBody((body) => body.replaceAll('\n', '\n\n'))],
    ['a blank between all numbers', inBody((body) => body.replace(NUMBER, ' $&'))],
    ['three-digit exponents that widen each field', inBody((body) => body.replace(/([De][-+])(\d\d)/g, '$10$2'))],
    ['one blank too many before each line', inBody((body) => body.replace(/^ {3}/gm, '    '))],
    ['one blank too few before each line', inBody((body) => body.replace(/^ {3}/gm, '  '))],
    ['no blanks before any line', inBody((body) => body.replace(/^ {3,}/gm, ''))],
    ['tabs before each line', inBody((body) => body.replace(/^ {3,}/gm, '\t'))],
    ['single blanks only', inBody((body) => body.replace(/(?<=\S) +/g, ' ').replace(/ 0(?=\d[ -])/g, ' '))],
    ['plus signs', inBody((body) => body.replace(NUMBER, (number) => number.replace(' ', '+')))],
  ])('with %s', async (_, change) => {
    expect(change(clean)).not.toBe(clean);
    const [expected, odd] = await Promise.all([orbitsOf(clean), orbitsOf(change(clean))]);
    expect(expected.ephemerides.length).toBeGreaterThan(2);
    expect([withoutPlaces(odd), odd.ionosphere, odd.codes]).toEqual([withoutPlaces(expected), expected.ionosphere, []]);
  });

  it('but for a warning, without END OF HEADER', async () => {
    const [expected, odd] = await Promise.all([orbitsOf(clean), orbitsOf(clean.replace(/.*END OF HEADER\n/, ''))]);
    expect([withoutPlaces(odd), odd.codes]).toEqual([withoutPlaces(expected), ['header']]);
  });
});

it('a mark for "unknown" in the specification\'s own style costs no ranges where fields are widened', async () => {
  const lines = navFile(record('R07')).trimEnd().split('\n').slice(0, 6);
  const text = [...lines, `${' '.repeat(23)}  .999999999999e+09 1.500000000000e+01`, ''].join('\n');
  const { forRange, codes } = await orbitsOf(text.replace(/(e[-+])(\d\d)/g, '$10$2'));
  expect([forRange('R07')?.isHealthy, codes]).toEqual([true, []]);
});

it("a GLONASS record with an added line of coordinates is dropped, though five lines are a record's due", async () => {
  const lines = glonassNav([900]).split('\n');
  const first = lines.findIndex((line) => line.includes('END OF HEADER')) + 1;
  const { ephemerides, warnings } = await orbitsOf(lines.toSpliced(first + 3, 0, lines[first + 3]).join('\n'));
  expect([ephemerides.length, warnings[0]?.message]).toEqual([23, expect.stringMatching(/R01.*a line too many/)]);
});

describe('a bad value', () => {
  it.each([
    ['runs on into the rest of another', 'R07', (text) => text.replace(/(?<=^R07.{57}).*/, '0e+02')],
    ['is lost from widened lines', 'G01', (text) => text.replace(NUMBER, ' $&').replace(/(?<=^G01.{20}).{21}/, '')],
  ])('that %s gives no other clock', async (_, name, damage) => {
    const { forRange, codes } = await orbitsOf(damage(record(name, { af0: 1e-4, af1: -1e-12 })));
    expect([forRange(name), codes]).toEqual([undefined, ['damaged-record']]);
  });

  it("in a date is warned of only where the record's system is asked for", async () => {
    const text = record('G01') + record('R07').replace(/^(R07 \d{4}) ./, '$1 x');
    expect((await orbitsOf(text)).warnings).toMatchObject([{ message: expect.stringContaining('R07') }]);
    expect((await orbitsOf(text, { systems: ['G'] })).codes).toEqual([]);
  });

  it.each([
    ['G01', { af0: '2.5x0000000000e-04' }, 3],
    ['G01', { af1: '' }, 3],
    ['G01', { af2: 1 }, 3],
    ['R07', { af0: '*******************' }, 3],
  ])("in %s's clock, %j, costs the ranges and not the directions", async (name, changes, line) => {
    const [clean, odd] = await Promise.all([orbitsOf(record(name)), orbitsOf(record(name, changes))]);
    expect(positionOf(odd.nearest(name), FRIDAY_S)).toEqual(positionOf(clean.nearest(name), FRIDAY_S));
    expect(odd.forRange(name)).toBeUndefined();
    expect(odd.warnings).toMatchObject([{ code: 'damaged-record', first: `test.rnx:${line}` }]);
  });

  it.each([
    ['G01', { tgd: 0.01 }],
    ['E02', { bgdB: '. 000000000000e+00' }],
  ])("in %s's delays, %j, costs the ranges with a note, as only positions need it", async (name, changes) => {
    const { nearest, forRange, codes, notes } = await orbitsOf(record(name, changes));
    expect([nearest(name).isHealthy, forRange(name), codes]).toEqual([true, undefined, []]);
    expect(notes).toEqual([{ code: 'damaged-delay', message: expect.stringContaining('test.rnx:9') }]);
  });

  it.each([{ af2: '' }, { accuracy: 'x' }, { week: '?' }, { fit: 'x' }, { sent: '' }])(
    'that nothing needs, %j, costs nothing',
    async (changes) => {
      const { forRange, codes } = await orbitsOf(record('G01', changes));
      expect([forRange('G01').isHealthy, codes]).toEqual([true, []]);
    },
  );

  it.each([
    ['a lost minus sign', (text) => text.replace('    -4.1', '    4.1')],
    ['a lost digit', (text) => text.replace('5.1537', '5.537')],
    ["an added digit in a line's last number", (text) => text.replace('7.000000000000e-01', '7.000000000000e-011')],
    ['a digit lost from the hour', (text) => text.replace('01 00 00 00', '01 0 00 00')],
    ['an exponent cut short', (text) => text.replace('5.153700000000e+03', '5.153700000000e+0')],
    ['a number cut to its mantissa', (text) => text.replace('7.000000000000e-01', '7.000000000000')],
  ])('is never guessed after %s', async (_, damage) => {
    const { source, codes } = await orbitsOf(damage(record('G01')) + record('G02'));
    expect([source.satellites, codes]).toEqual([[2], ['damaged-record']]);
  });

  it('is reported with every satellite it concerns, of the systems asked for', async () => {
    const text = ['C21', 'G01', 'G05'].map((name) => record(name, { e: 'x' })).join('');
    expect((await orbitsOf(text)).warnings).toMatchObject([
      { count: 3, message: expect.stringMatching(/G01.*G05.*C21/) },
    ]);
    const [warning] = (await orbitsOf(text, { systems: ['G'] })).warnings;
    expect([warning.count, warning.first, warning.message.includes('C21')]).toEqual([2, 'test.rnx:13', false]);
  });
});

describe('a row of blank fields', () => {
  const BLANK_ISCS = { iscCA: '', iscL2C: '', iscL5I: '', iscL5Q: '', tgd: 3e-9 };

  it.each([
    ['J02 CNAV', { ...BLANK_ISCS, flags: 0 }, { tgd: 3e-9 }],
    ['J02 CNV2', { ...BLANK_ISCS, iscL1Cd: 1e-9, iscL1Cp: '' }, { tgd: 3e-9, iscL1Cd: 1e-9 }],
    ['J02 CNV2', { ...BLANK_ISCS, iscL1Cd: '', iscL1Cp: '', _: '' }, { tgd: 3e-9 }],
    [
      'J02 CNV2',
      { iscL2C: 2e-9, iscL1Cd: '', iscL1Cp: '', _: '' },
      { tgd: 0, iscL1CA: 0, iscL2C: 2e-9, iscL5I5: 0, iscL5Q5: 0 },
    ],
    ['R07 FDMA', { status: '', dTau: '', healthFlags: '', _: '' }, {}],
  ])('is a row of %s', async (heading, changes, delaysS) => {
    const { ephemerides, codes } = await orbitsOf(record(heading, changes) + record('G01 LNAV'));
    expect([ephemerides.length, ephemerides[0].delaysS, codes]).toEqual([2, delaysS, []]);
  });

  it('does not stand in for a line of the orbit', async () => {
    const { source, codes } = await orbitsOf(record('G01').split('\n').with(3, '').join('\n'));
    expect([source.satellites, codes]).toEqual([[], ['damaged-record']]);
  });
});

describe('values are judged by what they mean', () => {
  it.each(['M0', 'omega', 'Omega0', 'i0'])('%s past a full turn is the same angle', async (field) => {
    const positionWith = async (turns) =>
      positionOf((await orbitsOf(record('G01', { [field]: 0.96 + 2 * Math.PI * turns }))).nearest('G01'), FRIDAY_S);
    for (const turns of [1, -2, 40])
      expect(distance(await positionWith(turns), await positionWith(0))).toBeLessThan(0.01);
  });

  it("RINEX 2's numbers 93 to 97 are QZSS", async () => {
    const text = gpsNav([0], 3)
      .replace(/^ 1 12/m, '93 12')
      .replace(/^ 2 12/m, '97 12');
    expect((await orbitsOf(text)).source.satellites).toEqual([3, 401, 405]);
  });

  it.each(['    15', '', '   abc', '   -18'])('LEAP SECONDS of "%s" gives way to the table', async (stated) => {
    const text = record('R07').replace('2021', '2026');
    const [ephemeris] = (await orbitsOf(text, { extra: headerLine(stated, 'LEAP SECONDS') })).ephemerides;
    expect(ephemeris.toeGpsSeconds % 900).toBe(18);
  });
});

describe('health beyond the main field', () => {
  it.each([
    ['E02', { accuracy: -1 }, false],
    ['E02 FNAV', { accuracy: 255 }, false],
    ['E02', { accuracy: 0 }, true],
    ['G01', { accuracy: 4096 }, true],
    ...['G01', 'C21', 'J02', 'I04'].map((name) => [name, { accuracy: 8192 }, false]),
    ['I04', { accuracy: 9999.9 }, true],
    ['G01 CNAV', { ura: 15 }, false],
    ['J02 CNV2', { ura: -16 }, false],
    ['G01 CNAV', { ura: -15, flags: 3 }, true],
    ['G01 CNAV', { flags: 4 }, false],
    ['C21 CNV1', { integrity: 1 }, true],
    ['C21 CNV1', { integrity: 2 }, false],
    ['C21 CNV2', { integrity: 32 }, false],
    ['C21 CNV3', { integrity: 4 }, false],
    ['C21 CNV3', { health: 1 }, false],
    ...[0, 1, 3, '', ' .999999999999e+09'].map((healthFlags) => ['R07', { status: 183, healthFlags }, true]),
    ...[2, 4, 7].map((healthFlags) => ['R07', { status: 183, healthFlags }, false]),
    ['R07', { status: '', healthFlags: 7 }, false],
    ['R07', { status: 55, healthFlags: 7 }, true],
    ['R07', { health: 1, status: 183, healthFlags: 3 }, false],
  ])('%s with %j is healthy: %s', async (heading, changes, isHealthy) => {
    const { ephemerides, codes } = await orbitsOf(record(heading, changes));
    expect([ephemerides[0].isHealthy, codes]).toEqual([isHealthy, []]);
  });
});

describe('ionosphere coefficients', () => {
  const alpha = [1.1176e-8, -7.4506e-9, -5.9605e-8, 1.1921e-7];
  const beta = [116_740, -229_380, -131_070, 1_048_600];
  const ALPHA = '  1.1176D-08 -7.4506D-09 -5.9605D-08  1.1921D-07';
  const BETA = '  1.1674D+05 -2.2938D+05 -1.3107D+05  1.0486D+06';
  const corr = (type, numbers, mark = '') => headerLine(`${type} ${numbers}${mark}`, 'IONOSPHERIC CORR');
  const ion = (heading, values) =>
    `> ION ${heading}\n${record('G01', { hour: 1 })
      .slice(3, 23)
      .padStart(
        23,
      )}${values.map((value, i) => (i % 4 === 3 ? '\n    ' : '') + value.toFixed(16).slice(0, 18).padStart(19)).join('')}\n`;

  it("come from RINEX 2's header, as the file's system's", async () => {
    const lines = headerLine(`  ${ALPHA}`, 'ION ALPHA') + headerLine(`  ${BETA}`, 'ION BETA');
    expect((await orbitsOf(navHeader('2.11', 'N', lines))).ionosphere).toEqual([{ system: 'G', alpha, beta }]);
    expect((await orbitsOf(navHeader('2.12', 'J', lines))).ionosphere).toEqual([{ system: 'J', alpha, beta }]);
  });

  it("come from RINEX 3's header, each once, dated by the file's records", async () => {
    const other = ALPHA.replace('1.1176', '2.0000');
    const extra = [
      corr('BDSA', ALPHA, ' A 01') + corr('BDSA', other, ' C 02') + corr('BDSA', ALPHA, ' A 03'),
      corr('BDSB', BETA, ' A 01') + corr('BDSB', BETA, ' C 02') + corr('BDSB', BETA, ' A 03'),
      corr('GAL ', '  2.8250e+01  7.8125e-03  1.0071e-02'),
      corr('GPSB', '      116740     -229380     -131070     1048600') + corr('GPSA', ALPHA),
      corr('QZSA', '  0.0000E+00'.repeat(4)) + corr('QZSB', '  0.0000E+00'.repeat(4)),
    ].join('');
    const { ionosphere, notes } = await orbitsOf([-2, 2, 4].map((hour) => record('G01', { hour })).join(''), { extra });
    const fileMiddleS = FRIDAY_S + 7200;
    expect(ionosphere).toEqual([
      { system: 'G', alpha, beta, fileMiddleS },
      { system: 'C', alpha, beta, fileMiddleS },
      { system: 'C', alpha: alpha.with(0, 2e-8), beta, fileMiddleS },
    ]);
    expect(notes).toEqual([]);
  });

  it("come from RINEX 4's records of this model, with their times", async () => {
    const values = [...alpha, ...beta];
    const text = [
      ...['G05 LNAV', 'C05 D1D2', 'J02 CNVX WIDE', 'I03 LNAV'].map((heading) => ion(heading, values)),
      ...['C30 CNVX', 'E01 IFNV', 'J02 LNAV JAPN', 'I10 L1NV KLOB'].map((heading) => ion(heading, values)),
      ion('J02 LNAV', [...values, 1]),
    ].join('');
    const { ionosphere, codes } = await orbitsOf(text);
    expect(codes).toEqual([]);
    expect(ionosphere).toEqual(
      [...'GCJI'].map((system) => ({ system, alpha, beta, gpsSeconds: FRIDAY_S + 3600 + (system === 'C' ? 14 : 0) })),
    );
  });

  it.each([
    ['a garbled number', corr('GPSA', ALPHA.replace('7.45', '7x45')) + corr('GPSB', BETA)],
    ['an impossible number', corr('GPSA', ALPHA.replace('D-08', 'D-03')) + corr('GPSB', BETA)],
    ['a cut number', corr('GPSA', ALPHA) + corr('GPSB', BETA.slice(0, -1))],
    ['no betas', corr('GPSA', ALPHA)],
  ])('with %s are not used, and a note says so', async (_, extra) => {
    const { ionosphere, notes, codes, source } = await orbitsOf(record('G01'), { extra });
    expect([ionosphere, codes, source.satellites]).toEqual([[], [], [1]]);
    expect(notes).toMatchObject([{ code: 'damaged-ionosphere', message: expect.stringContaining('test.rnx:2') }]);
  });
});
