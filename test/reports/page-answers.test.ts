// What the pages of a run, a sweep and a study say, against their own CSV files.
import { describe, expect, it } from 'vitest';
import { writeAnalysis, writePlan, writeSweep } from '../../reports/index.js';
import { STUDY_REPORT_FILES } from '../../reports/page/files.js';
import { studyFiles } from '../../reports/page/study.js';
import { sweep } from '../../src/index.js';
import { studyResult } from '../../src/study/result.js';
import { dataPath, hasPublicData } from '../support/public-data.js';
import { analysis, figureData, HOUR, markdownTable, observed, written } from '../support/report.js';
import { steps } from '../support/station.js';

const highest = ({ satellites, subset }) =>
  satellites
    .toSorted((a, b) => b.elevationDeg - a.elevationDeg)
    .slice(0, subset)
    .map(({ satellite }) => satellite);

const estimatesOf = ({ rows, panels }, panel = 0) =>
  Object.fromEntries(rows.map(({ label }, i) => [label, panels[panel].estimates[i]]));

describe("a run's page", () => {
  it('does not rank a method above another for skipping the hard epochs', async () => {
    const alter = (sightings, epoch) =>
      sightings.map((one, k) => (epoch < 6 ? { ...one, pseudorangeM: one.pseudorangeM + 15 * (-1) ** k } : one));
    const shirker = { id: 'shirker', select: (epoch) => (epoch.time < '2012-04-20T00:06' ? null : highest(epoch)) };
    const { data, csv, summary, table } = await analysis(
      { ...HOUR, alter },
      { subset: 9, methods: [shirker, 'best-var'] },
    );
    const ownM = Object.fromEntries(summary.methods.map((row) => [row.method, row.measured_rms_m]));
    const shared = csv('comparisons.csv').find(({ measure }) => measure === 'measured_rms_m');
    expect(ownM.shirker).toBeLessThan(ownM['best-var']);
    expect(Number(shared.change_pct)).toBeGreaterThan(0);

    expect(data.comparisons.rows.map(({ label }) => label)).toEqual(['best-var', 'shirker']);
    const { changePct, figures } = estimatesOf(data.comparisons).shirker;
    expect(changePct).toBe(Number(shared.change_pct));
    expect(figures.value).toBe(`*${Number(shared.value).toFixed(2)} vs ${Number(shared.against_value).toFixed(2)}`);
    expect(table(/against best-var/).shirker).toMatchObject({ Epochs: '54', Verdict: 'unclear' });
    expect(table(/Summary/).shirker['3-D RMS error, m']).toBe(`*${ownM.shirker.toFixed(2)}`);
    expect(data['error-distribution'].rows.map(({ label }) => label)).toContain('*shirker');
  });

  it('says which satellite was weighted down and when, and sets the predicted error beside the measured one', async () => {
    const alter = (sightings, epoch) => {
      const top = sightings.reduce((a, b) => (b.elevationDeg > a.elevationDeg ? b : a));
      const isFaulty = (one) => one === top && epoch >= 20 && epoch < 30;
      return sightings.map((one) => (isFaulty(one) ? { ...one, pseudorangeM: one.pseudorangeM + 80 } : one));
    };
    const { data, csv, summary, table, svgs } = await analysis(
      { ...HOUR, alter },
      { robust: true, methods: ['best-var'] },
    );
    const { satellite } = csv('sky.csv').find((row) => row.residual_m > 60);
    const row = table(/weighted down/)[satellite];
    expect(row['Longest, GPS time']).toBe('00:20:00 to 00:29:00');
    const [, dropped] = data.weights.rows.find(({ label }) => label === satellite).overlaysS;
    expect(dropped.map((timeS) => timeS % 3600)).toEqual([1200, 1740]);
    expect(svgs.weights).toContain('robust');
    const modelledM = data.residuals.panels.flatMap(({ curves: [modelled] }) => modelled.ys);
    expect(Math.max(...modelledM)).toBeLessThan(30);
    expect(table(/Measured position/)['best-var']['Predicted RMS error, m']).toBe(
      summary.methods[0].predicted_rms_m.toFixed(2),
    );
  });

  it('sums up the passes and tracks of a low-orbit shell, and says what its DOP is', async () => {
    const options = {
      site: '40,116',
      date: '2026-04-27',
      to: '00:40',
      walker: ['53:1584/72/1@550'],
      methods: ['quasi'],
    };
    const { data, svgs, csv } = await written(writePlan, [], options);
    expect(data.visibility).toBeUndefined();
    expect(svgs['sky-tracks']).toContain('too many tracks');
    expect(Object.values(svgs).filter((svg) => !/Doppler/.test(svg))).toEqual([]);
    const times = {};
    for (const row of csv('sky.csv'))
      if (row.status === 'usable') times[row.satellite] = [...(times[row.satellite] ?? []), row.time];
    const [first, last] = [csv('gdop.csv')[0].time, csv('gdop.csv').at(-1).time];
    const whole = Object.values(times).filter((all) => all[0] !== first && all.at(-1) !== last);
    expect(data.passes.rows[0].label).toContain(`passes: ${whole.length}`);
    // Overhead at 550 km, a satellite stays above 5° for about ten minutes.
    expect(data.passes.columns[0].boxes[0][4]).toBeCloseTo(10, -0.3);
  });

  it.skipIf(!hasPublicData)("sets a receiver's choice against the best of as many, not of N", async () => {
    const options = { subset: 5, methods: ['best-n', 'receiver'] };
    const { data, summary, page } = await written(writeAnalysis, [dataPath('nmea/phone.nmea')], options);
    const receiver = summary.methods.find(({ method }) => method === 'receiver');
    const [{ xs, ys }] = data.excess.panels[0].curves;
    expect(receiver.mean).toBeLessThan(summary.methods[0].mean);
    expect(ys[0]).toBeLessThan(100);
    expect(xs[ys.indexOf(100)]).toBeGreaterThanOrEqual(receiver.max_excess_pct);
    expect(data['gdop-receiver'].panels.at(-1).over).toBe('optimum receiver');
    expect(page).toContain('receiver keeps as many satellites as it likes');
  });
});

