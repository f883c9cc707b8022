import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { archive, observations } from '../support/archive.js';
import { COMMAND, gnssSelect, scratch, start, tree, writeFiles } from '../support/command.js';
import { readCsv } from '../support/public-data.js';

const FILES = archive(['AAAA', 'BBBB', 'CCCC', 'DDDD'], 3);

/** An archive of twelve station days, with an undisturbed run of it in `clean`. */
async function setUp() {
  const path = scratch(FILES);
  const argsFor = (out) => ['batch', path('in'), '--out', path(out)];
  const batch = (out, ...flags) => gnssSelect(...argsFor(out), ...flags);
  const first = await batch('clean', '--jobs', 1);
  expect(first.code, first.stderr).toBe(0);
  return { path, argsFor, batch, first, clean: tree(path('clean')) };
}

describe('a batch', () => {
  it('gives each day what analyze gives, pools all epochs, and does not depend on --jobs', async () => {
    const { path, batch, first, clean } = await setUp();
    expect(first.stderr.match(/^\[\d+\/12\] \w{4} 2012-04-2\d ok/gm)).toHaveLength(12);
    await gnssSelect(
      'analyze',
      path('in/2012/112/1.gz'),
      path('in/nav/brdc1120.12n'),
      '--no-report',
      '--out',
      path('single'),
    );
    expect(tree(path('clean/BBBB/2012-04-21'))).toEqual(tree(path('single')));
    expect(
      readCsv(path('clean/summary.csv')).filter(({ station, date }) => station + date === 'BBBB2012-04-21'),
    ).toMatchObject(readCsv(path('single/summary.csv')));

    const epochs = readCsv(path('clean/days.csv')).flatMap(({ station, date }) =>
      readCsv(path('clean', station, date, 'gdop.csv')),
    );
    for (const row of readCsv(path('clean/overall.csv'))) {
      const known = epochs.filter((epoch) => epoch[row.method] !== '');
      const values = known.map((epoch) => +epoch[row.method]).sort((a, b) => a - b);
      const meanOf = (numbers) => numbers.reduce((sum, value) => sum + value) / numbers.length;
      const [n, mean, rank] = [values.length, meanOf(values), 0.95 * (values.length - 1)];
      const std = Math.sqrt((meanOf(values.map((value) => (value - mean) ** 2)) * n) / (n - 1));
      const p95 = values[Math.floor(rank)] * (1 - (rank % 1)) + values[Math.ceil(rank)] * (rank % 1);
      for (const [name, value] of Object.entries({ epochs: n, min: values[0], max: values[n - 1], mean, std, p95 })) {
        expect(+row[name], `${row.method} ${name}`).toBeCloseTo(value, 5);
      }
      expect(+row.mean_excess_pct).toBeCloseTo(
        meanOf(known.map((epoch) => 100 * (epoch[row.method] / epoch['best-n'] - 1))),
        3,
      );
    }
    await batch('three', '--jobs', 3);
    expect(tree(path('three'))).toEqual(clean);
  });

  it('redoes only the days whose inputs, options or outputs changed, or all with --force', async () => {
    const { path, batch, clean } = await setUp();
    const analysed = async (...flags) => Number(/(\d+) analysed/.exec((await batch('clean', ...flags)).stdout)[1]);
    const writtenMs = () => statSync(path('clean/AAAA/2012-04-20/sky.csv')).mtimeMs;
    const beforeMs = writtenMs();
    expect([await analysed(), writtenMs()]).toEqual([0, beforeMs]);
    rmSync(path('clean/BBBB/2012-04-20/gdop.csv'));
    rmSync(path('clean/overall.csv'));
    expect([await analysed(), await analysed('--force'), tree(path('clean'))]).toEqual([1, 12, clean]);
    writeFiles(path(), { 'in/2012/111/0.gz': observations('AAAA', 0) });
    expect([await analysed(), await analysed('--subset', 6), await analysed('--subset', 6, '--report')]).toEqual([
      1, 12, 12,
    ]);
    expect(existsSync(path('clean/AAAA/2012-04-20/report.html'))).toBe(true);
  });

  it('keeps the days of an earlier run over other files, until those files change', async () => {
    const { path } = await setUp();
    const rerun = async () => {
      await gnssSelect('batch', path('in/2012/111'), path('in/nav'), '--out', path('clean'));
      return readCsv(path('clean/days.csv')).length;
    };
    expect(await rerun()).toBe(12);
    rmSync(path('in/2012/112'), { recursive: true });
    expect(await rerun()).toBe(8);
    writeFiles(path(), { 'in/2012/113/0.gz': '' });
    expect(await rerun()).toBe(7);
  });

  it("keeps an earlier run's failures and unfinished days", async () => {
    const path = scratch({ ...FILES, 'in/2012/111/bad1110.12o': '' });
    const batch = (day, ...flags) =>
      gnssSelect('batch', path('in/2012', day), path('in/nav'), '--out', path('out'), ...flags);
    await batch('111', '--shard', '1/99');
    await batch('112');
    expect((await gnssSelect('merge', path('out'))).code).toBe(1);
    expect(
      readCsv(path('out/days.csv'))
        .map(({ status }) => status[0])
        .sort()
        .join(''),
    ).toBe('fmmmmoooo');
  });

  it('removes its tables when a shard changes a finished day', async () => {
    const { path, batch } = await setUp();
    await batch('clean', '--mask', 15, '--shard', '1/2');
    expect(
      ['days.csv', 'summary.csv', 'overall.csv', 'overview.html'].filter((name) => existsSync(path('clean', name))),
    ).toEqual([]);
  });

  const hasScript = spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout?.includes('util-linux');
  it.skipIf(!hasScript)('shows progress and warnings on a terminal, even one without a width', async () => {
    const path = scratch({ ...FILES, 'in/cut': observations('CUT', 0).slice(0, -20) });
    const command = `"${process.execPath}" "${COMMAND}" batch "${path('in')}" --out "${path('out')}" --jobs 1 --report`;
    const env = { ...process.env, TERM: 'xterm' };
    delete env.CI;
    const { code, stdout } = await start('script', ['-qec', command, '/dev/null'], { env, timeout: 60_000 }).ended;
    expect([code, stdout.length < 100_000]).toEqual([0, true]);
    expect(stdout).toMatch(/of 13 days done, 0 failed, \d+ s left.*CUT 2012-04-20 ok: warnings: damaged-epoch/s);
  });

  it('refuses state from a later release, and changes nothing', async () => {
    const { path, batch } = await setUp();
    writeFiles(path(), { 'clean/.batch/latest.json': '{"formatVersion": 99}' });
    const before = tree(path('clean'));
    expect(await batch('clean', '--force')).toMatchObject({ code: 1, stderr: expect.stringContaining('Upgrade') });
    expect(tree(path('clean'))).toEqual(before);
  });

  it('is compared with another day by day', async () => {
    const { path, batch } = await setUp();
    await batch('other');
    const compare = () => gnssSelect('compare', path('clean'), path('other'));
    expect(await compare()).toMatchObject({ code: 0, stdout: expect.stringContaining('12 station days') });
    writeFiles(path(), {
      'other/overall.csv': readFileSync(path('clean/overall.csv'), 'utf8').replace(/(?<=quasi,\d+,)/, '9'),
    });
    expect(await compare()).toMatchObject({ code: 3, stdout: expect.stringContaining('overall: quasi min') });
    writeFiles(path(), { 'in/2012/111/0.gz': observations('AAAA', 0, [0, 3000]) });
    rmSync(path('in/2012/113/3.gz'));
    await batch('other');
    const { code, stdout } = await gnssSelect('compare', path('clean'), path('other'), '--json');
    expect(code).toBe(3);
    expect(stdout).toContain('AAAA/2012-04-20: 22 epochs missing');
    expect(stdout).toContain('DDDD/2012-04-22: the day is missing');
  });
});

