import { readFileSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { writeAnalysis, writePlan, writeSweep } from '../../reports/index.js';
import { usefulTop } from '../../reports/page/draw/axes.js';
import { px } from '../../reports/page/draw/ink.js';
import { RUN_REPORT_FILES, SWEEP_REPORT_FILES } from '../../reports/page/files.js';
import { KeptSkies } from '../../reports/page/run/kept-skies.js';
import { GAP, rowsToDraw } from '../../reports/page/run/reduce.js';
import { RINEX_REGISTER } from '../../src/orbits/register.js';
import { Sky } from '../../src/sky/sky.js';
import { scratch } from '../support/command.js';
import { dataPath, hasPublicData } from '../support/public-data.js';
import { analysis, HOUR, NAV, written } from '../support/report.js';
import { sourceOf } from '../support/rinex.js';
import { SAMPLE_SITE, simulate, steps } from '../support/station.js';

const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);

it('keeps the extremes, the missing values, the gaps and the wanted epochs of a 1 Hz day', () => {
  const timesS = Float64Array.from({ length: 86_400 }, (_, i) => (i < 50_001 ? i : i + 5));
  const column = timesS.map((timeS) => 2 + Math.sin(timeS / 900) / 2);
  [column[777], column[31_313], column[60_606]] = [90, 0.5, Number.NaN];
  const rows = rowsToDraw(timesS, [column], 1.5, 3000, [12_345]);
  expect(rows.length).toBeLessThan(3000);
  expect(rows).toEqual(expect.arrayContaining([0, 777, 12_345, 31_313, 60_606, 86_399]));
  expect(rows.flatMap((row, i) => (row === GAP ? [[rows[i - 1], rows[i + 1]]] : []))).toEqual([[50_000, 50_001]]);
});

it('ends an axis short of a spike, and only of a spike', () => {
  const usual = Array.from({ length: 18 }, (_, i) => 2 + i / 50);
  expect(usefulTop([...usual, 4], 0.95)).toBe(4);
  expect(usefulTop([...usual, 300], 0.95)).toBeCloseTo(1.8 * 2.34);
});

it('writes places to a tenth of a pixel', () => {
  expect([-0.04, -0.26, 9.96, -3950.14].map(px)).toEqual(['0', '-0.3', '10', '-3950.1']);
});

it('breaks a curve at a gap in time and at an epoch without a result, and says that epochs are left out', async () => {
  const timesS = [...steps(0, 10, 30), ...steps(600, 10, 30)];
  const alter = (sightings, i) => (i === 4 ? sightings.slice(0, 5) : sightings);
  const { svgs, read } = await analysis({ timesS, alter }, { subset: 7 });
  const [, path] = /class="plot"[^>]*><path d="([^"]*)"/.exec(svgs['gdop-quasi']);
  const pieces = path.split('M').slice(1);
  expect(pieces.map((piece) => piece.split('L').length)).toEqual([4, 5, 10]);
  expect(svgs.methods.replace(/<\/text><text[^>]*>/g, ' ')).toContain('results at 19 of 20 epochs');
  expect(read('tables.md')).toContain('leaves out 1 of 20 epochs');
});

it('marks a value above the axis with its size', async () => {
  const highest = (sightings) => sightings.toSorted((a, b) => b.elevationDeg - a.elevationDeg).slice(0, 4);
  const alter = (sightings, i) => (i === 30 ? highest(sightings) : sightings);
  const { svgs, summary } = await analysis({ ...HOUR, alter }, { subset: 4, methods: ['best-n'] });
  expect(svgs['gdop-conventional']).toContain('class="peaks"');
  expect(/peak ([\d.]+)/.exec(svgs['gdop-conventional'])[1] / summary.methods[0].max).toBeCloseTo(1, 2);
});

it('labels the time axis in local time, leap seconds taken off', async () => {
  const { svgs } = await analysis({ timesS: steps(15, 5, 30) }, { utcOffset: '-03:30' });
  expect(svgs.satellites).toContain('Local time (UTC−03:30)');
  expect(svgs.satellites).toMatch(/x="54"[^>]*>20:30:00<.*>2012-04-19</);
});

