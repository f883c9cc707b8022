import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';

let browser = null;

beforeAll(async () => {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error('Install Chromium, or set CHROMIUM to its path.');
  browser = await chromium.launch({ executablePath });
});

afterAll(() => browser?.close());

export const PHONE = { viewport: { width: 375, height: 700 }, hasTouch: true, isMobile: true };

/** Opens a page offline. The test fails if it logs anything, throws, or asks for anything but itself. */
export async function open(file, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 }, offline: true, ...options });
  const url = pathToFileURL(file).href;
  const faults = [];
  page.on('console', (message) => faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('request', (request) => request.url() !== url && faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}

/** What axe-core finds, of any weight: a rule and its first place each. */
export async function accessibilityFaults(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'] }));
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`);
}

/** One as wide as Helvetica, and the wider one that a bare Linux falls back on. */
const FONTS = ['Liberation Sans', 'DejaVu Sans'];

/** Pairs of texts in one drawing that cover each other, and texts that leave it, in either font. */
export async function crowdedTexts(page, selector) {
  const faults = [];
  for (const font of FONTS) {
    const isInstalled = (name) => new FontFace('probe', `local("${name}")`).load().then(Boolean, () => false);
    expect(await page.evaluate(isInstalled, font), `Install the font ${font}`).toBe(true);
    const style = await page.addStyleTag({ content: `svg { font-family: "${font}" }` });
    faults.push(...(await crowdedAsDrawn(page, selector)).map((fault) => `${font}: ${fault}`));
    await style.evaluate((element) => element.remove());
  }
  return faults;
}

function crowdedAsDrawn(page, selector) {
  return page.locator(selector).evaluateAll((drawings) =>
    drawings.flatMap((svg) => {
      const edge = svg.getBoundingClientRect();
      const texts = [...svg.querySelectorAll('text')].map((text) => [text.textContent, text.getBoundingClientRect()]);
      const overlap = (a, b, low, high) => Math.min(a[high], b[high]) - Math.max(a[low], b[low]);
      return texts.flatMap(([words, box], i) => [
        ...(box.left < edge.left - 1 || box.right > edge.right + 1 || box.bottom > edge.bottom + 1 ? [words] : []),
        ...texts
          .slice(0, i)
          .filter(([, other]) => overlap(box, other, 'left', 'right') > 2 && overlap(box, other, 'top', 'bottom') > 3)
          .map(([others]) => `${words} over ${others}`),
      ]);
    }),
  );
}
