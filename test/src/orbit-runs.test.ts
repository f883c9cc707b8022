// Whole runs on SP3 files and almanacs.
import { describe, expect, it } from 'vitest';
import { analyze, plan } from '../../src/index.js';
import { ALMANAC, GLONASS, GPS, SAMPLE_WEEK, sp3Text, yumaText } from '../support/orbit-files.js';
import { dataPath, hasPublicData } from '../support/public-data.js';
import { sourceOf } from '../support/rinex.js';
import { gpsNav, run, SAMPLE_SITE, simulate, worstErrorDeg } from '../support/station.js';

const QUICK = { methods: ['all-in-view'] };
const SP3 = sp3Text({ satellites: [...GPS, ...GLONASS] });

it('a station is analysed, and its wrong header found, from SP3 alone', async () => {
  const { text, skies } = simulate({ headerM: [0, 0, 0] });
  const { epochs, codes } = await run(text, QUICK, [SP3]);
  expect(codes).toEqual(['position-missing']);
  expect(worstErrorDeg(epochs, skies)).toBeLessThan(0.001);
});

it('a spare SP3 file or almanac changes nothing where broadcast records are fresh', async () => {
  const [{ text }, options] = [simulate(), { ...QUICK, systems: ['G'] }];
  const alone = await run(text, options, [gpsNav()]);
  const spare = await run(text, options, [gpsNav(), sp3Text(), yumaText()]);
  expect([spare.epochs, spare.codes]).toEqual([alone.epochs, []]);
});

it('a plan from an almanac states its age and the error to expect', async () => {
  const options = { ...QUICK, site: SAMPLE_SITE, date: '2012-04-28', intervalS: 3600 };
  const { orbits, warnings } = await plan([sourceOf(yumaText())], options);
  expect([orbits, warnings]).toMatchObject([
    [{ system: 'G', kind: 'almanac', maxAgeHours: 215, expectedErrorDeg: expect.closeTo(0.037, 2) }],
    [],
  ]);
});

it("messages give an almanac's own age limit", async () => {
  const { text } = simulate();
  const old = yumaText(ALMANAC, (SAMPLE_WEEK - 8) % 1024);
  await expect(run(text, QUICK, [old])).rejects.toThrow('No orbit is within 720 h:');
  await expect(run(text, { ...QUICK, maxAgeHours: 48 }, [old])).rejects.toThrow('No orbit is within 48 h:');
  const { warnings } = await analyze(
    [text, sp3Text({ satellites: GPS.slice(8) }), old].map((it) => sourceOf(it)),
    QUICK,
  );
  expect(warnings.find(({ code }) => code === 'no-ephemeris').message).toContain('within 24 h (720 h for an almanac)');
});

describe.skipIf(!hasPublicData)('real days', () => {
  const options = { ...QUICK, intervalS: 300, truth: dataPath('truth/stations.csv') };
  const analyzeDay = (folder, files, more = {}) =>
    analyze(
      files.map((name) => dataPath(folder, name)),
      { ...options, ...more },
    );

  it('Bengaluru runs with all the systems of its SP3 file, and no orbit is rejected', async () => {
    const files = ['IISC00IND_R_20260150000_01D_30S_MO.crx.gz', 'COD0MGXFIN_20260150000_01D_05M_ORB.SP3.gz'];
    const { orbits, warnings } = await analyzeDay('iisc-2026', files);
    expect(orbits.map(({ system }) => system).join('')).toBe('GRECJ');
    expect(warnings.map(({ code }) => code)).toEqual(['missing-navigation', 'no-ephemeris']);
  });

  it.each([
    ['cn00-2021', 'cn000010.21o', 'igs21385.sp3', 'brdc0010.21n', ['G']],
    [
      'esbc-2020',
      'ESBC00DNK_R_20201770000_01D_30S_MO.crx.gz',
      'GRG0MGXFIN_20201770000_01D_15M_ORB.SP3.gz',
      'ESBC00DNK_R_20201770000_01D_MN.rnx.gz',
      ['G', 'R', 'E'],
    ],
  ])(
    'at %s, positions from SP3 alone are no worse than from broadcast orbits',
    async (folder, observations, precise, broadcast, systems) => {
      const errorM = async (orbits) =>
        (await analyzeDay(folder, [observations, orbits], { systems })).methods[0].measured_rms_m;
      expect(await errorM(precise)).toBeLessThan(await errorM(broadcast));
    },
  );
});