it.each([
  [[0], {}],
  [[0, 30], { methods: ['all-in-view'] }],
  [[0, 30], { methods: ['quasi', 'recursive'], objective: 'vdop' }],
  [[0, 30, 60, 90], { subset: 4, holdPct: 5 }],
])('draws no NaN and no markup from the file, for epochs %j and %j', async (timesS, options) => {
  const { svgs, page } = await analysis({ timesS, marker: '<b>&\x07' }, options);
  expect(Object.keys(svgs).length).toBeGreaterThan(3);
  for (const [name, svg] of Object.entries(svgs)) {
    expect(RUN_REPORT_FILES).toHaveProperty([`figures/${name}.svg`]);
    expect(svg).not.toMatch(/NaN|Infinity|undefined|<b>/);
    expect(svg).toContain('&#60;b&#62;&#38;\\u0007');
    expect(svg).toContain('simulated');
  }
  expect(page.replace(/<script.*?<\/script>/gs, '')).not.toMatch(/NaN|Infinity|undefined|null|<b>/);
});

it('ranks by the median where a pseudorange is kilometres off', async () => {
  const alter = (sightings, i) =>
    sightings.map((one, k) => (i === 7 && k === 0 ? { ...one, pseudorangeM: one.pseudorangeM + 5000 } : one));
  const { data } = await analysis({ ...HOUR, alter }, { subset: 6 });
  expect(data.methods.columns[1].heading).toBe('Measured: median horizontal error, m');
});

it('draws the objective, under its name', async () => {
  const { svgs, data, summary } = await analysis(HOUR, { objective: 'hdop', subset: 6 });
  expect(Object.values(svgs).filter((svg) => svg.includes('GDOP'))).toEqual([]);
  const row = data.methods.rows.findIndex(({ label }) => label === 'quasi');
  expect(data.methods.columns[0].bars[row].value).toBe(summary.methods.find(({ method }) => method === 'quasi').mean);
});

it("draws errors, residuals and excesses that agree with the run's tables", async () => {
  const { data, csv, summary } = await analysis(HOUR, { subset: 6 });
  const method = summary.options.methods.indexOf('quasi');
  const fixes = csv('positions.csv').filter((row) => row.method === 'quasi');
  const [cloud] = data['error-scatter'].panels[method].curves;
  for (const [i, fix] of fixes.entries()) {
    expect(Math.hypot(cloud.xs[i] - fix.east_error_m, cloud.ys[i] - fix.north_error_m)).toBeLessThan(0.08);
  }
  const [horizontal, total] = data['error-distribution'].columns.map(({ boxes }) => boxes[method]);
  expect(horizontal[2]).toBeCloseTo(summary.methods[method].horizontal_median_m, 2);
  expect(horizontal[4]).toBeCloseTo(summary.methods[method].horizontal_p95_m, 2);
  const totalsM = fixes.map((fix) => Math.hypot(fix.east_error_m, fix.north_error_m, fix.up_error_m));
  expect(totalsM.filter((errorM) => errorM < total[3])).toHaveLength(45);

  const gps = csv('sky.csv').filter(({ satellite, status }) => satellite[0] === 'G' && status === 'usable');
  for (const [panel, column, width] of [
    [0, 'elevation_deg', 7.5],
    [1, 'cn0_dbhz', 3],
  ]) {
    const [modelled, measured] = data.residuals.panels[panel].curves;
    expect(measured.xs.length).toBeGreaterThan(3);
    for (const [i, x] of measured.xs.entries()) {
      const inBin = gps.filter((row) => Math.floor(row[column] / width) === Math.floor(x / width));
      expect(measured.ys[i] / rms(inBin.map((row) => row.residual_m))).toBeCloseTo(1, 2);
      expect(modelled.ys[i] / rms(inBin.map((row) => row.sigma_m))).toBeCloseTo(1, 2);
    }
  }

  const [{ xs, ys }] = data.excess.panels.find(({ heading }) => heading === 'recursive-el').curves;
  const excessesPct = csv('gdop.csv').map((row) => 100 * (row['recursive-el'] / row['best-n'] - 1));
  for (const [i, thresholdPct] of xs.entries()) {
    expect(ys[i]).toBeCloseTo(excessesPct.filter((excessPct) => excessPct <= thresholdPct).length / 0.6, 1);
  }
});

