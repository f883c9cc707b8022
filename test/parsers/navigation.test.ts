import { describe, expect, it } from 'vitest';
import { formatGpsTime, satelliteName } from '../../parsers/index.js';
import { GLONASS_VALUES, headerLine, keplerValues, navHeader, navRecord, readContent } from '../support/rinex.js';

const MIXED = 'N: GNSS NAV DATA    M: MIXED';
const FRIDAY = '2021-01-01T00:00:00';
const kepler = (name, changes, time = FRIDAY) => navRecord(name, time, keplerValues(changes));
const readRecords = (text, version = '3.04', extra = '') => readContent(navHeader(version, MIXED, extra) + text);
const only = async (...args) => {
  const { ephemerides, codes } = await readRecords(...args);
  expect([ephemerides.length, codes]).toEqual([1, []]);
  return ephemerides[0];
};
const namesOf = ({ ephemerides }) => ephemerides.map(({ satellite }) => satelliteName(satellite));

describe('numbers', () => {
  it.each([
    '-1.250000000000D-01',
    '-1.250000000000d-01',
    '-0.125000000000E+00',
    '-.1250000000000e+00',
    '-1.25000000000E-001',
    '-0.125',
  ])('reads %s, touching its neighbour', async (text) => {
    expect(await only(kepler('G01', { 6: -4e-9, 7: text }))).toMatchObject({ deltaNRadPerS: -4e-9, m0Rad: -0.125 });
  });

  it.each(['', '1.2500000x0000D-01', '1.25000000000D-0 1', '1.25.00000000D-01', 'NaN'])(
    'drops a record with "%s" in a needed field',
    async (text) => {
      const result = await readRecords(kepler('G01', { 10: text }) + kepler('G02'));
      expect(namesOf(result)).toEqual(['G02']);
      expect(result.warnings).toMatchObject([{ code: 'damaged-record', count: 1, first: 'test.rnx:5' }]);
    },
  );

  it('lets the last line be wholly blank', async () => {
    await only(`${navRecord('G01', FRIDAY, keplerValues().slice(0, 27))}\n`);
  });

  it('lets spare fields be blank, filled or absent', async () => {
    const spares = navRecord('G02', FRIDAY, [...keplerValues({ 21: '', 23: 'spare' }), 9, 9]);
    expect(
      namesOf(await readRecords(kepler('G01') + spares + navRecord('G 3', FRIDAY, keplerValues().slice(0, 28)))),
    ).toEqual(['G01', 'G02', 'G03']);
  });
});

describe('times', () => {
  it.each([
    ['a true toe of 0', 'G01', '2021-01-03T00:00:00', { 12: 0 }, '2021-01-03T00:00:00.000'],
    ['toe in the next week', 'G01', '2021-01-02T23:59:44', { 12: 0 }, '2021-01-03T00:00:00.000'],
    ['toe in the week before', 'G01', '2021-01-03T00:00:00', { 12: 604_784 }, '2021-01-02T23:59:44.000'],
    ['a week modulo 1024', 'G01', FRIDAY, { 22: 90 }, '2021-01-01T00:00:00.000'],
    ['BeiDou time', 'C11', FRIDAY, { 22: 782 }, '2021-01-01T00:00:14.000'],
  ])('places %s', async (_, name, time, changes, toe) => {
    expect(formatGpsTime((await only(kepler(name, changes, time))).toeGpsSeconds)).toBe(toe);
  });

  it.each([
    ['absent', '', []],
    ['0', headerLine('     0', 'LEAP SECONDS'), []],
    ["BeiDou's", headerLine('     4', 'LEAP SECONDS'), [0, 0, 2, 0]],
  ])('turns GLONASS UTC into GPS time when LEAP SECONDS is %s', async (_, extra, fifthLine) => {
    const record = await only(
      navRecord('R01', '2021-01-01T00:15:00', [...GLONASS_VALUES, ...fifthLine]),
      '3.05',
      extra,
    );
    expect(formatGpsTime(record.toeGpsSeconds)).toBe('2021-01-01T00:15:18.000');
    expect(record.positionM).toEqual([25_510_000, 0, 0]);
  });

  it("believes the header's leap seconds past the end of the table", async () => {
    const record = await only(
      navRecord('R01', '2031-01-01T00:15:00', GLONASS_VALUES),
      '3.05',
      headerLine('    19', 'LEAP SECONDS'),
    );
    expect(formatGpsTime(record.toeGpsSeconds)).toBe('2031-01-01T00:15:19.000');
  });
});

