import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { archive } from '../support/archive.js';
import { gnssSelect, scratch } from '../support/command.js';
import { readCsv } from '../support/public-data.js';
import { glonassNav, gpsNav, simulate, steps } from '../support/station.js';

const MARKER = '</script><b>bold</b><!--';
const FILES = {
  obs: simulate({ marker: MARKER, timesS: steps(0, 120, 30) }).text,
  gps: gpsNav(),
  glonass: glonassNav(),
};

let browser = null;

beforeAll(async () => {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error('Install Chromium, or set CHROMIUM to its path.');
  browser = await chromium.launch({ executablePath });
});

afterAll(() => browser?.close());

/** Opens a page. The test fails if it logs anything, throws, or asks for anything but itself. */
async function open(file, width = 1100) {
  const page = await browser.newPage({ viewport: { width, height: 900 } });
  const url = pathToFileURL(file).href;
  const faults = [];
  page.on('console', (message) => faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('request', (request) => request.url() !== url && faults.push(request.url()));
  onTestFinished(() => expect(faults).toEqual([]));
  await page.goto(url);
  return page;
}

async function report(width) {
  const path = scratch(FILES);
  await gnssSelect('analyze', ...Object.keys(FILES).map((name) => path(name)), '--out', path('out'));
  return { path, page: await open(path('out/report.html'), width) };
}

const pictureOf = (page, id) => page.locator(`#${id} canvas`).evaluate((canvas) => canvas.toDataURL());

it('shows a hostile marker name as text, and its parts in order', async () => {
  const { page } = await report();
  expect(await page.locator('h1').textContent()).toContain(MARKER);
  expect(await page.locator('b').count()).toBe(0);
  expect((await page.locator('h2').allTextContents()).join('|')).toMatch(
    /^Summary\|Usable.*\|Quasi.*\|Recursive.*\|Distribution.*\|Sky plot\|Warnings$/,
  );
});

it('shows values under the pointer, zooms all charts together, and zooms out', async () => {
  const { page, path } = await report();
  const area = page.locator('#gdop-quasi .u-over');
  await area.scrollIntoViewIfNeeded();
  const { x, y, width } = await area.boundingBox();
  const spanOf = (id) => page.locator(`#${id}`).getAttribute('aria-label');
  await page.mouse.move(x + (width * 40) / 119, y + 50);
  const row = readCsv(path('out/gdop.csv'))[40];
  const values = ['best-n', 'quasi', 'quasi-el', 'quasi-elcnr'].map((method) => Number(row[method]).toFixed(3));
  await expect
    .poll(() => page.locator('#gdop-quasi .u-value').allTextContents())
    .toEqual(['2012-04-20 00:20:00', ...values]);

  await page.mouse.down();
  await page.mouse.move(x + (width * 61) / 119, y + 50, { steps: 5 });
  await page.mouse.up();
  for (const id of ['gdop-quasi', 'satellites'])
    await expect.poll(() => spanOf(id)).toMatch(/00:(19|20):.* to .* 00:30:/);
  await area.dblclick();
  await expect.poll(() => spanOf('gdop-recursive')).toMatch(/00:00:00 to .* 00:59:30/);
});

it('hides and shows a method from the legend', async () => {
  const { page } = await report();
  const before = await pictureOf(page, 'gdop-quasi');
  const entry = page.locator('#gdop-quasi .u-label', { hasText: /^quasi-el$/ });
  await entry.click();
  await expect.poll(async () => (await pictureOf(page, 'gdop-quasi')) === before).toBe(false);
  expect(await page.locator('#gdop-quasi .u-legend .u-off .u-label').allTextContents()).toEqual(['quasi-el']);
  await entry.click();
  await expect.poll(() => page.locator('#gdop-quasi .u-legend .u-off').count()).toBe(0);
});

it('shows the kept satellites and their C/N0 for the chosen epoch and method', async () => {
  const { page, path } = await report();
  await page.locator('#sky-method').selectOption('quasi-el');
  await page.locator('#sky-epoch').fill('100');
  const isThen = ({ time }) => time === '2012-04-20T00:50:00.000';
  const rows = readCsv(path('out/selections.csv')).filter(({ method }) => method === 'quasi-el');
  const kept = readCsv(path('out/sky.csv')).filter(
    (row) => isThen(row) && rows.find(isThen).satellites.includes(row.satellite),
  );
  const titles = (await page.locator('#sky-plot .kept title').allTextContents()).sort();
  expect(titles.map((title) => title.slice(0, 3))).toEqual(kept.map(({ satellite }) => satellite));
  for (const [i, title] of titles.entries())
    expect(Math.abs(/([\d.]+) dB/.exec(title)[1] - kept[i].cn0_dbhz)).toBeLessThan(0.07);
  await page.locator('#sky-worst').click();
  expect(await page.locator('#sky-caption').textContent()).toContain(
    `GDOP ${Math.max(...rows.map(({ gdop }) => gdop)).toFixed(3)}`,
  );
});

it('fits a narrow screen, and has figures that a browser can draw', async () => {
  const { page, path } = await report(380);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(380);
  const figure = await open(path('out/figures/sky-tracks.svg'));
  expect(
    await figure.evaluate(() => [document.documentElement.tagName, document.querySelectorAll('parsererror').length]),
  ).toEqual(['svg', 0]);
});

it("opens a batch's overview", async () => {
  const path = scratch({ ...archive(['AAAA', MARKER], 2), 'in/bad1110.12o': '' });
  await gnssSelect('batch', path('in'), '--out', path('out'));
  const page = await open(path('out/overview.html'));
  expect(await page.locator('table').nth(1).locator('tbody th').allTextContents()).toEqual([
    'AAAA',
    'AAAA',
    MARKER,
    MARKER,
  ]);
  expect(await page.locator('#failures + div').textContent()).toContain('the file is empty');
});