it('keeps evenly spaced skies within its bytes, and the worst epoch between them', () => {
  const skies = new KeptSkies(1000, 2, 20_000, 'none');
  const sky = new Sky(RINEX_REGISTER);
  sky.count = 10;
  const selection = (dop, optimumDop) => ({ outcome: 'selected', dop, optimumDop, count: 0 });
  for (let epoch = 0; epoch < 1000; epoch++) {
    const bestDop = epoch === 501 ? 9 : 2;
    skies.add(
      epoch,
      sky,
      [1, epoch === 333 ? 1.5 : 1.1].map((ratio) => selection(ratio * bestDop, bestDop)),
      [],
    );
  }
  expect(skies.even.map(({ epoch }) => epoch)).toEqual(steps(0, 125, 8));
  expect(skies.worst.map(({ epoch }) => epoch)).toEqual([501, 333]);
});

describe('a plan', () => {
  const plan = (options) => written(writePlan, NAV, { site: SAMPLE_SITE, to: '02:00', intervalS: 120, ...options });

  it('marks its C/N0 as modelled wherever it shows', async () => {
    const { read, svgs } = await plan();
    const files = ['sky.csv', 'summary.json', 'report.html', 'tables.md', 'tables.tex'].map(read);
    expect([...files, ...Object.values(svgs)].filter((text) => !text.includes('modelled'))).toEqual([]);
  });

  it('has a bar for each satellite while it is usable', async () => {
    const { data, csv } = await plan({ blocks: ['150-210:40'] });
    const usable = csv('sky.csv').filter(({ status }) => status === 'usable');
    const barred = data.visibility.rows.flatMap(({ label, passesS }) =>
      passesS.flatMap((fromS, i) =>
        i % 2 ? [] : steps(fromS, (passesS[i + 1] - fromS) / 120 + 1, 120).map((timeS) => `${label} ${timeS}`),
      ),
    );
    expect(barred.sort()).toEqual(usable.map((row) => `${row.satellite} ${Date.parse(`${row.time}Z`) / 1000}`).sort());
  });

  it('draws the horizon where it stands', async () => {
    const { svgs } = await plan({ blocks: ['60-120:45'], systems: ['G'], maskDeg: 0 });
    const corners = /class="horizon" d="M([^"]*)z"/.exec(svgs['sky-tracks'])[1].split('L');
    const polar = corners.map((corner) => corner.split(',')).map(([x, y]) => [Math.atan2(x, -y), Math.hypot(x, y)]);
    const rimPx = Math.max(...polar.map(([, distancePx]) => distancePx));
    const raised = polar.filter(([, distancePx]) => distancePx < 0.99 * rimPx);
    for (const [, distancePx] of raised) expect(distancePx / rimPx).toBeCloseTo(0.5, 2);
    expect([raised[0], raised.at(-1)].map(([angleRad]) => Math.round((angleRad * 180) / Math.PI))).toEqual([60, 120]);
  });

  it('names its best and worst windows in local time, and draws PDOP where the subset has no result', async () => {
    const { summary, page, svgs } = await plan({ utcOffset: '+05:30', from: '05:30', to: '07:30', systems: ['G'] });
    const local = (time) => new Date(Date.parse(`${time}Z`) + 19_800_000).toISOString().slice(11, 16);
    const [best, worst] = [summary.windows.best[0], summary.windows.worst[0]];
    expect(page).toContain(`is ${local(best.from)} to ${local(best.to)} local time, when PDOP is at most`);
    expect(page).toContain(`${local(worst.to)}, when PDOP reaches ${worst.maxPdop.toFixed(2)}`);
    expect(svgs.dop).toContain('worst windows');

    const short = await plan({ systems: ['G'], subset: summary.usable.max, methods: ['quasi'] });
    expect(short.summary.methods[0].epochs).toBeLessThan(short.summary.span.epochs);
    const [, path] = /class="plot".*?<path d="([^"]*)"/.exec(short.svgs.dop);
    expect(path.split(/[ML]/).length - 1).toBe(short.summary.span.epochs);
  });
});