describe("a sweep's page", () => {
  const SHORT = { timesS: steps(0, 12, 300) };

  it('has the excess, the handovers, the run times and the size that comes near all in view', async () => {
    const options = { subsets: steps(5, 12, 1), methods: ['all-in-view', 'best-var', 'best-n', 'quasi'], timing: true };
    const { summary, table, data, read } = await written(writeSweep, observed(SHORT), options);
    const rowsOf = (id) => summary.rows.filter(({ method }) => method === id);
    const cells = (caption) => Object.values(table(caption).quasi).slice(1);
    expect(cells(/excess/)).toEqual(rowsOf('quasi').map((row) => row.mean_excess_pct.toFixed(2)));
    expect(cells(/Handovers/)).toEqual(rowsOf('quasi').map((row) => String(row.handovers)));
    const times = JSON.parse(read('timing.json')).methods.filter(({ method }) => method === 'quasi');
    expect(data['sweep-time'].panels[0].curves.at(-1).ys).toEqual(times.map((row) => row.microsecondsPerEpoch));
    for (const [id, column, heading] of [
      ['best-var', 'measured_rms_m', 'By 3-D RMS error'],
      ['best-n', 'mean', 'By mean GDOP'],
    ]) {
      const far = rowsOf(id).findLast((row, i) => row[column] > 1.1 * rowsOf('all-in-view')[i][column]);
      expect(table(/within 10%/)[id][heading]).toBe(far.subset === 16 ? 'over 16' : String(far.subset + 1));
    }
  });

  it('opens with availability under integrity, never rounded up', async () => {
    const options = { subsets: [8, 10, 12, 14], methods: ['best-n', 'quasi'], integrity: 'lpv-200' };
    const { summary, table, data } = await written(writeSweep, observed(SHORT), options);
    expect(Object.keys(data)[0]).toBe('sweep-availability');
    expect(data['sweep-availability'].note).toContain('not for certification');
    expect(summary.rows.some((row) => row.available_pct % 0.1 > 0.05 && row.available_pct % 0.1 < 0.09)).toBe(true);
    for (const { method, subset, available_pct: availablePct } of summary.rows) {
      const shortfall = availablePct - table(/Available/)[method][`N = ${subset}`];
      expect(shortfall >= 0 && shortfall < 0.1).toBe(true);
    }
  });
});

