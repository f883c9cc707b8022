import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseGpsTime, WEEK_S } from '../../parsers/gnss/time.js';
import { systemOfTitle } from '../../parsers/orbits/elements.js';
import { analyze, plan, sweep } from '../../src/index.js';
import { gnssSelect, readJson, scratch } from '../support/command.js';
import {
  ELEMENTS_DAY,
  elementSet,
  elementSets,
  ommCsv,
  ommJson,
  ommOf,
  tleLines,
  tleText,
} from '../support/elements.js';
import { checkMutations, MUTATIONS, otherSky } from '../support/mutation.js';
import { ALMANAC, yumaText } from '../support/orbit-files.js';
import { dataPath, expectedRows, hasPublicData } from '../support/public-data.js';
import { apartDeg, named, namesIn, said, withEpochs } from '../support/skies.js';
import { SAMPLE_PATHS, SAMPLE_SITE } from '../support/station.js';

const SETS = elementSets(40);
const OPTIONS = { site: '40,116', maskDeg: -30, intervalS: 7200 };
const planned = (texts, options = {}) =>
  withEpochs(
    plan,
    [texts].flat().map((text, at) => named(`sets${at}`, text)),
    { ...OPTIONS, ...options },
  );
const allNames = ({ epochs }) => [...new Set(epochs.flatMap(namesIn))];

describe('a file of elements', async () => {
  const tle = tleText(SETS);
  const clean = await planned(tle);

  it('gives a plan of its own day, by names whose first word is the system', () => {
    expect(clean.summary).toMatchObject({
      span: { first: `${ELEMENTS_DAY}T00:00:00.000`, epochs: 12 },
      options: { systems: ['TESTSAT'] },
      orbits: [{ system: 'TESTSAT', kind: 'elements', maxAgeHours: 12.01 }],
      warnings: [],
    });
    expect(allNames(clean)).toContain('TESTSAT#40001');
    expect(said(clean.summary, 'ranging-dop').message).toMatch(/modelled.*not of Doppler/);
  });

  const asText = (row) => Object.fromEntries(Object.entries(row).map(([key, value]) => [key, String(value)]));
  it.each([
    ['Windows line ends and blank lines', tle.replaceAll('\n', '\r\n\r\n')],
    ['numbered titles', tle.replace(/^TESTSAT/gm, '0 TESTSAT')],
    ['blanks closed up', tle.replace(/ +/g, ' ')],
    ['no checksums', tle.replace(/^([12].{67})\d$/gm, '$1')],
    ['OMM as JSON', ommJson(SETS)],
    ['OMM as JSON of strings', JSON.stringify(SETS.map(ommOf).map(asText), null, 2)],
    ['OMM as CSV', ommCsv(SETS)],
    ['OMM as quoted CSV', ommCsv(SETS).replace(/[^,\n]+/g, '"$&"')],
    ['OMM with days of the year', ommCsv(SETS).replaceAll(ELEMENTS_DAY, '2024-065')],
  ])('with %s gives the same skies', async (_, text) => {
    const { epochs, warnings } = await planned(text);
    expect(warnings).toEqual([]);
    expect(epochs.map(({ sky }) => sky)).toEqual(clean.epochs.map(({ sky }) => sky));
  });

  it('without titles has the system SAT', async () => {
    const names = allNames(await planned(tle.replace(/^TESTSAT.*\n/gm, '')));
    expect(names).toEqual(allNames(clean).map((name) => name.replace('TESTSAT', 'SAT')));
  });

  it('says when titles of two forms give one system', async () => {
    const { summary } = await planned(tle.replace(/TESTSAT\W*/, 'TESTSAT0'));
    expect(said(summary, 'system-of-titles').message).toMatch(
      /"TESTSAT0.* both give the system TESTSAT.*\(TESTSAT#\d+\)/,
    );
    expect(said(clean.summary, 'system-of-titles')).toBeUndefined();
  });

  it('has numbers past 99,999 as a letter and four digits', async () => {
    const text = tleText([...SETS, ...[100_001, 182_345, 339_999].map((number) => elementSet(number))]);
    expect(text).toMatch(/1 A0001U.*1 J2345U.*1 Z9999U/s);
    const names = allNames(await planned(text, { intervalS: 1800 }));
    expect(names).toEqual(expect.arrayContaining(['TESTSAT#100001', 'TESTSAT#182345', 'TESTSAT#339999']));
  });

  it.each([
    ['STARLINK-11072 [DTC]', 'STARLINK'],
    ['GSAT0234 (GALILEO 34)', 'GSAT'],
    ['O3B FM8', 'O3B'],
    ['E-ST@R-II', 'EST'],
    ['=cmd|calc', 'CMD'],
    ['2024-001', 'SAT'],
  ])('with the title %s is of the system %s', (title, system) => expect(systemOfTitle(title)).toBe(system));
});