describe('after a disturbance, a rerun ends with the same bytes', () => {
  it('as a kill at any point', async () => {
    const { path, argsFor, batch, clean } = await setUp();
    const points = [
      ['SIGKILL', '.batch'],
      ['SIGKILL', 'AAAA/2012-04-20'],
      ['SIGKILL', 'BBBB/2012-04-21/summary.json'],
      ['SIGKILL', '.batch/day.DDDD.2012-04-22.json'],
      ['SIGINT', 'AAAA/2012-04-21'],
      ['SIGTERM', 'BBBB'],
    ];
    for (const [i, [signal, sign]] of points.entries()) {
      const run = start(process.execPath, [COMMAND, ...argsFor(`out${i}`), '--jobs', 1]);
      await vi.waitUntil(() => existsSync(path(`out${i}`, sign)), { timeout: 60_000, interval: 1 });
      run.child.kill(signal);
      expect((await run.ended).stderr).not.toMatch(/^ {4}at |failed/m);
      expect((await batch(`out${i}`)).code).toBe(0);
      expect(tree(path(`out${i}`)), `${signal} at ${sign}`).toEqual(clean);
    }
  });

  it('as a disk that takes no large file', async () => {
    const { path, argsFor, batch, clean } = await setUp();
    const { code } = await start('sh', [
      '-c',
      'trap "" XFSZ; ulimit -f 36; exec "$@"',
      'sh',
      process.execPath,
      COMMAND,
      ...argsFor('out'),
    ]).ended;
    expect([code, existsSync(path('out/AAAA/2012-04-20/summary.json'))]).toEqual([1, false]);
    await batch('out');
    expect(tree(path('out'))).toEqual(clean);
  });

  it('as a worker that dies', async () => {
    const { path, argsFor, batch, clean } = await setUp();
    // Threads inherit --require, so this ends the one that opens a certain day's table.
    const saboteur = `const fs = require('node:fs'), { openSync } = fs;
      fs.openSync = (file, ...rest) => /BBBB.2012-04-21.*sky/.test(file) ? process.exit(9) : openSync(file, ...rest);`;
    writeFiles(path(), { 'saboteur.cjs': saboteur });
    expect(
      (await start(process.execPath, ['--require', path('saboteur.cjs'), COMMAND, ...argsFor('out')]).ended).code,
    ).toBe(1);
    expect(readCsv(path('out/days.csv')).filter(({ status }) => status !== 'ok')).toMatchObject([
      { station: 'BBBB', date: '2012-04-21', message: expect.stringContaining('worker died') },
    ]);
    await batch('out');
    expect(tree(path('out'))).toEqual(clean);
  });
});

