import { cpSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { replacedOptions } from '../../reports/folder/replaced-options.js';
import { formatSweep } from '../../reports/text/sweep-text.js';
import { NO_COLOUR } from '../../reports/text/terminal.js';
import { analyze, plan, sweep } from '../../src/index.js';
import { scratch } from '../support/command.js';
import { SAMPLE_PATHS, SAMPLE_SITE } from '../support/station.js';

const DIRECTIONS = ['0,85', '0,20', '120,20', '240,20', '60,20', '200,60', '90,6', '300,45'];

/** One epoch, with a column after the directions. */
function skyTable(column, cells) {
  const rows = cells.map((cell, i) => `2024-01-10T00:00:00,G0${i + 1},${DIRECTIONS[i]},${cell}\n`);
  return {
    name: 'sky.csv',
    bytes: Buffer.from(`time,satellite,azimuth_deg,elevation_deg,${column}\n${rows.join('')}`),
  };
}

const noteOf = ({ notes }, wanted) => notes.find(({ code }) => code === wanted)?.message;

describe('a run points out', () => {
  it('that bounds are not local, though the figures are', async () => {
    const options = { site: SAMPLE_SITE, intervalS: 3600, methods: ['all-in-view'], utcOffset: '-03:30' };
    const noted = async (bounds) =>
      noteOf(await plan(SAMPLE_PATHS.slice(1), { ...options, ...bounds }), 'bounds-not-local');
    expect(await noted({ from: '02:00' })).toBe(
      '--from 02:00 is GPS time, about 22:30 local time. For local time, write 02:00-03:30.',
    );
    expect(await noted({ from: '02:00-03:30', to: '09:00' })).toMatch(/^--to 09:00 .* 05:30 local/);
    expect(await noted({ from: '02:00-03:30', to: '09:00 GPS' })).toBeUndefined();
  });

  it('that it replaces the plan of another day', async () => {
    const options = { site: SAMPLE_SITE, intervalS: 3600, methods: ['all-in-view'], date: '2012-04-21' };
    const planned = (more) => plan(SAMPLE_PATHS.slice(1), { ...options, ...more });
    const first = await planned({});
    expect(replacedOptions(first, await planned({ date: '2012-04-22' }))).toContain(
      '--date 2012-04-21 (now 2012-04-22)',
    );
    expect(replacedOptions(first, await planned({ utcOffset: '+09:00' }))).toContain('--utc-offset not given');
  });

  it('that a table hides more than the mask', async () => {
    const table = skyTable('status', ['usable', 'below-mask', 'usable', 'usable', 'usable']);
    expect(noteOf(await analyze(table, { subset: 4 }), 'table-masks-more')).toMatch(/up to 20.0° .* mask is 5°/);
    expect(noteOf(await analyze(table, { subset: 4, blocks: '350-10:30' }), 'table-masks-more')).toBeUndefined();
  });

  it('that the satellites with ranges give the -var methods no position, which fails strict only if they were named', async () => {
    const table = skyTable('signal', ['', '1C', '1C', '1C', '1C', '', '', '']);
    expect(noteOf(await analyze(table, { subset: 4, strict: true }), 'singular-geometry')).toMatch(
      /best-var, recursive-var/,
    );
    await expect(analyze(table, { subset: 4, strict: true, methods: ['best-n', 'best-var'] })).rejects.toThrow(
      /singular-geometry/,
    );
  });

  it('no repeats, where a pattern reaches a file and its folder', async () => {
    const path = scratch();
    cpSync('sample-data', path('day'), { recursive: true });
    const { warnings } = await analyze(path('**'), { to: '00:05' });
    expect(warnings.map(({ code }) => code)).not.toContain('duplicate-epoch');
  });

  it('what hid the sky, when no epoch has enough satellites', async () => {
    await expect(analyze(skyTable('status', ['', '', '', '', '']), { blocks: '0-360:60' })).rejects.toThrow(
      /there are 1 clear of the horizon/,
    );
  });
});

describe('a sweep points out', () => {
  it('figures that cover fewer epochs, and gives all-in-view no size', async () => {
    const fitful = {
      id: 'fitful',
      select: ({ satellites, time }) =>
        time < '2012-04-20T12' ? null : satellites.slice(0, 5).map((one) => one.satellite),
    };
    const options = { intervalS: 7200, subsets: '5-6', targetDop: 9, methods: ['all-in-view', 'best-n', fitful] };
    const text = formatSweep(await sweep(SAMPLE_PATHS, options), NO_COLOUR);
    expect(text).toMatch(/\nbest-n +[\d.]+ +[\d.]+\nfitful +\*[\d.]+ +\*[\d.]+\n.*\* Over fewer epochs/s);
    expect(text).toMatch(/\nall-in-view +all +all +all +0\nbest-n +5 +5 +5 +0\n/);
  });

  it('the sky that has the fewest results', async () => {
    const options = { intervalS: 1800, subsets: 5, systemSets: ['G'], masksDeg: [30, 40], methods: ['recursive'] };
    const { rows, warnings } = await sweep(SAMPLE_PATHS, options);
    expect(warnings).toMatchObject([{ count: 48 - rows[1].epochs, message: expect.stringContaining('G above 40°') }]);
  });
});
