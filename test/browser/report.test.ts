// The controls of a run's page, by mouse, keyboard and touch.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { gnssSelect, readJson, writeFiles } from '../support/command.js';
import { readCsv } from '../support/public-data.js';
import { glonassNav, gpsNav, simulate, steps } from '../support/station.js';
import { open, PHONE } from './browser.js';

const MARKER = '</script><b>bold</b><!--';
const WHOLE = /00:00:00 to .* 00:59:30/;
const folder = mkdtempSync(join(tmpdir(), 'gnss-select-'));
const out = (name) => join(folder, 'out', name);

beforeAll(async () => {
  const alter = (sightings, epoch) => {
    const top = sightings.reduce((a, b) => (b.elevationDeg > a.elevationDeg ? b : a));
    return sightings.map((one) =>
      epoch === 77 && one === top ? { ...one, pseudorangeM: one.pseudorangeM + 25 } : one,
    );
  };
  const files = {
    obs: simulate({ marker: MARKER, timesS: steps(0, 120, 30), alter }).text,
    n: gpsNav(),
    g: glonassNav(),
  };
  writeFiles(folder, files);
  await gnssSelect('analyze', ...Object.keys(files).map((name) => join(folder, name)), '--subset', 6, '--out', out(''));
});

afterAll(() => rmSync(folder, { recursive: true }));

const report = (options) => open(out('report.html'), options);
const figure = (page, name) => page.locator(`[data-figure=${name}]`);
const chart = (page, name = 'gdop-quasi') => figure(page, name).locator('.drawing');
const spanOf = (page, name) => chart(page, name).getAttribute('aria-description');
const caption = (page) => page.locator('#sky-caption').textContent();

/** The place on screen of an epoch, found from the chart's own frame. */
async function placeOf(page, epoch) {
  await chart(page).evaluate((element) => element.scrollIntoView({ block: 'start' }));
  const { x, y, width } = await chart(page).locator('rect[fill=none]').first().boundingBox();
  return [x + (width * epoch) / 119, y + 20];
}

it('shows a hostile marker name as text, says that the data is simulated, and jumps to each part', async () => {
  const page = await report();
  expect(await page.locator('h1').textContent()).toContain(MARKER);
  expect(await page.locator('b').count()).toBe(0);
  expect(await page.locator('.badge').allTextContents()).toEqual(['Simulated data']);
  const parts = ['Finding', 'Tables', 'Methods', 'Over time', 'Positions', 'Geometry', 'Data', 'Files'];
  expect(await page.locator('h2').allTextContents()).toEqual(parts);
  for (const name of ['Positions', 'Tables']) {
    await page.locator('nav').getByRole('link', { name }).press('Enter');
    const { y } = await page.getByRole('heading', { name, level: 2 }).boundingBox();
    expect(y).toBeGreaterThan(40);
    expect(y).toBeLessThan(100);
  }
});

it('shows the values under the pointer', async () => {
  const page = await report();
  await page.mouse.move(...(await placeOf(page, 40)));
  const row = readCsv(out('gdop.csv'))[40];
  const valuesOf = (name) => figure(page, name).locator('.value').allTextContents();
  expect(await figure(page, 'gdop-quasi').locator('.moment').textContent()).toBe('at 00:20:00');
  expect(await valuesOf('gdop-quasi')).toEqual(
    ['quasi', 'quasi-el', 'quasi-elcnr', 'best-n'].map((method) => Number(row[method]).toFixed(3)),
  );
  expect((await valuesOf('gdop-recursive'))[2]).toBe(
    `${(100 * (row['recursive-el'] / row['best-n'] - 1)).toFixed(2)}%`,
  );
  const fix = readCsv(out('positions.csv')).find(({ time, method }) => time === row.time && method === 'best-n');
  const errorM = Math.hypot(fix.east_error_m, fix.north_error_m, fix.up_error_m);
  expect(Math.abs(Number.parseFloat((await valuesOf('error-time'))[1]) - errorM)).toBeLessThan(0.007);
});

it('shows the sky of a clicked moment beside the chart, and keeps it through zooming in and out', async () => {
  const page = await report();
  const [x, y] = await placeOf(page, 40);
  await page.mouse.click(x, y);
  expect(await caption(page)).toContain('00:20:00');
  const sky = await page.locator('#sky-plot').boundingBox();
  expect([sky.x > x, sky.y > 0, sky.y + sky.height < 900]).toEqual([true, true, true]);

  const [from, to] = [await placeOf(page, 30.5), await placeOf(page, 61)];
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
  for (const name of ['gdop-quasi', 'satellites']) expect(await spanOf(page, name)).toMatch(/00:15:.* to .* 00:30:/);
  await page.mouse.dblclick(...to);
  expect(await spanOf(page, 'error-time')).toMatch(WHOLE);
  expect(await caption(page)).toContain('00:20:00');
});

