import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { writeAnalysis, writePlan } from '../../reports/index.js';
import { findSpikes, gdopRange, needsLogAxis } from '../../reports/page/axes.js';
import { methodColour } from '../../reports/page/colours.js';
import { GAP, rowsToDraw } from '../../reports/page/reduce.js';
import { PathData } from '../../reports/page/svg/path-data.js';
import { METHOD_IDS } from '../../src/index.js';
import { scratch } from '../support/command.js';
import { sourceOf } from '../support/rinex.js';
import { glonassNav, gpsNav, SAMPLE_SITE, simulate, steps } from '../support/station.js';

const NAV = [sourceOf(gpsNav(), 'n'), sourceOf(glonassNav(), 'g')];

async function figuresOf(station, options) {
  const path = scratch();
  await writeAnalysis([sourceOf(simulate(station).text), ...NAV], path(), options);
  return Object.fromEntries(
    readdirSync(path('figures')).map((name) => [name.slice(0, -4), readFileSync(path('figures', name), 'utf8')]),
  );
}

it('keeps the extremes, the missing values and the gaps of a 1 Hz day', () => {
  const timesS = Float64Array.from({ length: 86_400 }, (_, i) => (i < 50_001 ? i : i + 5));
  const column = timesS.map((timeS) => 2 + Math.sin(timeS / 900) / 2);
  [column[777], column[31_313], column[60_606]] = [90, 0.5, Number.NaN];
  const rows = rowsToDraw(timesS, [column], 1.5, 3000);
  expect(rows.length).toBeLessThan(3000);
  expect(rows).toEqual(expect.arrayContaining([0, 777, 31_313, 60_606, 86_399]));
  expect(rows.flatMap((row, i) => (row === GAP ? [[rows[i - 1], rows[i + 1]]] : []))).toEqual([[50_000, 50_001]]);
});

it('lets a spike neither flatten the rest nor vanish', () => {
  const column = Array.from({ length: 19 }, (_, i) => (i === 7 ? 300 : 2 + i / 50));
  const [, top] = gdopRange([column], 0, 19, false);
  expect([top > 2.36, top < 5, needsLogAxis([column])]).toEqual([true, true, false]);
  expect(findSpikes([column], 0, 19, top)).toEqual([{ series: 0, row: 7, value: 300 }]);
  expect(needsLogAxis([column, column.map(() => 800)])).toBe(true);
});

it('gives each method a colour of its own', () => {
  expect(new Set(METHOD_IDS.map(methodColour)).size).toBe(METHOD_IDS.length);
});

it('breaks a curve at a gap in time and at an epoch without a result', async () => {
  const timesS = [...steps(0, 10, 30), ...steps(600, 10, 30)];
  const figures = await figuresOf({ timesS, alter: (sightings, i) => (i === 4 ? sightings.slice(0, 3) : sightings) });
  const [, path] = /<g clip-path.*\n<path d="([^"]*)"/.exec(figures['gdop-quasi']);
  expect(
    path
      .split('M')
      .slice(1)
      .map((piece) => piece.split('L').length),
  ).toEqual([4, 5, 10]);
});

it('writes a path of any length to a tenth of a pixel', () => {
  const path = new PathData();
  path.moveTo(-0.04, -0.26);
  for (let i = 0; i < 30_000; i++) path.lineTo(9.96, -3950.14);
  expect(String(path)).toBe(`M0,-0.3${'L10,-3950.1'.repeat(30_000)}`);
});

it('labels the time axis in local time, leap seconds taken off', async () => {
  const figures = await figuresOf({ timesS: steps(15, 5, 30) }, { utcOffset: '-03:30' });
  expect(figures.satellites).toContain('Local time (UTC−03:30)');
  expect(figures.satellites).toMatch(/x="62.0"[^>]*>20:30:00<.*>2012-04-19</);
});

it.each([[[0]], [[0, 30]]])(
  'draws six figures with no NaN and no markup from the file, for epochs %j',
  async (timesS) => {
    const figures = await figuresOf({ timesS, marker: '</text><b>&\x07' });
    expect(Object.keys(figures)).toHaveLength(6);
    for (const svg of Object.values(figures)) {
      expect(svg).not.toMatch(/NaN|Infinity|undefined|<b>/);
      expect(svg).toContain('&#60;/text&#62;&#60;b&#62;&#38;\\u0007');
    }
  },
);

it("marks a plan's C/N0 as modelled wherever it shows", async () => {
  const path = scratch();
  await writePlan(NAV, path(), { site: SAMPLE_SITE, to: '01:00' });
  for (const name of ['sky.csv', 'summary.json', 'report.html', 'figures/gdop-quasi.svg']) {
    expect(readFileSync(path(name), 'utf8'), name).toContain('modelled');
  }
});
