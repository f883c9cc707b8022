// What must hold of every kind of page, and of its print figures.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { archive } from '../support/archive.js';
import { gnssSelect, scratch, writeFiles } from '../support/command.js';
import { readCsv } from '../support/public-data.js';
import { glonassNav, gpsNav, SAMPLE_PATHS, simulate, steps } from '../support/station.js';
import { accessibilityFaults, crowdedTexts, open, PHONE } from './browser.js';

const [, ...ORBITS] = SAMPLE_PATHS;

function studySets() {
  const sets = ['one', 'two', 'a-set-with-a-rather-long-name'].map((name, i) => [
    [`${name}/obs.12o`, simulate({ timesS: steps(1200 * i, 12, 120) }).text],
    [`${name}/nav.12n`, gpsNav()],
    [`${name}/nav.12g`, glonassNav()],
  ]);
  return Object.fromEntries(sets.flat());
}

const KINDS = {
  'a day at N = 4': () => ['analyze', ...SAMPLE_PATHS, '--subset', 4, '--hold', 5, '--interval', 300],
  'a plan': () => ['plan', ...ORBITS, '--site', '17.3,78.55,500', '--block', '150-210:40', '--interval', 300],
  'a sweep': () => [
    ...['sweep', ...SAMPLE_PATHS, '--subset', '4-9', '--interval', 1800],
    ...['--systems', 'G', '--systems', 'G,R', '--target', 2.5],
  ],
  'a run with robust weights and integrity': () => [
    ...['analyze', ...SAMPLE_PATHS, '--subset', 8, '--interval', 1800, '--robust', '--integrity', 'lpv-200'],
    ...['--methods', 'best-n,best-var@1h,random,best-araim'],
  ],
  'a low-orbit plan': () => [
    ...['plan', '--walker', '53:1584/72/1@550', '--site', '40,116', '--date', '2026-04-27', '--to', '00:30'],
    ...['--subset', 12, '--methods', 'recursive,quasi'],
  ],
  'a study': (path) => [
    ...['study', ...['one', 'two', 'a-set-with-a-rather-long-name'].map((name) => path(name))],
    ...['--subset', '5-8', '--timing', '--jobs', 1],
  ],
  'a batch': (path) => ['batch', path('in')],
};

describe.each(Object.keys(KINDS))('%s', (kind) => {
  it('is accessible, fits the screen, links only to its files, and has figures whose texts stand clear', async () => {
    const path = scratch(kind === 'a study' ? studySets() : archive(['AAAA', 'BBBB'], 2));
    expect((await gnssSelect(...KINDS[kind](path), '--out', path('out'))).code).toBe(0);
    const file = path('out', kind === 'a batch' ? 'overview.html' : 'report.html');
    for (const options of [{ colorScheme: 'light' }, { ...PHONE, colorScheme: 'dark' }]) {
      const page = await open(file, options);
      expect(await accessibilityFaults(page)).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(page.viewportSize().width);
      expect(await crowdedTexts(page, '.drawing > svg')).toEqual([]);
      const paper = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
      expect(paper).toBe(options.colorScheme === 'dark' ? 'rgb(23, 23, 23)' : 'rgb(255, 255, 255)');
      const links = await page.locator('a').evaluateAll((all) => all.map((link) => link.getAttribute('href')));
      const ids = await page.locator('[id]').evaluateAll((all) => all.map(({ id }) => `#${id}`));
      expect(links.filter((link) => !ids.includes(link) && !existsSync(path('out', link)))).toEqual([]);
    }
    if (kind === 'a batch') return;
    const svgs = readdirSync(path('out/figures')).map((name) => readFileSync(path('out/figures', name), 'utf8'));
    writeFiles(path(), { 'figures.html': `<meta charset="utf-8">${svgs.join('')}` });
    const page = await open(path('figures.html'));
    const isBroken = (svg) =>
      new DOMParser().parseFromString(svg, 'image/svg+xml').querySelector('parsererror') !== null;
    for (const svg of svgs) expect(await page.evaluate(isBroken, svg)).toBe(false);
    expect(await crowdedTexts(page, 'svg')).toEqual([]);
  });
});

it("shows twenty users' methods, each with its own satellites", async () => {
  const ids = Array.from({ length: 20 }, (_, i) => (i === 3 ? 'a-name-as-long-as-a-method-may-ever-have' : `own-${i}`));
  const modules = ids.map((id, i) => [
    `${id}.mjs`,
    `export default { id: '${id}', description: '<b>number ${i}</b>', select: ({ satellites: all, subset }) =>
      Array.from({ length: subset }, (_, k) => all[(${i} + k) % all.length].satellite) };`,
  ]);
  const files = { obs: simulate({ timesS: steps(0, 5, 30) }).text, n: gpsNav(), g: glonassNav() };
  const path = scratch({ ...files, ...Object.fromEntries(modules) });
  const flags = modules.flatMap(([name]) => ['--method-file', path(name)]);
  await gnssSelect(
    'analyze',
    ...Object.keys(files).map((name) => path(name)),
    ...flags,
    '--subset',
    7,
    '--out',
    path('out'),
  );
  const page = await open(path('out/report.html'), PHONE);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  expect(await page.locator('[data-figure=gdop-own] .plot').count()).toBe(20);
  expect(await page.locator('.glossary dd').last().textContent()).toBe('<b>number 19</b>');
  expect(await crowdedTexts(page, '.drawing > svg')).toEqual([]);
  const rows = readCsv(path('out/selections.csv')).filter(({ time }) => time.endsWith('00:00:00.000'));
  expect(rows.length).toBeGreaterThan(29);
  for (const { method, satellites } of rows) {
    await page.locator('#sky-method').selectOption(method);
    expect((await page.locator('#sky-table .kept th').allTextContents()).join(' '), method).toBe(satellites);
  }
});

it("shows a table's sky of 200 satellites under their own names", async () => {
  const lines = Array.from({ length: 200 }, (_, i) =>
    ['2024-01-01T00:00:00', `${i % 2 ? 'LEO' : 'X'}${1000 + i}`, (i * 137.5) % 360, 6 + (i * 83) / 200].join(),
  );
  const path = scratch({ 'low.csv': ['time,satellite,azimuth_deg,elevation_deg', ...lines].join('\n') });
  await gnssSelect('analyze', path('low.csv'), '--subset', 12, '--methods', 'recursive', '--out', path('out'));
  const page = await open(path('out/report.html'));
  expect(await page.locator('#sky-caption').textContent()).toContain('recursive keeps 12 of 200');
  expect(await page.locator('#sky-plot circle.usable').count()).toBe(188);
  const [{ satellites }] = readCsv(path('out/selections.csv'));
  expect((await page.locator('#sky-plot text[font-weight]').allTextContents()).join(' ')).toBe(satellites);
});
