// Holds the whole pipeline against results computed without it, on public station days.
import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { analyze, plan } from '../../src/index.js';
import { dataPath, expectedRows, hasPublicData } from '../support/public-data.js';
import { angleBetweenDeg } from '../support/station.js';

const filesOf = (folder) =>
  readdirSync(dataPath(folder))
    .filter((name) => !/sp3|\.21d$|MO\.rnx/i.test(name))
    .map((name) => dataPath(folder, name));

const HYDERABAD = { latitudeDeg: 17.29, longitudeDeg: 78.51, heightM: 500 };
const PLANS = {
  'hyderabad-gps': [['orbits-2012/aira1130.12n'], HYDERABAD],
  'hyderabad-dual': [
    ['orbits-2012/brdc3050.12n', 'orbits-2012/brdc3050.12g'],
    { latitudeDeg: 17.3, longitudeDeg: 78.55, heightM: 500 },
  ],
  'hyderabad-2024': [['dgar-2024/BRDC00IGS_R_20240100000_01D_MN.rnx.gz'], HYDERABAD],
};

function runCase(name, options) {
  if (!PLANS[name]) return analyze(filesOf(name), options);
  const [files, site] = PLANS[name];
  return plan(
    files.map((file) => dataPath(file)),
    { site, ...options },
  );
}

function groupBy(rows, keyOf) {
  const groups = new Map();
  for (const row of rows) groups.set(keyOf(row), [...(groups.get(keyOf(row)) ?? []), row]);
  return groups;
}

// On 2024-01-10 the healthy records under R26 hold R10's orbit and clock, and miss R26's pseudoranges by up to
// 2,700 km. The reference follows them.
const isImpostor = (row) => row.satellite === 'R26' && row.healthy === '1' && row.time.startsWith('2024-01-10');

describe.skipIf(!hasPublicData)('reference results', () => {
  it.each([
    'cn00-2021',
    'delf-2021',
    'esbc-2020',
    'dgar-2024',
    'kms3-2022',
    'wrong-position',
    'phone',
    'hyderabad-2024',
  ])('the skies of %s agree, with no option given', async (name) => {
    const expected = groupBy(expectedRows(`${name}.sky.csv.gz`), (row) => row.time);
    const skies = new Map();
    await runCase(name, {
      methods: ['all-in-view'],
      onEpoch: ({ time, sky }) => expected.has(time) && skies.set(time, sky),
    });
    expect([...skies.keys()]).toEqual([...expected.keys()]);
    for (const [time, allRows] of expected) {
      const rows = PLANS[name]
        ? allRows.filter((row) => row.healthy === '1' && row.elevation_deg > 0 && !isImpostor(row))
        : allRows;
      const sky = skies
        .get(time)
        .filter(({ status }) => status !== 'no-ephemeris' && !(PLANS[name] && status === 'unhealthy'));
      expect(sky.map(({ satellite }) => satellite).sort(), time).toEqual(rows.map(({ satellite }) => satellite).sort());
      for (const row of rows.filter((row) => !isImpostor(row))) {
        const ours = sky.find(({ satellite }) => satellite === row.satellite);
        const errorDeg = angleBetweenDeg(ours, { azimuthDeg: +row.azimuth_deg, elevationDeg: +row.elevation_deg });
        const isSameCn0 = PLANS[name] || row.cn0_dbhz === '' || ours.cn0DbHz === +row.cn0_dbhz;
        const isSameHealth = (ours.status !== 'unhealthy') === (row.healthy === '1');
        if (!(errorDeg < 0.01 && isSameCn0 && isSameHealth)) expect.fail(JSON.stringify([errorDeg, ours, row]));
      }
    }
  });

  it('summaries agree end to end, and so do the selections in those runs', async () => {
    const caseOf = ({ data, systems, subset }) => `${data} ${systems} ${subset}`;
    const selections = groupBy(expectedRows('selections.csv.gz'), (row) => `${caseOf(row)} ${row.time}`);
    const cases = groupBy(expectedRows('summaries.csv'), caseOf);
    let compared = 0;
    for (const [key, rows] of cases) {
      const onEpoch = (epoch) => {
        for (const row of selections.get(`${key} ${epoch.time}`) ?? []) {
          const ours = epoch.selections.find(({ method }) => method === row.method);
          expect(ours.satellites.join(' '), `${key} ${row.time} ${row.method}`).toBe(row.satellites);
          expect(ours.gdop / row.gdop).toBeCloseTo(1, 4);
          compared++;
        }
      };
      const summary = await runCase(rows[0].data, {
        systems: rows[0].systems.split(','),
        subset: +rows[0].subset,
        onEpoch,
      });
      for (const row of rows) {
        const ours = summary.methods.find(({ method }) => method === row.method);
        expect(ours.epochs, key).toBe(+row.epochs);
        for (const [statistic, share] of Object.entries({ mean: 0.002, min: 0.02, max: 0.02, std: 0.02 })) {
          expect(Math.abs(ours[statistic] / row[statistic] - 1), `${key} ${row.method} ${statistic}`).toBeLessThan(
            share,
          );
        }
      }
    }
    expect(cases.size).toBe(7);
    expect(compared).toBeGreaterThan(1000);
  });

  it('finds the true position under a header that is 207 km off', async () => {
    const { site, warnings } = await runCase('wrong-position', {});
    expect(site.source).toBe('pseudoranges');
    expect(Math.hypot(site.latitudeDeg - 35.891188, site.longitudeDeg - 139.569993) * 111_000).toBeLessThan(30);
    expect(warnings).toMatchObject([{ code: 'position-wrong', message: expect.stringContaining('207 km') }]);
  });

  it('follows a drive, and takes no static station for one', async () => {
    expect((await runCase('moving', {})).site.source).toBe('track');
    for (const name of ['cn00-2021', 'delf-2021', 'dgar-2024', 'phone']) {
      expect((await runCase(name, { intervalS: 300 })).site.source, name).toBe('header');
    }
  });
});