it('chooses a moment and zooms by keyboard', async () => {
  const page = await report();
  const press = async (...keys) => {
    for (const key of keys) await chart(page).press(key);
  };
  await press('End', 'ArrowLeft', 'ArrowLeft', 'ArrowRight');
  expect(await caption(page)).toContain('00:59:00');
  await press('+');
  expect(await spanOf(page)).toMatch(/00:29:45 to .* 00:59:30/);
  await press('Home');
  expect(await spanOf(page)).toMatch(/00:00:00 to .* 00:29:45/);
  await press('-', 'PageUp');
  expect(await spanOf(page)).toMatch(WHOLE);
  expect(await chart(page).getAttribute('aria-valuetext')).toBe('2012-04-20 00:03:00');
  await press('+', '+', '0');
  expect(await spanOf(page)).toMatch(WHOLE);

  for (const name of ['Zoom in', 'Zoom in', 'Zoom out']) await page.getByRole('button', { name }).press('Enter');
  expect(await spanOf(page)).toMatch(/00:00:00 to .* 00:29:45/);
  await page.getByRole('button', { name: 'Whole span' }).press('Space');
  expect(await spanOf(page)).toMatch(WHOLE);
  expect(await caption(page)).toContain('00:03:00');
});

it('hides and shows lines from a legend, down to none', async () => {
  const page = await report();
  const names = () => chart(page).locator('text[font-weight]').allTextContents();
  const entries = figure(page, 'gdop-quasi').locator('.legend button');
  await entries.nth(1).click();
  expect(await names()).toEqual(['quasi', 'quasi-elcnr']);
  expect(await entries.nth(1).getAttribute('aria-pressed')).toBe('false');
  for (const i of [0, 2, 3]) await entries.nth(i).press('Space');
  expect(await names()).toEqual([]);
  await entries.nth(1).press('Enter');
  expect(await names()).toEqual(['quasi-el']);

  const dashed = chart(page, 'residuals').locator('[stroke-dasharray]');
  expect(await dashed.count()).toBeGreaterThan(0);
  await figure(page, 'residuals').getByRole('button', { name: 'modelled' }).press('Space');
  expect(await dashed.count()).toBe(0);
});

it('shows the kept satellites for the chosen epoch and method, and the epoch of the largest excess', async () => {
  const page = await report();
  await page.locator('#sky-method').focus();
  await page.keyboard.type('quasi-el');
  await page.locator('#sky-epoch').fill('99');
  await page.locator('#sky-epoch').press('ArrowRight');
  const isThen = ({ time }) => time === '2012-04-20T00:50:00.000';
  const { satellites } = readCsv(out('selections.csv')).find((row) => isThen(row) && row.method === 'quasi-el');
  const kept = readCsv(out('sky.csv')).filter((row) => isThen(row) && satellites.includes(row.satellite));
  await page.locator('#sky-table summary').press('Enter');
  expect(await page.locator('#sky-table .kept th').allInnerTexts()).toEqual(kept.map(({ satellite }) => satellite));
  for (const { satellite, azimuth_deg, cn0_dbhz } of kept) {
    const mark = page.locator('#sky-plot .kept', { hasText: satellite });
    const [x, y] = [await mark.getAttribute('cx'), await mark.getAttribute('cy')];
    expect(Math.cos(Math.atan2(x, -y) - (azimuth_deg * Math.PI) / 180)).toBeGreaterThan(0.999);
    expect(Math.abs(/([\d.]+) dB/.exec(await mark.textContent())[1] - cn0_dbhz)).toBeLessThan(0.07);
  }

  const rows = readCsv(out('gdop.csv'));
  const timeOfMost = (score) => rows.toSorted((a, b) => score(b) - score(a))[0].time.slice(11, 19);
  const largestExcessOf = (method) => timeOfMost((row) => row[method] / row['best-n']);
  const telling = ['recursive', 'recursive-el', 'best-var'].find(
    (id) => largestExcessOf(id) !== timeOfMost((row) => row[id]),
  );
  for (const [method, time] of [
    [telling, largestExcessOf(telling)],
    ['best-n', timeOfMost((row) => row['best-n'])],
  ]) {
    await page.locator('#sky-method').selectOption(method);
    await page.locator('#sky-worst').press('Enter');
    expect(await caption(page)).toContain(`${time} GPS time: ${method} keeps 6`);
  }
});