describe('shards', () => {
  it('run at once into one folder, and merge says which days are missing', async () => {
    const { path, batch, clean } = await setUp();
    const shards = await Promise.all([1, 2].map((index) => batch('out', '--shard', `${index}/3`, '--json')));
    expect(shards.map(({ stdout }) => JSON.parse(stdout).analysed)).toEqual([4, 4]);
    const early = await gnssSelect('merge', path('out'));
    expect([early.code, early.stderr.match(/^\w{4} 2012-04-2\d missing/gm).length]).toEqual([1, 4]);
    await batch('out', '--shard', '3/3');
    expect((await gnssSelect('merge', path('out'))).code).toBe(0);
    expect(tree(path('out'))).toEqual(clean);
  });

  it.each(['0/3', '4/3', '2'])('refuse --shard %s', async (shard) => {
    expect((await gnssSelect('batch', '.', '--dry-run', '--shard', shard)).code).toBe(2);
  });

  const hasParallel = spawnSync('parallel', ['--version'], { encoding: 'utf8' }).stdout?.includes('GNU parallel');
  it.skipIf(!hasParallel && !process.env.GNSS_SELECT_ALL_TOOLS)("run by the manual's GNU parallel recipe", async () => {
    const { path, clean } = await setUp();
    const [recipe] = /^parallel .*\ngnss-select merge .*$/m.exec(readFileSync('docs/batch.md', 'utf8'));
    writeFiles(path(), { 'bin/gnss-select': `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n` });
    const script = `chmod +x bin/gnss-select\n${recipe.replace('archive/', 'in/')}`;
    const env = { ...process.env, PATH: `${path('bin')}:${process.env.PATH}` };
    expect((await start('bash', ['-ec', script], { cwd: path(), env }).ended).code).toBe(0);
    expect(tree(path('results'))).toEqual(clean);
  });
});