describe('health', () => {
  it.each([
    ['G01', 0, true],
    ['G01', 63, false],
    ['E01', 0x30, false],
    ['C11', 1, false],
    ['I02', 2, false],
    ['J02', 0b000001, true],
    ['J04', 0b010000, true],
    ['J02', 0b010001, false],
    ['J02', 0b111111, false],
  ])('%s with health %i is healthy: %s', async (name, health, isHealthy) => {
    expect(await only(kepler(name, { 25: health }))).toMatchObject({ isHealthy });
  });

  it("reads GLONASS's flag", async () => {
    expect(await only(navRecord('R01', FRIDAY, GLONASS_VALUES.with(6, 1)))).toMatchObject({ isHealthy: false });
  });

  it('drops a GLONASS record whose health no satellite could have sent', async () => {
    const result = await readRecords(navRecord('R01', FRIDAY, GLONASS_VALUES.with(6, 14)));
    expect(result).toMatchObject({ ephemerides: [], warnings: [{ code: 'damaged-record', first: 'test.rnx:4' }] });
  });
});

describe('RINEX 4', () => {
  it('uses what gives an orbit, and passes over the rest without a warning', async () => {
    const other = (heading, rows) => `> ${heading}\n${navRecord('   ', FRIDAY, Array(4 * rows - 1).fill(1))}`;
    const text = [
      other('STO G01 LNAV', 2),
      `> EPH G01 LNAV\n${kepler('G01')}`,
      other('EOP G01 CNVX', 3),
      other('ION J02 CNVX WIDE', 3),
      `> EPH G02 CNAV\n${navRecord('G02', FRIDAY, [...keplerValues({ 4: 0.01, 12: 99, 25: 1 }), 0, 0, 0, 0])}`,
      `> EPH R26 L3OC\n${navRecord('R26', FRIDAY, Array(35).fill(1))}`,
      `> EPH S20 SBAS\n${navRecord('S20', FRIDAY, GLONASS_VALUES)}`,
      `> EPH E01 FNAV\n${kepler('E01')}`,
    ].join('');
    const { ephemerides, codes } = await readRecords(text, '4.09');
    expect(codes).toEqual([]);
    expect(ephemerides).toMatchObject([
      { message: 'LNAV', aDotMPerS: 0 },
      { message: 'CNAV', aDotMPerS: 0.01, toeSecondOfWeek: 432_000, isHealthy: true },
      { message: 'FNAV' },
    ]);
  });
});

describe('damage', () => {
  it.each([
    ['inside the Earth', kepler('G01', { 11: 2000 })],
    ['all zeros', kepler('G01', { 11: 0, 12: 0, 16: 0 })],
    ['a hyperbola', kepler('G01', { 9: 1.5 })],
    ['a wild correction', kepler('G01', { 17: 1e9 })],
    ['a GLONASS satellite at rest', navRecord('R01', FRIDAY, GLONASS_VALUES.with(12, 0))],
    ['a GLONASS satellite at the centre', navRecord('R01', FRIDAY, Array(15).fill(0))],
  ])('rejects and counts an orbit that is %s', async (_, record) => {
    const result = await readRecords(record + kepler('G02'));
    expect(namesOf(result)).toEqual(['G02']);
    expect(result.warnings).toMatchObject([{ code: 'impossible-orbit', count: 1, first: 'test.rnx:3' }]);
  });

  it('loses only the record that a line is lost from, or cut off in', async () => {
    const lines = (kepler('G01') + kepler('G02') + kepler('G03')).split(/(?<=\n)/);
    const result = await readRecords(lines.toSpliced(3, 1).join('').slice(0, -200));
    expect(namesOf(result)).toEqual(['G02']);
    expect(result.warnings).toMatchObject([{ code: 'damaged-record', count: 2 }]);
  });
});