it('goes to the largest error, and names the satellite that is to blame', async () => {
  const page = await report();
  await page.locator('#sky-method').selectOption('highest-elevation');
  await page.getByRole('button', { name: 'Largest error' }).click();
  const errorOf = (fix) => Math.hypot(fix.east_error_m, fix.north_error_m, fix.up_error_m);
  const fixes = readCsv(out('positions.csv')).filter(({ method }) => method === 'highest-elevation');
  const { time } = fixes.reduce((a, b) => (errorOf(b) > errorOf(a) ? b : a));
  expect(time).toContain('00:38:30');
  const sky = readCsv(out('sky.csv')).filter((row) => row.time === time && row.status === 'usable');
  const culprit = sky.reduce((a, b) => (Number(b.elevation_deg) > Number(a.elevation_deg) ? b : a));
  const [, residual, name] = /00:38:30.*largest residual \+([\d.]+) m on (\w+)/.exec(await caption(page));
  expect(name).toBe(culprit.satellite);
  expect(Math.abs(residual - culprit.residual_m)).toBeLessThan(0.06);
  expect(await page.locator('#sky-plot text').allTextContents()).toContain(`${name} +${residual} m`);
  const halos = await page
    .locator('#sky-plot .halo')
    .evaluateAll((all) => all.map(({ r, cx }) => [r.baseVal.value, cx.baseVal.value]));
  const [[, widestX]] = halos.sort(([a], [b]) => b - a);
  expect(widestX).toBeCloseTo(await page.locator('#sky-plot .kept', { hasText: name }).getAttribute('cx'), 3);
});

it('comes back to the same epoch, method and zoom in the sky and the charts', async () => {
  const page = await report();
  await page.locator('#sky-method').selectOption('quasi');
  await page.locator('#sky-epoch').fill('99');
  await page.getByRole('button', { name: 'Zoom in' }).click();
  const state = async () => [await caption(page), await spanOf(page), await chart(page).getAttribute('aria-valuetext')];
  const before = await state();
  expect(before[0]).toContain('00:49:30 GPS time: quasi keeps');
  await page.waitForFunction(() => history.state?.spanS[1] - history.state?.spanS[0] < 3000);
  await page.goto('about:blank');
  await page.goBack();
  expect(await state()).toEqual(before);
  expect(await page.locator('#sky-epoch').inputValue()).toBe('99');
});

it("gives a zoomed figure's SVG link what is shown", async () => {
  const page = await report();
  await chart(page).press('End');
  await chart(page).press('+');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    figure(page, 'gdop-quasi').getByRole('link').click(),
  ]);
  const ticksOf = (svg) => svg.match(/(?<=>)\d\d:\d\d(?=<)/g);
  expect(ticksOf(readFileSync(await download.path(), 'utf8'))[0]).toBe('00:30');
  expect(ticksOf(readFileSync(out('figures/gdop-quasi.svg'), 'utf8'))[0]).toBe('00:00');
});

it('has the sky one key from any chart, and a legend as one stop', async () => {
  const page = await report();
  const isFocused = (locator) => locator.evaluate((element) => element === document.activeElement);
  await page.locator('nav').getByRole('link', { name: 'Over time' }).press('Enter');
  await page.keyboard.press('Tab');
  expect(await isFocused(page.locator('#sky-method'))).toBe(true);
  await chart(page).press('Enter');
  expect(await isFocused(page.locator('#sky-method'))).toBe(true);
  await page.keyboard.press('Escape');
  expect(await isFocused(chart(page))).toBe(true);
  const entries = figure(page, 'gdop-quasi').locator('.legend button');
  for (const key of ['Shift+Tab', 'ArrowRight']) await page.keyboard.press(key);
  expect(await isFocused(entries.nth(1))).toBe(true);
  await page.keyboard.press('Tab');
  expect(await isFocused(chart(page))).toBe(true);
});

it('keeps the focus clear of the docked sky', async () => {
  const page = await report({ viewport: { width: 600, height: 700 } });
  await chart(page, 'satellites').press('ArrowRight');
  for (let stop = 0; stop < 14; stop++) {
    await page.keyboard.press('Tab');
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    const [focused, sky] = [await page.locator(':focus').boundingBox(), await page.locator('#sky').boundingBox()];
    expect(focused.y + Math.min(focused.height, 100), `stop ${stop}`).toBeLessThan(sky.y);
    expect(focused.y + focused.height).toBeGreaterThan(84);
  }
});