describe("a study's report", () => {
  const HOSTILE = '<b>&\\input{x}';
  const options = { subsets: [6, 7], methods: ['best-var', 'quasi', { id: 'mine', select: highest }] };
  const sets = Promise.all(
    ['a', 'b', HOSTILE].map(async (name, i) => {
      const summary = await sweep(observed({ timesS: steps(1200 * i, 6 * (i + 1), 60) }), options);
      return { name, summary };
    }),
  );
  const filesOf = (...parts) => Object.fromEntries(studyFiles(studyResult(...parts)));
  const rowOf = ({ summary }, method) => summary.rows.find((row) => row.method === method && row.subset === 7);

  it("draws each set's change, and pools them as a t interval on their logarithms", async () => {
    const files = filesOf(await sets);
    const data = figureData(files['report.html']);
    const logs = (await sets).map((set) =>
      Math.log(rowOf(set, 'mine').measured_rms_m / rowOf(set, 'best-var').measured_rms_m),
    );
    const mean = (logs[0] + logs[1] + logs[2]) / 3;
    const half = 4.303 * Math.sqrt(logs.reduce((sum, log) => sum + (log - mean) ** 2, 0) / 6);
    const near = (changePct, log) => expect(Math.log1p(changePct / 100)).toBeCloseTo(log, 2);
    const panel = data['study-forest'].panels.findIndex(({ heading }) => heading === 'mine');
    const bySet = Object.values(estimatesOf(data['study-forest'], panel));
    const pooled = estimatesOf(data['study-pooled']).mine;
    for (const [i, log] of logs.entries())
      for (const changePct of [bySet[i].changePct, pooled.partsPct[i]]) near(changePct, log);
    for (const { intervalPct } of [pooled, bySet[3]]) {
      near(intervalPct[0], mean - half);
      near(intervalPct[1], mean + half);
    }
    const perHour = (await sets).map((set, i) => (60 * rowOf(set, 'quasi').handovers) / (6 * (i + 1) - 1));
    const shown = markdownTable(files['tables.md'], /Handovers/).quasi['N = 7'];
    expect(shown).toBe(((perHour[0] + perHour[1] + perHour[2]) / 3).toFixed(1));
  });

  it("keeps a set's name as text, marks its files, and has run times only where they were measured", async () => {
    const plain = filesOf(await sets, [{ name: 'broken', reason: HOSTILE }]);
    for (const [name, text] of Object.entries(plain)) {
      expect(text.slice(0, 200)).toContain(STUDY_REPORT_FILES[name]);
      expect(text.replace(/<script>.*<\/script>/s, ''), name).not.toMatch(/<b>|NaN|undefined/);
      expect(text, name).toContain('simulated');
    }
    expect(plain['tables.tex']).not.toContain('\\input');
    expect([plain['figures/study-time.svg'], plain['report.html']]).toEqual([
      undefined,
      expect.stringContaining('--timing'),
    ]);

    const timed = (await sets).map((set, i) => ({
      ...set,
      timing: set.summary.rows.map((row) => ({
        ...row,
        microsecondsPerEpoch: row.method === 'mine' ? null : 10 * (i + 1),
      })),
    }));
    const { curves } = figureData(filesOf(timed)['report.html'])['study-time'].panels[0];
    expect(curves.map(({ label, xs }) => `${label} ${xs}`).sort()).toEqual(['best-var 20', 'quasi 20']);
  });

  it('gives each group its own scale, and draws handovers though one set has a single epoch', async () => {
    const [a, b, c] = await sets;
    const lone = { name: 'lone', summary: await sweep(observed({ timesS: [0] }), options) };
    const data = figureData(filesOf([a, b, { ...c, group: 'city' }, { ...lone, group: 'city' }])['report.html']);
    expect(data['study-error'].panels.map(({ y }) => y.part)).toEqual(['static', 'city']);
    const { ys } = data['study-handovers'].panels[1].curves.find(({ label }) => label === 'quasi');
    expect(ys[1]).toBeCloseTo((60 * rowOf(c, 'quasi').handovers) / 17);
  });

  it('is still a page when every set fails', () => {
    const files = filesOf([], [{ name: 'broken', reason: 'It is empty.' }]);
    expect(files['report.html']).toContain('It is empty.');
    expect(Object.keys(files)).toEqual(['report.html', 'tables.md', 'tables.tex']);
  });
});