it("stars a sweep's figure that covers few epochs, and leaves it off the curves", async () => {
  const sources = [sourceOf(simulate({ timesS: steps(0, 10, 300) }).text), ...NAV];
  const highest = ({ satellites, subset }) => satellites.slice(0, subset).map(({ satellite }) => satellite);
  const fussy = {
    id: 'fussy',
    select: (epoch) => (epoch.subset === 5 && epoch.time > '2012-04-20T00:12' ? [] : highest(epoch)),
  };
  const { data, summary, read } = await written(writeSweep, sources, { subsets: [5, 6], methods: ['best-n', fussy] });
  const [few, all] = summary.rows.filter(({ method }) => method === 'fussy');
  expect([few.epochs, all.epochs]).toEqual([3, 10]);
  expect(read('tables.md')).toMatch(
    new RegExp(`fussy \\| \\\\?\\*${few.mean.toFixed(3)} \\| ${all.mean.toFixed(3)} .*Over fewer epochs`, 's'),
  );
  expect(JSON.stringify(data)).toContain(`"ys":[null,${all.mean}]`);
});

it("draws a sweep's rows for each set of systems and mask", async () => {
  const sources = [sourceOf(simulate({ timesS: steps(0, 10, 300) }).text), ...NAV];
  const options = { subsets: [4, 5, 7], systemSets: [['G'], ['G', 'R']], masksDeg: [5, 15], targetDop: 2.5 };
  const { data, svgs, summary, read } = await written(writeSweep, sources, options);
  const names = Object.keys(svgs).map((name) => `figures/${name}.svg`);
  const asked = ['time', 'availability', 'vpl'].map((name) => `figures/sweep-${name}.svg`);
  const known = Object.keys(SWEEP_REPORT_FILES).sort();
  expect([...names, ...asked, 'report.html', 'tables.md', 'tables.tex'].sort()).toEqual(known);
  for (const svg of Object.values(svgs)) expect(svg).not.toMatch(/NaN|Infinity|undefined/);

  const isChosen = (row) => row.systems === 'GR' && row.mask_deg === 5 && row.method === 'quasi';
  const rows = summary.rows.filter(isChosen);
  const sky = 'GPS + GLONASS above 5°';
  const curveOf = (name, heading, label) =>
    data[name].panels.find((panel) => panel.heading === heading).curves.find((curve) => curve.label === label);
  expect(curveOf('sweep-dop', sky, 'quasi')).toMatchObject({ xs: [4, 5, 7], ys: rows.map(({ mean }) => mean) });
  expect(curveOf('sweep-error-by-method', 'quasi', sky).ys).toEqual(rows.map((row) => row.measured_rms_m));
  expect(curveOf('sweep-target', sky, 'quasi').ys[2]).toBe(100 - 10 * summary.fewest.find(isChosen).unmetEpochs);
  expect(read('tables.md')).toContain(`| quasi | ${rows.map(({ mean }) => mean.toFixed(3)).join(' | ')} |`);
});

it.skipIf(!hasPublicData)('keeps the page of a 30 s five-system day under 3 MB, with every sky', async () => {
  const path = scratch();
  const files = ['30S_MO', 'MN'].map((kind) => dataPath(`esbc-2020/ESBC00DNK_R_20201770000_01D_${kind}.rnx.gz`));
  await writeAnalysis(files, path(), { subset: 7 });
  expect(statSync(path('report.html')).size).toBeLessThan(3e6);
  expect(readFileSync(path('report.html'), 'utf8')).not.toContain('The page holds the skies of');
});
