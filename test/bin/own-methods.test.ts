import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { COMMAND, gnssSelect, readJson, scratch, start, writeFiles } from '../support/command.js';
import { readCsv } from '../support/public-data.js';
import { SAMPLE_PATHS } from '../support/station.js';

const [, HIGHEST] = /```js\n(.*?)```/s.exec(readFileSync('docs/methods.md', 'utf8'));
const moduleOf = (select, id = 'mine') => `export default { id: ${JSON.stringify(id)}, select: ${select} };`;

function bench(files = {}) {
  const path = scratch(files);
  const analyze = (out, ...flags) =>
    gnssSelect('analyze', ...SAMPLE_PATHS, '--interval', '20min', '--no-report', '-o', path(out), ...flags);
  const rowsOf = (name, id) =>
    readCsv(path(name))
      .filter(({ method }) => method === id)
      .map(({ method: _, ...row }) => row);
  return { path, analyze, rowsOf };
}

describe('a method of the user’s', () => {
  it('that copies a built-in one has its rows in every table, as a module and as a table', async () => {
    const { path, analyze, rowsOf } = bench({ 'highest.mjs': HIGHEST });
    await analyze('first');
    const copied = rowsOf('first/selections.csv', 'recursive').map(
      ({ time, satellites }) => `${time.replace('T', ' ')};copy;"${satellites}"`,
    );
    writeFiles(path(), {
      'copy.csv': `\uFEFFMy subsets;;\r\n\r\nTime;Method;Satellites\r\n${copied.toReversed().join('\r\n')}\r\n`,
    });
    const { code, stdout } = await analyze(
      'out',
      '--method-file',
      path('highest.mjs'),
      '--selections',
      path('copy.csv'),
      '--timing',
      '--strict',
    );
    expect([code, stdout]).toEqual([0, expect.stringMatching(/\nhighest +\d.*\ncopy +\d/)]);
    for (const table of ['summary', 'selections', 'positions']) {
      for (const [own, builtIn] of Object.entries({ highest: 'highest-elevation', copy: 'recursive' })) {
        expect(rowsOf(`out/${table}.csv`, own)).toEqual(rowsOf(`out/${table}.csv`, builtIn));
      }
    }
    expect(rowsOf('out/positions.csv', 'copy').filter((row) => row.up_error_m !== '')).toHaveLength(72);
    expect(readJson(path('out/timing.json')).methods.at(-2).method).toBe('highest');
  });

  it('takes its place in --methods, and has empty epochs where its table has none', async () => {
    const { path, analyze, rowsOf } = bench();
    await analyze('first');
    const [{ time, satellites }] = rowsOf('first/selections.csv', 'best-n');
    writeFiles(path(), { 'one.csv': `time,method,satellites\n${time},Once,${satellites}\n` });
    const { stderr } = await analyze('out', '--selections', path('one.csv'), '--methods', 'Once,best-7');
    expect(stderr).toMatch(/selections-missing \(71 times/);
    expect(readCsv(path('out/summary.csv'))).toMatchObject([
      { method: 'Once', epochs: '1', optimal_pct: '100.000000' },
      { method: 'best-n' },
    ]);
  });

  it('as a table, fills those rows of a sweep that it fits', async () => {
    const { path, analyze, rowsOf } = bench();
    await analyze('first');
    const rows = rowsOf('first/selections.csv', 'best-n').map(({ time, satellites }) => `${time},copy,${satellites}\n`);
    writeFiles(path(), { 'copy.csv': `time,method,satellites\n${rows.join('')}` });
    const flags = [
      '--subset',
      '6-7',
      '--systems',
      'G',
      '--systems',
      'GR',
      '--interval',
      '20min',
      '--selections',
      path('copy.csv'),
    ];
    const { stdout, stderr } = await gnssSelect('sweep', ...SAMPLE_PATHS, ...flags, '--no-report', '-o', path('out'));
    expect(stderr.replace(/\s+/g, ' ')).toContain('That is G above 5° at N = 6, the worst of 3 skies and sizes');
    expect(stdout).toMatch(/\ncopy +- +\d\.\d\d\n/);
    const [, gpsSeven, six, seven] = rowsOf('out/sweep.csv', 'copy');
    expect([Number(gpsSeven.epochs) < 10, six.epochs, seven]).toEqual([
      true,
      '0',
      rowsOf('out/sweep.csv', 'best-n')[3],
    ]);
  });

  it('as a table with a row for each size and sky, fills a whole sweep', async () => {
    const { path, analyze, rowsOf } = bench();
    const rows = [];
    for (const [systems, subset] of [
      ['G', 4],
      ['G', 6],
      ['R,G', 4],
      ['R,G', 6],
    ]) {
      await analyze('first', '--systems', systems, '--subset', subset, '--methods', 'recursive');
      const chosen = rowsOf('first/selections.csv', 'recursive');
      rows.push(...chosen.map(({ time, satellites }) => `${time},copy,"${systems}",5,${subset},${satellites}\n`));
    }
    writeFiles(path(), { 'copy.csv': `time,method,systems,mask_deg,subset,satellites\n${rows.join('')}` });
    const flags = ['--selections', path('copy.csv'), '--methods', 'recursive', '--strict'];
    const skies = '--subset 4,6 --systems G --systems GR --interval 20min --no-report'.split(' ');
    expect((await gnssSelect('sweep', ...SAMPLE_PATHS, ...skies, ...flags, '-o', path('out'))).code).toBe(0);
    expect(rowsOf('out/sweep.csv', 'copy')).toEqual(rowsOf('out/sweep.csv', 'recursive'));
    await analyze('one', ...flags, '--subset', 6);
    expect(rowsOf('one/summary.csv', 'copy')).toEqual(rowsOf('one/summary.csv', 'recursive'));
    expect((await analyze('one', ...flags, '--subset', 6, '--mask', 4)).stderr).toMatch(/for copy at\s+72\s+of\s+72/);
  });

  it.each([
    [moduleOf("() => { Promise.reject(new Error('late')); return []; }"), /mine.mjs: .* failed \(Error: late\)/],
    ['await new Promise(() => {});', /module ended the run/],
    ['throw Object.create(null);', /mine.mjs: the module cannot be loaded/],
    [moduleOf("() => { throw new Error('no luck'); }"), /method 'mine' at 2012-04-20T00:00:00.000: .*no luck/],
    [moduleOf('({ satellites }) => satellites.map((one) => one.satellite)'), /'mine' at 2012.* 7/],
    [moduleOf('({ satellites }) => Array(5).fill(satellites[0].satellite)'), /'mine' at 2012.*G\d\d/],
    [moduleOf("() => ['X99']"), /'mine' at 2012.*X99/],
    [moduleOf('() => []', 'best-n'), /mine.mjs: method 'best-n'/],
    [moduleOf('() => []', '=cmd<b>'), /mine.mjs: method '=cmd<b>'/],
    ['export default {', /mine.mjs: the module cannot be loaded \(SyntaxError/],
    ['export const id = 1;', /mine.mjs: the module has no default export/],
  ])('stops the run with one message, from %s', async (code, message) => {
    const { path, analyze } = bench({ 'mine.mjs': code });
    const result = await analyze('out', '--method-file', path('mine.mjs'));
    expect(result).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
    expect([result.stderr.trimEnd().split('\n').length, existsSync(path('out'))]).toEqual([1, false]);
  });

  it('cannot pass an exit for a result, nor keep the command alive', async () => {
    const { path, analyze } = bench({
      'exit.mjs': moduleOf('() => process.exit(0)'),
      'timer.mjs': `setInterval(() => {}, 100);\n${HIGHEST}`,
    });
    expect((await analyze('out', '--method-file', path('exit.mjs'))).code).toBe(1);
    expect((await analyze('out', '--method-file', path('timer.mjs'))).code).toBe(0);
  });

  it.skipIf(process.platform === 'win32').each(['analyze', 'sweep', 'batch'])(
    'that never returns yields to Ctrl-C, in %s',
    async (command) => {
      const hang = "() => { writeFileSync(new URL('began', import.meta.url), ''); for (;;); }";
      const { path } = bench({ 'mine.mjs': `import { writeFileSync } from 'node:fs';\n${moduleOf(hang)}` });
      const flags = ['--method-file', path('mine.mjs'), '--to', '00:05', '-o', path('out')];
      const { child, ended } = start(process.execPath, [COMMAND, command, 'sample-data', ...flags]);
      onTestFinished(() => void child.kill('SIGKILL'));
      await expect.poll(() => existsSync(path('began')), { timeout: 60_000 }).toBe(true);
      child.kill('SIGINT');
      expect(await ended).toMatchObject({ code: 130, stderr: expect.stringContaining('Stopped by SIGINT') });
      if (command !== 'batch') expect(readdirSync(path()).sort()).toEqual(['began', 'mine.mjs']);
    },
  );

  it('is never loaded from a folder of inputs', async () => {
    const { path } = bench({
      'day/mine.mjs': "(await import('node:fs')).writeFileSync(new URL('ran', import.meta.url), '');",
    });
    cpSync('sample-data', path('day'), { recursive: true });
    expect((await gnssSelect('analyze', path('day'), '--to', '00:05', '--no-report', '-o', path('out'))).code).toBe(0);
    expect(existsSync(path('day/ran'))).toBe(false);
  });
});

const hasPython = spawnSync('python3', ['--version']).error === undefined;

it.skipIf(!hasPython && !process.env.GNSS_SELECT_ALL_TOOLS)(
  'the examples keep their ids beside the baselines of those names',
  async () => {
    const { path, analyze, rowsOf } = bench();
    await analyze('first', '--methods', 'strongest,greedy');
    const table = await start('python3', ['examples/strongest.py', path('first/sky.csv'), 7]).ended;
    writeFiles(path(), { 'strongest.csv': table.stdout });
    const flags = ['--method-file', 'examples/greedy.mjs', '--selections', path('strongest.csv')];
    expect((await analyze('out', ...flags, '--methods', 'best-n,greedy,strongest')).code).toBe(0);
    const subsets = (folder, id) => rowsOf(`${folder}/selections.csv`, id).map(({ satellites }) => satellites);
    expect(subsets('out', 'strongest')).toEqual(subsets('first', 'strongest'));
    expect(subsets('out', 'greedy')).not.toEqual(subsets('first', 'greedy'));
    const greedy = readJson(path('out/summary.json')).methods.find(({ method }) => method === 'greedy');
    expect([greedy.epochs, greedy.mean_excess_pct > 0 && greedy.mean_excess_pct < 10]).toEqual([72, true]);
  },
);
