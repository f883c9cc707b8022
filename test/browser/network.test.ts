import { statSync } from 'node:fs';
import { expect, it } from 'vitest';
import { networkPages } from '../../reports/network/overview.js';
import { scratch } from '../support/command.js';
import { madeUpNetwork } from '../support/network.js';
import { accessibilityFaults, open, PHONE } from './browser.js';

async function pagesOf(stations, days) {
  return scratch(Object.fromEntries(networkPages(await madeUpNetwork(stations, days))));
}

it('sorts the stations by keyboard, and names the worst by each measure', async () => {
  const page = await open((await pagesOf(16, 40))('overview.html'));
  const all = page.getByRole('table', { name: 'Ranking of 16 stations' });
  const column = async (at) =>
    (await all.locator(`tbody tr > :nth-child(${at})`).allTextContents()).map((text) => +text || text);
  const worst = (name) => page.getByRole('table', { name }).locator('tbody th').allTextContents();
  const ascending = (values) => values.toSorted((a, b) => a - b);
  expect(await column(2)).toEqual(ascending(await column(2)));
  expect((await column(1)).slice(0, 5)).toEqual(await worst('Least complete'));
  for (const [heading, at, name] of [
    ['Mean GDOP', 3, 'Weakest geometry'],
    ['RMS error', 4, 'Largest error'],
  ]) {
    await all.getByRole('button', { name: heading }).press('Enter');
    expect((await column(1)).slice(0, 5)).toEqual(await worst(name));
    await page.keyboard.press('Space');
    expect(await column(at)).toEqual(ascending(await column(at)));
    expect(await all.locator('[aria-sort]').getAttribute('aria-sort')).toBe('ascending');
  }
});

it.each([
  ['light', {}],
  ['dark', PHONE],
])("has an overview and a station's page that are accessible and fit, in %s", async (colorScheme, screen) => {
  const path = await pagesOf(16, 40);
  for (const file of ['overview.html', 'S00100SIM/station.html']) {
    const page = await open(path(file), { ...screen, colorScheme });
    expect(await accessibilityFaults(page)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(page.viewportSize().width);
  }
});

it('keeps the overview of 500 stations small and short', async () => {
  const file = (await pagesOf(500, 30))('overview.html');
  const page = await open(file);
  expect(await page.locator('.calendar a').count()).toBe(500);
  expect(await page.evaluate(() => document.documentElement.scrollHeight)).toBeLessThan(8000);
  expect(statSync(file).size).toBeLessThan(1.5e6);
});