it('copies each table as the LaTeX that tables.tex has', async () => {
  const page = await report({ permissions: ['clipboard-read'] });
  const buttons = await page.locator('#tables').getByRole('button', { name: 'Copy as LaTeX' }).all();
  const copies = [];
  for (const button of buttons) {
    await button.click();
    copies.push(await page.evaluate(() => navigator.clipboard.readText()));
  }
  expect(copies).toEqual(readFileSync(out('tables.tex'), 'utf8').match(/\\begin{table}.*?\\end{table}\n/gs));
});

it('copies a table as cells that a spreadsheet takes', async () => {
  const page = await report({ permissions: ['clipboard-read'] });
  await page.getByRole('button', { name: 'Copy: Summary' }).press('Enter');
  expect(await page.getByRole('status').last().textContent()).toBe('Table copied');
  const lines = (await page.evaluate(() => navigator.clipboard.readText())).split('\n');
  const [head, floor] = lines.map((line) => line.split('\t'));
  const [row] = readJson(out('summary.json')).methods;
  expect(head.slice(0, 4)).toEqual(['Method', 'Mean GDOP', 'Median GDOP', 'Horizontal median, m']);
  expect(floor.slice(0, 3)).toEqual(['all-in-view', row.mean.toFixed(3), row.median.toFixed(3)]);
  expect(Number(floor[4])).toBeCloseTo(row.mean_excess_pct, 1);
  expect(floor[head.indexOf('Optimal, % of epochs')]).toBe('–');
});

it('saves a figure as PNG and SVG, with and without its title', async () => {
  const page = await report();
  const menu = figure(page, 'gdop-quasi').locator('summary');
  const saved = async (name) => {
    await menu.press('Enter');
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      page.getByRole('button', { name, exact: true }).press('Enter'),
    ]);
    return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
  };
  const [png, barePng, bareSvg] = [
    await saved('PNG'),
    await saved('PNG without title'),
    await saved('SVG without title'),
  ];
  const file = readFileSync(out('figures/gdop-quasi.svg'), 'utf8');
  const sizeOf = ({ bytes }) => [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  expect([png.name, bareSvg.name]).toEqual(['gdop-quasi.png', 'gdop-quasi.svg']);
  expect(sizeOf(png)).toEqual([1600, 4 * / height="(\d+)"/.exec(file)[1]]);
  expect(png.bytes.length).toBeGreaterThan(50_000);
  expect(sizeOf(barePng)[1]).toBeLessThan(sizeOf(png)[1] - 150);
  const drawingOf = (svg) => /<g id="drawing"[^>]*>\n(.*?)\n<\/g>\n/s.exec(svg)[1];
  expect(drawingOf(String(bareSvg.bytes))).toBe(drawingOf(file));
  expect([file, String(bareSvg.bytes)].map((svg) => svg.includes('id="title"'))).toEqual([true, false]);

  await menu.press('Enter');
  await page.keyboard.press('Escape');
  expect(await page.locator('.menu[open]').count()).toBe(0);
});

it("shows the summary's main columns on a phone, and a tapped moment's sky under the chart", async () => {
  const page = await report(PHONE);
  for (const name of ['Mean GDOP', 'Median GDOP', 'Horizontal median']) {
    const { x, width } = await page.getByRole('columnheader', { name }).first().boundingBox();
    expect(x + width, name).toBeLessThan(360);
  }
  await page.touchscreen.tap(...(await placeOf(page, 60)));
  expect(await caption(page)).toMatch(/00:(29:30|30:00|30:30)/);
  const bottomOfSky = async () => {
    const { y, height } = await page.locator('#sky').boundingBox();
    return y + height;
  };
  expect(await bottomOfSky()).toBeCloseTo(700, -1);
  await page.getByRole('button', { name: 'Zoom in' }).tap();
  expect(await spanOf(page)).not.toMatch(WHOLE);
  await page.getByRole('button', { name: 'Close' }).tap();
  expect(await bottomOfSky()).toBeGreaterThan(1400);
  await figure(page, 'gdop-quasi').locator('.legend button').first().tap();
  expect(await chart(page).locator('.plot').count()).toBe(2);
});

it('shows the finding, its picture and the tables without scripts', async () => {
  const page = await report({ javaScriptEnabled: false });
  expect(await page.locator('.finding').innerText()).toMatch(/^On this simulated data, with 6 satellites/);
  expect(await chart(page, 'comparisons').locator('text').allTextContents()).toContain('best-var');
});
