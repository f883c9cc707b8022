// What the drawings make of plain data.
import { describe, expect, it } from 'vitest';
import { drawDensity } from '../../reports/page/draw/density.js';
import { drawForest } from '../../reports/page/draw/forest.js';
import { widthOf } from '../../reports/page/draw/ink.js';
import { nameSkyMarks } from '../../reports/page/draw/labels.js';
import { satellitesOf } from '../../reports/page/draw/packed-skies.js';
import { methodLabels, methodLooks } from '../../reports/page/parts/method-looks.js';
import { KeptSkies } from '../../reports/page/run/kept-skies.js';

/** A sky of usable satellites as a page holds it, with what one method keeps. */
function packedSky(satellites, keptRows = [], detail = 'none') {
  const column = (key) => satellites.map((satellite) => satellite[key] ?? Number.NaN);
  const names = ['azimuthDeg', 'elevationDeg', 'cn0DbHz', 'residualM', 'postfitM', 'robustWeight'];
  const sky = {
    ...Object.fromEntries(names.map((name) => [name, column(name)])),
    count: satellites.length,
    usable: { count: satellites.length },
    usableRow: [...satellites.keys()],
    satellites: satellites.map(({ id }, i) => id ?? i),
    status: satellites.map(() => 0),
    hasRange: satellites.map(() => 1),
  };
  const kept = new KeptSkies(1, 1, 1e6, detail);
  kept.add(0, sky, [{ outcome: 'selected', dop: 2, count: keptRows.length, indices: keptRows }], []);
  const [{ rows }] = kept.all();
  return { ...kept.shape, rows, ends: [rows.length] };
}

it('keeps satellite numbers past 16 bits, and residuals from centimetres to a millisecond', () => {
  const given = [
    { id: 40_000, residualM: -0.034, postfitM: 1, robustWeight: 1 },
    { id: 65_536, residualM: 199.99, postfitM: 1, robustWeight: 0.25 },
    { id: 100_999, residualM: -299_792, postfitM: 1, robustWeight: 1e-8 },
    { id: 3, postfitM: 7.5, robustWeight: 1 },
  ];
  const read = satellitesOf(packedSky(given, [1], 'weights'), 0, 0);
  expect(read.map(({ satellite, status, isKept, weightPct }) => [satellite, status, isKept, weightPct])).toEqual([
    [40_000, 0, false, 100],
    [65_536, 0, true, 25],
    [100_999, 0, false, 0],
    [3, 0, false, 100],
  ]);
  expect([0, 1, 3].map((i) => read[i].residualM)).toEqual([-0.03, 199.99, 7.5]);
  expect(read[2].residualM / -299_792).toBeCloseTo(1, 3);
});

describe('names on a sky', () => {
  const mark = (x, y, i, isKey) => ({ x, y, radiusPx: 3, label: `G${100 + i}`, style: '', isKey });
  const namesIn = (markup) =>
    [...markup.matchAll(/<text x="([^"]+)" y="([^"]+)">(\w+)</g)].map(([, x, y, label]) => ({ x, y, label }));

  it('all stand clear of each other, though their satellites are at one place', () => {
    const marks = Array.from({ length: 12 }, (_, i) => mark(40 + i / 4, 30, i, true));
    const names = namesIn(nameSkyMarks(marks, 150, 170));
    expect(names.map(({ label }) => label)).toEqual(marks.map(({ label }) => label));
    const meet = (a, b) => a !== b && Math.abs(a.x - b.x) < widthOf(a.label) && Math.abs(a.y - b.y) < 10.8;
    expect(names.filter((a) => names.some((b) => meet(a, b)))).toEqual([]);
  });

  it("keep away from a neighbour's mark", () => {
    // Above the first, where a name goes by choice, it would all but touch the second.
    const second = mark(60 + widthOf('G100') / 2 + 4.1, 19, 1, true);
    const [alone, beside] = [[], [second]].map((others) =>
      namesIn(nameSkyMarks([mark(60, 30, 0, true), ...others], 150, 170)),
    );
    expect([alone[0].y < 30, beside[0].y < 30]).toEqual([true, false]);
  });

  it('are only those of the kept among thousands', () => {
    const marks = Array.from({ length: 3000 }, (_, i) =>
      mark((i / 21) * Math.sin(2.4 * i), (i / 21) * Math.cos(2.4 * i), i, i % 300 === 0),
    );
    const kept = marks.filter(({ isKey }) => isKey).map(({ label }) => label);
    expect(namesIn(nameSkyMarks(marks, 150, 170)).map(({ label }) => label)).toEqual(kept);
  });
});