describe('sets that cannot serve', () => {
  const odd = (changes) => elementSet(50_000, changes);
  const [title, one, two] = tleLines(odd({}));
  it.each([
    ['bad-checksum', [title, one, two.replace(/\d$/, (digit) => (digit + 1) % 9)].join('\n').replace('13.1', '13.4')],
    ['damaged-record', `${title}\n${one}\n`],
    ['damaged-record', `${title}\n${one}\n${tleLines(elementSet(50_001))[2]}\n`],
    ['impossible-orbit', tleText([odd({ motion: 25 })])],
    ['twin-elements', tleText([{ ...SETS[0], number: 50_000 }])],
    ['decayed-satellite', tleText([odd({ motion: 16.2, drag: 0.01, days: -4 })])],
    ['no-ephemeris', tleText([odd({ days: -40 })])],
  ])('are left out, counted and named: %s', async (code, text) => {
    const result = await planned(tleText(SETS) + text, { intervalS: 1800 });
    expect(result.warnings).toMatchObject([{ code, count: 1, first: expect.stringMatching(/^sets0:12[23]$/) }]);
    expect(result.warnings[0].message).toContain('TESTSAT#50000');
    expect(allNames(result)).toHaveLength(SETS.length);
  });

  it('do not come back once SGP4 has brought them down', async () => {
    const falling = elementSets(30, { motion: 16, drag: 0.005 }).map((set) => ({
      ...set,
      title: 'FALLING',
      number: set.number + 100,
    }));
    const { epochs } = await planned([tleText(falling), tleText(SETS)], { to: '2024-04-01T00:00' });
    const days = epochs.filter((epoch) => namesIn(epoch).join().includes('FALLING')).map(({ time }) => time);
    expect(days.length).toBeGreaterThan(12);
    expect(days.at(-1) < '2024-03-15').toBe(true);
  });

  it('that are weeks old serve with a warning, and older ones not at all', async () => {
    const { warnings } = await planned(tleText(SETS), { date: '2024-03-25' });
    expect(warnings).toMatchObject([
      { code: 'old-elements', count: 40, message: expect.stringMatching(/TESTSAT#40001.*20.5 days/) },
    ]);
    await expect(planned(tleText(SETS), { date: '2024-06-01' })).rejects.toThrow(/No elements of TESTSAT.*maxAgeHours/);
  });

  it('are named when they are all that a file has', async () => {
    const other = JSON.stringify({ ...ommOf(SETS[0]), MEAN_ELEMENT_THEORY: 'DSST' });
    await expect(planned(other)).rejects.toThrow(/no usable elements.*TESTSAT#40001 is not for SGP4.*DSST/);
    await expect(planned(ommJson(SETS).slice(0, -50))).rejects.toThrow(/JSON is cut short/);
    await expect(planned('CCSDS_OMM_VERS = 2.0\n')).rejects.toThrow(/as JSON, CSV or TLE/);
  });
});

it('of several sets of one satellite, the nearest in time serves, and a repeat counts once', async () => {
  const later = SETS.map((set) => ({ ...set, days: 1, anomaly: (set.anomaly + 90) % 360 }));
  const span = { from: `${ELEMENTS_DAY}T20:00`, to: '2024-03-06T04:00', intervalS: 600 };
  const skies = async (...texts) => (await planned(texts, span)).epochs.map(({ sky }) => sky);
  const [early, late, both] = [
    await skies(tleText(SETS)),
    await skies(tleText(later)),
    await skies(tleText(later), tleText(SETS)),
  ];
  expect(both).toEqual([...early.slice(0, 25), ...late.slice(25)]);
  const twice = await planned([tleText(SETS), ommJson(SETS)], span);
  expect(twice.warnings).toMatchObject([{ code: 'twin-elements', count: 40 }]);
  expect(twice.epochs.map(({ sky }) => sky)).toEqual(early);
});

describe('beside other satellites', () => {
  const others = elementSets(30).map((set) => ({ ...set, title: 'O3B FM', number: set.number + 500, motion: 5 }));
  const texts = [tleText(SETS), ommCsv(others)];

  it('systems and satellites are chosen by their names, in any case', async () => {
    const result = await planned(texts, { systems: 'o3b', exclude: 'o3b#40501' });
    expect(allNames(result).sort()).toEqual(others.map(({ number }) => `O3B#${number}`));
    const excluded = result.epochs.flatMap(({ sky }) => sky).filter(({ status }) => status === 'excluded');
    expect([...new Set(namesIn({ sky: excluded }))]).toEqual(['O3B#40501']);
    await expect(planned(texts, { systems: 'IRIDIUM' })).rejects.toThrow(/have orbits: O3B, TESTSAT/);
    await expect(planned(texts, { exclude: 'testsat-2' })).rejects.toThrow(/such as TESTSAT#40002/);
  });

  it('a sweep sets systems against each other', async () => {
    const options = { ...OPTIONS, subsets: 4, methods: ['all-in-view'], systemSets: ['O3B', 'O3B,TESTSAT'] };
    const { rows } = await sweep(
      texts.map((text, at) => named(`sets${at}`, text)),
      options,
    );
    const [alone, both] = [await planned(texts, { systems: 'O3B' }), await planned(texts)];
    expect(rows.map(({ systems, mean }) => [systems, mean])).toEqual([
      ['O3B', alone.summary.methods[0].mean],
      ['O3B TESTSAT', both.summary.methods[0].mean],
    ]);
  });

  it('a GNSS satellite that has elements too counts once', async () => {
    // The almanac is for Friday at 00:00 GPS time, and its nodes are longitudes at the start of the week.
    const days = 2.5 - 18 / 86_400;
    const siderealDeg = 343.73 + 360.9856 * days;
    const nodeDeg = (nodeRad) => ((nodeRad - 7.2921151467e-5 * 5 * 86_400) * 180) / Math.PI + siderealDeg;
    const turn = (degrees) => ((degrees % 360) + 360) % 360;
    const copies = ALMANAC.slice(0, 3).map((record, at) =>
      elementSet(30_001 + at, {
        title: 'NAVSTAR',
        days,
        inclination: (record.inclinationRad * 180) / Math.PI,
        node: turn(nodeDeg(record.nodeRad) + (at === 2 ? 5 : 0)),
        eccentricity: record.eccentricity,
        perigee: turn((record.perigeeRad * 180) / Math.PI),
        anomaly: turn((record.anomalyRad * 180) / Math.PI),
        motion: (86_400 * Math.sqrt(3.986005e14)) / record.sqrtAxis ** 3 / (2 * Math.PI),
      }),
    );
    const almanac = yumaText(ALMANAC, Math.floor(parseGpsTime(ELEMENTS_DAY) / WEEK_S) % 1024);
    const { warnings } = await planned([almanac, tleText(copies)], { date: '2024-03-08' });
    const message = expect.stringContaining('NAVSTAR#30001 (as G01), NAVSTAR#30002 (as G02).');
    expect(warnings).toMatchObject([{ code: 'twin-elements', count: 2, message }]);
  });

  it('elements change nothing in an analysis of observations', async () => {
    const options = { to: '00:03', site: SAMPLE_SITE, position: false };
    const beside = await analyze([...SAMPLE_PATHS, named('sets', texts[0])], options);
    expect(beside.warnings).toMatchObject([
      { code: 'skipped-file', message: expect.stringMatching(/only for a plan/) },
    ]);
    expect({ ...beside, warnings: [] }).toEqual(await analyze(SAMPLE_PATHS, options));
  });
});

it('the built command loads SGP4, and its sky.csv reads back', async () => {
  const path = scratch();
  writeFileSync(path('sets.tle'), tleText(elementSets(200)));
  const flags = ['--site', '40,116', '--to', '00:05', '--subset', '4', '--no-report', '--out', path('out')];
  expect((await gnssSelect('plan', path('sets.tle'), ...flags)).code).toBe(0);
  const summary = readJson(path('out/summary.json'));
  const again = await analyze(path('out/sky.csv'), { subset: 4 });
  expect(again.options.systems).toEqual(['TESTSAT']);
  expect(again.methods[1].mean).toBeCloseTo(summary.methods[1].mean, 4);
});

const FEW = elementSets(16, { motion: 3 });
it.each([
  // Only a TLE's title has no checksum.
  ['TLE', tleText(FEW), (clean, damaged) => clean.match(/^[12] .*/gm).every((line) => damaged.includes(line))],
  // OMM has none at all, so one number can turn into another unseen.
  ['OMM as JSON', ommJson(FEW), () => true],
  ['OMM as CSV', ommCsv(FEW), () => true],
])('damaged %s gives the clean directions, a warning or a refusal', async (name, content, isUnseeable) => {
  const read = async (bytes) => {
    const { warnings, epochs } = await planned(bytes.toString('latin1'), { date: ELEMENTS_DAY, intervalS: 43_200 });
    return { warnings, epochs };
  };
  const difference = (clean, { epochs }) => otherSky(clean.epochs, epochs, { mayLoseSatellites: true });
  const counts = await checkMutations({ content, read, difference, isUnseeable });
  expect(counts.warned + counts.refused).toBeGreaterThan(0.4 * MUTATIONS);
  expect(counts.excused).toBeLessThan((name === 'TLE' ? 0.15 : 0.3) * MUTATIONS);
});

describe.skipIf(!hasPublicData)('public elements', () => {
  it("give Skyfield's Starlink sky", async () => {
    const expected = Object.entries(
      expectedRows('starlink.sky.csv.gz').reduce((byTime, row) => {
        byTime[row.time] = [...(byTime[row.time] ?? []), row];
        return byTime;
      }, {}),
    );
    const options = { site: '40,116,0', date: '2026-04-27', intervalS: 21_600 };
    const { epochs } = await withEpochs(plan, dataPath('leo', 'starlink.tle.gz'), options);
    expect(expected).toHaveLength(4);
    for (const [time, rows] of expected) {
      const sky = new Map(epochs.find((epoch) => epoch.time === time).sky.map((seen) => [seen.satellite, seen]));
      const high = rows.filter((row) => row.elevation_deg > 0.01);
      expect(Math.abs(sky.size - rows.length)).toBeLessThan(2);
      const errorsDeg = high.map((row) =>
        apartDeg(sky.get(`STARLINK#${row.catalogue_number}`), {
          azimuthDeg: row.azimuth_deg,
          elevationDeg: row.elevation_deg,
        }),
      );
      // Most of what is left is a turn of the Earth by a third of a second: Skyfield has UT1 where this has UTC.
      expect(Math.max(...errorsDeg)).toBeLessThan(0.03);
    }
  });

  it('give the same Iridium sky as TLE and as OMM', async () => {
    const [tle, omm] = await Promise.all(
      ['tle', 'json'].map((ending) => withEpochs(plan, dataPath('leo', `iridium-NEXT.${ending}`), OPTIONS)),
    );
    expect(otherSky(tle.epochs, omm.epochs)).toBeUndefined();
    expect(tle.epochs[0].sky.length).toBeGreaterThan(10);
  });
});
