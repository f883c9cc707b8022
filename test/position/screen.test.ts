import { describe, expect, it } from 'vitest';
import { analyze, openFixes, sweep } from '../../src/index.js';
import { dataPath, hasPublicData } from '../support/public-data.js';
import { sourceOf } from '../support/rinex.js';
import { glonassNav, gpsNav, run, simulate } from '../support/station.js';
import { errorM, exact, lengthen, notesOf, positionsOf, SITE_TEXT, worstErrorM } from './simulated.js';

const OPTIONS = { subset: 7, truth: SITE_TEXT, methods: ['all-in-view', 'best-n', 'best-var'] };
const filesOf = (text) => [text, gpsNav(), glonassNav()].map((content, i) => sourceOf(content, `file${i}`));
/** Every third satellite is reflected, by 20 to 80 m. */
const STREET = simulate({
  alter: lengthen((_, index, place) => ((index + place) % 3 === 0 ? 20 + ((7 * index + 13 * place) % 60) : 0)),
}).text;

describe('post-fit residuals', () => {
  it('meet the normal equations of the all-in-view fix, whatever the truth', async () => {
    const [near, far] = await Promise.all(
      [SITE_TEXT, '17.303,78.55,700'].map((truth) => run(simulate().text, { ...OPTIONS, truth })),
    );
    const postfitsOf = ({ epochs }) => epochs.map(({ sky }) => sky.map(({ postfitM }) => postfitM));
    expect(postfitsOf(far)).toEqual(postfitsOf(near));
    const usable = near.epochs[3].sky.filter(({ status }) => status === 'usable');
    expect(Math.max(...usable.map(({ postfitM }) => postfitM))).toBeGreaterThan(0.3);
    for (const column of [() => 1, ({ elevationDeg }) => Math.sin((elevationDeg * Math.PI) / 180)]) {
      expect(usable.reduce((sum, row) => sum + (column(row) * row.postfitM) / row.sigmaM ** 2, 0)).toBeCloseTo(0, 3);
    }
  });
});

describe('--robust', () => {
  it.each([30, -30, 1000, -1000])('takes out one range an epoch that is %d m off', async (sizeM) => {
    const { text } = exact({ alter: lengthen((_, index, place) => (place === index % 8 ? sizeM : 0)) });
    expect(worstErrorM((await run(text, OPTIONS)).epochs, 'all-in-view')).toBeGreaterThan(3);
    const { epochs } = await run(text, { ...OPTIONS, robust: true });
    for (const method of OPTIONS.methods) expect(worstErrorM(epochs, method), method).toBeLessThan(0.3);
    for (const { sky, selections } of epochs) {
      const bad = sky.find(({ postfitM }) => Math.abs(postfitM - sizeM) < 0.5);
      expect(selections[2].satellites).not.toContain(bad.satellite);
    }
  });

  it('changes nothing where the ranges agree', async () => {
    const { text } = exact();
    expect((await run(text, { ...OPTIONS, robust: true })).epochs).toEqual((await run(text, OPTIONS)).epochs);
  });

  it('is suggested in a street, helps there, and knows no truth', async () => {
    const plain = await run(STREET, OPTIONS);
    const robust = await run(STREET, { ...OPTIONS, robust: true });
    expect([plain, robust].map(({ summary }) => 'ranges-scatter' in notesOf(summary))).toEqual([true, false]);
    const medianM = ({ summary }) => summary.methods[2].horizontal_median_m;
    expect(medianM(robust)).toBeLessThan(medianM(plain) / 3);
    const blind = await run(STREET, { ...OPTIONS, robust: true, truth: '17.303,78.55,700' });
    const heightsOf = ({ epochs }) => positionsOf(epochs).map(({ heightM }) => heightM);
    expect(heightsOf(blind)).toEqual(heightsOf(robust));
  });

  it("screens each of a sweep's skies by its own satellites", async () => {
    const options = { ...OPTIONS, robust: true, subset: 6 };
    const { rows } = await sweep(filesOf(STREET), { ...options, systemSets: ['GR', 'G'] });
    for (const systems of ['GR', 'G']) {
      const { methods } = await analyze(filesOf(STREET), { ...options, systems });
      expect(rows.filter((row) => row.systems === systems)).toMatchObject(methods);
    }
  });

  it.skipIf(!hasPublicData).each([
    ['moving', 'groundTruth_TST.csv', ['*.obs', 'hksc*'], 7.187],
    ['tokyo-2023', 'reference.csv', ['rover.*'], 6.259],
  ])("cuts the %s drive's horizontal median", async (data, truth, files, plainM) => {
    const options = { methods: ['best-var'], robust: true, truth: dataPath(data, truth) };
    const { methods } = await analyze(
      files.map((file) => dataPath(data, file)),
      options,
    );
    expect(methods[0].horizontal_median_m).toBeLessThan(0.85 * plainM);
  });
});

describe('the fix of any subset', () => {
  it("is that of a method's run, at epochs taken in any order", async () => {
    const options = { ...OPTIONS, robust: true };
    const { epochs } = await run(STREET, options);
    const fixes = await openFixes(filesOf(STREET), options);
    expect(fixes.times).toEqual(epochs.map(({ time }) => time));
    for (const { time, sky, selections } of [epochs[9], epochs[2], epochs[9]]) {
      expect(fixes.skyAt(time)).toEqual(sky);
      for (const { satellites, position } of selections)
        expect(fixes.fixAt(time, satellites.toReversed())).toEqual(position);
    }
  });

  it('is exact on exact ranges, null for three satellites, and refuses strangers', async () => {
    const fixes = await openFixes(filesOf(exact().text), { truth: SITE_TEXT });
    const names = fixes
      .skyAt('2012-04-20T00:01')
      .flatMap(({ satellite, status }) => (status === 'usable' ? satellite : []));
    expect(errorM(fixes.fixAt('2012-04-20T00:01', names.slice(2, 8)))).toBeLessThan(0.05);
    expect(fixes.fixAt('2012-04-20T00:01', names.slice(0, 3))).toBeNull();
    expect(() => fixes.fixAt('2012-04-20T00:01', ['E01', ...names])).toThrow(/E01.*usable/);
    expect(() => fixes.fixAt('2012-04-20T00:01:07', names)).toThrow(/time/);
    await expect(openFixes(filesOf(exact().text), { position: false })).rejects.toThrow(/no fixes/i);
  });
});