it('shades satellites that are spread evenly over the sky as even, and a cluster as dense', () => {
  const lowest = Math.sin((20 * Math.PI) / 180);
  const even = Array.from({ length: 20_000 }, (_, i) => ({
    azimuthDeg: (i * 137.50776) % 360,
    elevationDeg: (Math.asin(lowest + ((1 - lowest) * (i + 0.5)) / 20_000) * 180) / Math.PI,
  }));
  const skies = packedSky(even, [19_990, 19_995]);
  const { markup, legend } = drawDensity({ skies, maskDeg: 20, horizon: null }, 0, 400);
  const [usable, kept] = markup
    .split('\n')
    .map((sky) => legend.filter(({ colour }) => sky.includes(colour)).map(({ label }) => label));
  expect([usable, kept]).toEqual([['½ to 1', '1 to 2'], ['4 or more']]);
});

describe('a forest plot', () => {
  const drawn = (...estimates) => {
    const panels = [{ heading: '', estimates: estimates.map((estimate) => ({ colour: '#000', ...estimate })) }];
    const rows = estimates.map((_, i) => ({ label: `row ${i}` }));
    return drawForest({ name: 'comparisons', against: 'a', rows, panels }, { widthPx: 400 });
  };
  const marksIn = ({ markup }) =>
    [...markup.matchAll(/class="(clear|unclear|untested)" d="M([\d.]+)/g)].map(([, kind, x]) => [kind, Number(x)]);

  it('puts a halving and a doubling equally far from zero, at their ticks, and fills only clear marks', () => {
    const drawing = drawn(
      { changePct: -50, intervalPct: [-60, -40], isClear: true },
      { changePct: 0, intervalPct: [-50, 100], isClear: false },
      { changePct: 100, intervalPct: [70, 130], isClear: true },
      { changePct: 20, isClear: false },
    );
    const [kinds, [half, zero, double]] = [0, 1].map((i) => marksIn(drawing).map((mark) => mark[i]));
    expect(kinds).toEqual(['clear', 'unclear', 'clear', 'untested']);
    expect(Math.abs(zero - half - (double - zero))).toBeLessThan(0.21);
    expect(double - zero).toBeGreaterThan(80);
    expect(drawing.markup).toMatch(new RegExp(`x="${double}"[^>]*>\\+100<`));
    expect(drawing.markup).toMatch(new RegExp(`class="interval" d="M${half},[\\d.]+H${double}"`));
    expect(drawing.remarks.join()).toContain('too few data');
  });

  it('points at what lies past its axis, and draws a change of nothing or of everything', () => {
    const far = drawn({ changePct: 1e7, intervalPct: [-100, 1e9], isClear: false });
    expect([marksIn(far), far.remarks.at(-1)]).toEqual([[], 'An arrow points past the axis.']);
    for (const changePct of [0, -100]) {
      expect(drawn({ changePct, intervalPct: [changePct, changePct] }).markup).not.toMatch(/NaN|Infinity/);
    }
  });
});

it('gives methods that share a colour, and any 28, different shapes or dashes', () => {
  const own = Array.from({ length: 24 }, (_, i) => `own-${i}`);
  const ids = ['best-var', 'best-var@15min', 'random', 'greedy', ...own];
  const looks = methodLooks(methodLabels(ids, own), own);
  expect(looks[1].colour).toBe(looks[0].colour);
  expect(new Set(looks.map(({ colour }) => colour)).size).toBe(27);
  expect(new Set(looks.map(({ marker, dashPx }) => `${marker % 7} ${dashPx}`)).size).toBe(28);
});
