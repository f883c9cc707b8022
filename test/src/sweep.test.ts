import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { analyze, plan, sweep } from '../../src/index.js';
import { gnssSelect, scratch } from '../support/command.js';
import { readCsv } from '../support/public-data.js';
import { SAMPLE_PATHS, SAMPLE_SITE } from '../support/station.js';

const THINNED = { intervalS: 1800 };
const figures = ({ systems: _, mask_deg: __, subset: ___, short_epochs: ____, ...row }) => row;

describe('a sweep', () => {
  it.each(['common', 'per-system'])(
    'has the rows of single runs where no epoch is short, with the %s clock',
    async (clock) => {
      const options = { ...THINNED, clock, holdPct: 4, uereM: 2 };
      const { rows } = await sweep(SAMPLE_PATHS, {
        ...options,
        subsets: '5-6',
        systemSets: ['G', 'GR'],
        masksDeg: [5, 10],
      });
      expect(rows.filter((row) => row.short_epochs > 0)).toEqual([]);
      for (const systems of ['G', 'GR']) {
        for (const [maskDeg, subset] of [
          [5, 5],
          [10, 5],
          [10, 6],
        ]) {
          const own = rows.filter(
            (row) => row.systems === systems && row.mask_deg === maskDeg && row.subset === subset,
          );
          expect(own.map(figures)).toEqual(
            (await analyze(SAMPLE_PATHS, { ...options, systems, maskDeg, subset })).methods,
          );
        }
      }
    },
  );

  it('takes the size as a budget, where analyze drops the hard epochs and says so', async () => {
    const options = { ...THINNED, systems: 'G' };
    const usable = [];
    const all = await analyze(SAMPLE_PATHS, {
      ...options,
      methods: ['all-in-view'],
      subset: 30,
      onEpoch: (epoch) => usable.push(epoch.usable),
    });
    expect([all.methods[0].epochs, all.warnings]).toEqual([48, []]);
    const subset = all.usable.max;
    const short = usable.filter((count) => count < subset).length;
    const { rows, warnings } = await sweep(SAMPLE_PATHS, { ...options, subsets: [4, subset] });
    expect(warnings).toEqual([]);
    for (const row of rows.filter((one) => one.subset === subset)) {
      expect(row).toMatchObject({ epochs: 48, short_epochs: short, mean: all.methods[0].mean });
    }
    expect(rows.map(({ method }) => method)).not.toContain('kihara');
    const { notes } = await analyze(SAMPLE_PATHS, { ...options, subset });
    expect(notes.find(({ code }) => code === 'short-epochs').message).toMatch(
      new RegExp(`leaves out ${short} of 48 epochs.*sweep`),
    );
  });

  it('plans when there are no observations', async () => {
    const options = { ...THINNED, site: SAMPLE_SITE, objective: 'hdop' };
    const { rows } = await sweep(SAMPLE_PATHS.slice(1), { ...options, subsets: [7] });
    expect(rows.map(figures)).toEqual((await plan(SAMPLE_PATHS.slice(1), options)).methods);
    await expect(sweep(SAMPLE_PATHS.slice(1))).rejects.toThrow(/needs a place/);
  });

  it('writes its tables, with the smallest size that meets the target', async () => {
    const path = scratch();
    const flags = [
      '--subset',
      '4-6',
      '--subset',
      9,
      '--systems',
      'G',
      '--systems',
      'G,R',
      '--interval',
      '30min',
      '--target',
      2.2,
    ];
    const { code, stdout } = await gnssSelect('sweep', ...SAMPLE_PATHS, ...flags, '-o', path('out'));
    expect([code, stdout.split('\n').filter((line) => line.length > 100)]).toEqual([0, []]);
    expect(stdout).toMatch(/GPS: .*3-D RMS error, m +N=4 +5 +6 +9\n.*N for GDOP 2.2.*GPS \+ GLONASS: /s);
    expect(readFileSync(path('out/sweep.csv'), 'utf8')).toMatch(
      /^systems,mask_deg,subset,short_epochs,method,epochs,min,.*\nG,5,4,0,all-in-view,48,/,
    );

    const expected = new Map();
    for (const subset of [9, 6, 5, 4]) {
      const onEpoch = ({ time, selections }) => {
        const { gdop } = selections.find(({ method }) => method === 'recursive');
        expected.set(time, gdop <= 2.2 ? String(subset) : (expected.get(time) ?? ''));
      };
      await analyze(SAMPLE_PATHS, { ...THINNED, subset, onEpoch });
    }
    const fewest = readCsv(path('out/fewest.csv')).filter((row) => row.systems === 'GR' && row.method === 'recursive');
    expect(fewest.map(({ time, subset }) => [time, subset])).toEqual([...expected]);
    expect(new Set(expected.values()).size).toBeGreaterThan(1);
  });

  it.each([
    [['--subset', '12-4'], /range or list/],
    [['--subset', '4-6', '--methods', 'kihara'], /exactly 4/],
    [['--mask', '5,15'], /one mask to each/],
    [['--systems', 'G', '--systems', 'X'], /--systems cannot be "X"/],
    [['--date', 'today'], /orbits alone/],
  ])('refuses %j', async (flags, message) => {
    const result = await gnssSelect('sweep', ...SAMPLE_PATHS, ...flags, '-o', scratch()('out'));
    expect(result).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  });
});
