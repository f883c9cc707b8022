import { gzipSync } from 'node:zlib';
import { afterEach, describe, expect, it } from 'vitest';
import { satelliteName } from '../../parsers/gnss/satellites.js';
import { LIMITS } from '../../parsers/limits.js';
import { SAMPLE_DAY_S, steps } from '../../scripts/sample/day.js';
import {
  ALMANAC,
  earthFixedM,
  GPS,
  QZSS_RECORD,
  readOrbits,
  semText,
  sp3Text,
  yumaText,
} from '../support/orbit-files.js';
import { dataPath, hasPublicData } from '../support/public-data.js';
import { zip } from '../support/zip.js';

const FEW = { satellites: GPS.slice(0, 3), timesS: steps(0, 3, 900) };
const SP3 = sp3Text(FEW);
const THREE = ALMANAC.slice(0, 3);

async function read(content) {
  const { precise, almanacs, warnings } = await readOrbits(content);
  const samples = precise.flatMap((file) => file.samples).map(({ line, ...sample }) => sample);
  const records = almanacs.flatMap((file) => file.records);
  return { samples, records, items: [...samples, ...records], warnings: warnings.list() };
}

const namesOf = (items) => items.map(({ satellite }) => satelliteName(satellite));
const onSecondG02 = (change) => (row, timeS) =>
  row.name === 'G02' && timeS === 900 ? { ...row, ...change(row) } : row;

describe('SP3', () => {
  it.each(['a', 'c', 'd'])('version %s gives metres, seconds and GPS time', async (version) => {
    const { samples, warnings } = await read(sp3Text({ ...FEW, version }));
    expect([samples.length, warnings]).toEqual([9, []]);
    expect(samples[4]).toMatchObject({
      satellite: 2,
      gpsSeconds: SAMPLE_DAY_S + 900,
      positionM: earthFixedM(GPS[1], 900).map((lengthM) => expect.closeTo(lengthM, 2)),
      clockS: expect.closeTo(GPS[1].clockS(900), 11),
    });
  });

  it.each([
    ['UTC', -15],
    ['GLO', -15],
    ['TAI', 19],
    ['BDT', -14],
    ['GAL', 0],
    ['QZS', 0],
  ])('in %s is brought to GPS time', async (timeSystem, aheadS) => {
    expect(await read(sp3Text({ ...FEW, timeSystem, aheadS }))).toEqual(await read(SP3));
  });

  it('in an unknown time system is refused', async () => {
    await expect(read(sp3Text({ ...FEW, timeSystem: 'TDB' }))).rejects.toThrow(/orbits0:4: .*"TDB".*one of GPS/);
  });

  it('may list more than 99 satellites, and low-orbit and SBAS ones are passed over', async () => {
    const names = [...'GRECLS'].flatMap((letter) => steps(11, 30, 1).map((number) => letter + number));
    const satellites = names.map((name) => Object.assign(Object.create(GPS[0]), { name }));
    const { samples, warnings } = await read(sp3Text({ satellites, timesS: [0], version: 'd' }));
    expect([namesOf(samples), warnings]).toEqual([names.slice(0, 120), []]);
  });

  it('takes zeros and nines for what is unknown, without a warning', async () => {
    const zero = await read(sp3Text({ ...FEW, alter: onSecondG02(() => ({ values: [0, 0, 0, 999999.999999] })) }));
    expect([zero.samples.length, zero.warnings]).toEqual([8, []]);
    const alter = onSecondG02(({ values }) => ({ values: values.with(3, 999999.999999) }));
    const noClock = await read(sp3Text({ ...FEW, alter }));
    expect([noClock.samples[4].clockS, noClock.warnings]).toEqual([Number.NaN, []]);
  });

  it('keeps the flags for a clock jump, a manoeuvre and a prediction', async () => {
    const { samples } = await read(sp3Text({ ...FEW, alter: onSecondG02(() => ({ flags: 'E   MP' })) }));
    expect(samples[4]).toMatchObject({ hasClockJumped: true, hasManoeuvred: true, isPredicted: true });
    expect(samples[3]).toMatchObject({ hasClockJumped: false, hasManoeuvred: false, isPredicted: false });
  });

  it.each([
    ['a cut number', (text) => text.replace(/(PG02.{38}).*/, '$1'), 8, /orbits0:9 .*G02 is cut off/],
    ['a lost epoch line', (text) => text.replace(/\*.* 15 .*\n/, ''), 6, /orbits0:11 .*G01 comes twice/],
    ['a date that is none', (text) => text.replace('4 20  0 15', '4 31  0 15'), 6, /orbits0:11 .*no valid time/],
    ['a cut file', (text) => text.slice(0, text.lastIndexOf('PG03')), 8, /orbits0:17 .*cut off/],
  ])('with %s loses only that, and says where', async (_, damage, count, message) => {
    const { samples, warnings } = await read(damage(SP3));
    expect(samples).toHaveLength(count);
    expect((await read(SP3)).samples).toEqual(expect.arrayContaining(samples));
    expect(`${warnings[0].first} ${warnings[0].message}`).toMatch(message);
  });
});

describe.each([
  ['YUMA', yumaText],
  ['SEM', semText],
])('a %s almanac', (_, write) => {
  it.each([
    ['GLONASS', 5050.5, 1.13],
    ['BeiDou', 5282.6, 0.96],
    ['Galileo', 5440.6, 0.98],
  ])('of %s is refused, or left out beside GPS', async (system, sqrtAxis, inclinationRad) => {
    const foreign = THREE.map((record) => ({ ...record, prn: record.prn + 37, sqrtAxis, inclinationRad }));
    await expect(read(write(foreign))).rejects.toThrow(`not GPS's, but of the size of ${system}'s`);
    const { almanacs, warnings } = await readOrbits(write([...THREE, ...foreign]));
    expect([almanacs[0].records.length, warnings.list()]).toMatchObject([3, [{ code: 'impossible-orbit', count: 3 }]]);
  });

  it('gives radians and the whole inclination', async () => {
    const { records, warnings } = await read(write(THREE));
    const near = (value) => expect.closeTo(value, 8);
    expect([namesOf(records), warnings]).toEqual([['G01', 'G02', 'G03'], []]);
    expect(records[2]).toMatchObject({
      week: 660,
      toaSecondOfWeek: 432_000,
      eccentricity: near(THREE[2].eccentricity),
      i0Rad: near(THREE[2].inclinationRad),
      omegaDotRadPerS: expect.closeTo(-8e-9, 15),
      sqrtASqrtM: near(THREE[2].sqrtAxis),
      omega0Rad: near(THREE[2].nodeRad),
      omegaRad: near(THREE[2].perigeeRad),
      m0Rad: near(THREE[2].anomalyRad),
    });
  });

  it('numbers QZSS from 193, and reads health', async () => {
    const { records } = await read(write([{ ...THREE[0], health: 63 }, THREE[1], { ...QZSS_RECORD, health: 1 }]));
    expect([namesOf(records), records.map(({ isHealthy }) => isHealthy)]).toEqual([
      ['G01', 'G02', 'J02'],
      [false, true, true],
    ]);
  });

  it('loses only a record that is impossible, and says which', async () => {
    const { records, warnings } = await read(write(THREE.with(1, { ...THREE[1], sqrtAxis: 515.36 })));
    expect(namesOf(records)).toEqual(['G01', 'G03']);
    expect(warnings).toMatchObject([
      { first: expect.stringMatching(/:1[36]$/), message: expect.stringMatching(/axis of G02/) },
    ]);
  });

  it('points out a number that has lost a digit, where all others keep one layout', async () => {
    const { records, warnings } = await read(write().replace('2.8000', '2.000'));
    expect([records.length, warnings]).toMatchObject([24, [{ message: expect.stringMatching(/^"2.0+E-03" .* G02/) }]]);
  });

  it('with no usable record is refused, with the first cause', async () => {
    await expect(read(write([{ ...THREE[0], prn: 77 }]))).rejects.toThrow(/no usable.*line \d+: its number/);
  });
});

describe.each([
  ['SP3', SP3],
  ['YUMA', yumaText(THREE)],
  ['SEM', semText(THREE)],
])('%s', (_, text) => {
  const { navigationRecords } = LIMITS;
  afterEach(() => Object.assign(LIMITS, { navigationRecords }));

  it.each([
    ['gzip', gzipSync(text)],
    ['gzip in zip', zip({ 'a.gz': gzipSync(text) })],
    ['CR LF and a byte-order mark', `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['no last line end', text.trimEnd()],
  ])('reads the same with %s', async (_, content) => {
    expect(await read(content)).toEqual(await read(text));
  });

  it('may be two files end to end', async () => {
    const { items } = await read(text);
    expect(await read(text + text)).toMatchObject({ items: [...items, ...items], warnings: [] });
  });

  it('has a limit', async () => {
    Object.assign(LIMITS, { navigationRecords: 2 });
    await expect(read(text)).rejects.toThrow(/orbits0:\d+: .*limit of 2/);
  });
});

it.skipIf(!hasPublicData).each([
  ['precise/emr08874.sp3', 25],
  ['precise/NGA0OPSRAP_20251850000_01D_15M_ORB.SP3.gz', 32],
  ['iisc-2026/COD0MGXFIN_20260150000_01D_05M_ORB.SP3.gz', 122],
  ['almanacs/yuma.txt', 31],
  ['almanacs/current.al3', 31],
  ['almanacs/q2019034.alm', 4],
])('the public file %s has %i satellites, and no fault', async (file, count) => {
  const { items, warnings } = await read(dataPath(file));
  expect([new Set(namesOf(items)).size, warnings]).toEqual([count, []]);
});
