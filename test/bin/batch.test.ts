import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { writeAnalysis } from '../../reports/index.js';
import { merge } from '../../reports/main.js';
import { archive, observations } from '../support/archive.js';
import { batchHere, onCall, SLEEP } from '../support/batch.js';
import { COMMAND, gnssSelect, scratch, start, tree, writeFiles } from '../support/command.js';
import { readCsv } from '../support/public-data.js';

const FILES = archive(['AAAA', 'BBBB', 'CCCC', 'DDDD'], 3);

const shared = mkdtempSync(join(tmpdir(), 'gnss-select-'));
let sharedRun = null;

afterAll(() => rmSync(shared, { recursive: true, force: true }));

/** An archive of twelve station days, with an undisturbed run of it in `clean`. Unless `isOwn`, tests share the archive. */
async function setUp({ isOwn = false } = {}) {
  const own = scratch(isOwn ? FILES : {});
  const path = (name = '', ...parts) =>
    !isOwn && /^in\b/.test(name) ? join(shared, name, ...parts) : own(name, ...parts);
  if (!isOwn && !sharedRun) {
    writeFiles(shared, FILES);
    sharedRun = batchHere(path('in'), join(shared, 'clean'));
  }
  const first = await (isOwn ? batchHere(path('in'), path('clean')) : sharedRun);
  if (!isOwn) cpSync(join(shared, 'clean'), path('clean'), { recursive: true });
  expect(first).toMatchObject({ analysed: 12, failed: 0 });
  const argsFor = (out) => ['batch', path('in'), '--out', path(out)];
  const batch = (out, options) => batchHere(path('in'), path(out), options);
  const command = (out, ...flags) => gnssSelect(...argsFor(out), '--jobs', 1, ...flags);
  return { path, argsFor, batch, command, first, clean: tree(path('clean')) };
}

describe('a batch', () => {
  it('gives each day what analyze gives, pools all epochs, and does not depend on --jobs', async () => {
    const { path, argsFor, batch, first, clean } = await setUp();
    await writeAnalysis([path('in/2012/112/1.gz'), path('in/nav/brdc1120.12n')], path('single'), { report: false });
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
    const { stdout, stderr } = await gnssSelect(...argsFor('three'), '--jobs', 3, '--json');
    expect(stderr.match(/^\[\d+\/12\] \w{4} 2012-04-2\d ok/gm)).toHaveLength(12);
    expect(first).toMatchObject(JSON.parse(stdout));
    await batch('two', { jobs: 2 });
    expect([tree(path('three')), tree(path('two'))]).toEqual([clean, clean]);
  });

  it('redoes only the days whose inputs, options or outputs changed, or all with --force', async () => {
    const { path, batch, clean } = await setUp({ isOwn: true });
    const analysed = async (options) => (await batch('clean', options)).analysed;
    const writtenMs = () => statSync(path('clean/AAAA/2012-04-20/sky.csv')).mtimeMs;
    const beforeMs = writtenMs();
    expect([await analysed(), writtenMs()]).toEqual([0, beforeMs]);
    rmSync(path('clean/BBBB/2012-04-20/gdop.csv'));
    rmSync(path('clean/overall.csv'));
    expect([await analysed(), await analysed({ force: true }), tree(path('clean'))]).toEqual([1, 12, clean]);
    writeFiles(path(), { 'in/2012/111/0.gz': observations('AAAA', 0) });
    expect([await analysed(), await analysed({ subset: 6 }), await analysed({ subset: 6, report: true })]).toEqual([
      1, 12, 12,
    ]);
    expect(existsSync(path('clean/AAAA/2012-04-20/report.html'))).toBe(true);
  });

  it('keeps the days of an earlier run over other files, until those files change', async () => {
    const { path } = await setUp({ isOwn: true });
    const rerun = async () => {
      await batchHere([path('in/2012/111'), path('in/nav')], path('clean'));
      return readCsv(path('clean/days.csv')).length;
    };
    expect(await rerun()).toBe(12);
    rmSync(path('in/2012/112'), { recursive: true });
    expect(await rerun()).toBe(8);
    writeFiles(path(), { 'in/2012/113/0.gz': '' });
    expect(await rerun()).toBe(7);
  });

  it("keeps an earlier run's failures and unfinished days, and exits with 1 if it names a day as missing", async () => {
    const path = scratch({ ...FILES, 'in/2012/111/bad1110.12o': '' });
    await batchHere([path('in/2012/111'), path('in/nav')], path('out'), { shard: '1/99' });
    expect(await gnssSelect('batch', path('in/2012/112'), path('in/nav'), '--out', path('out'))).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('4 analysed, 0 skipped as unchanged, 0 failed'),
      stderr: expect.stringContaining('AAAA 2012-04-20 missing'),
    });
    const { days } = await merge(path('out'));
    expect(
      days
        .map(({ status }) => status[0])
        .sort()
        .join(''),
    ).toBe('fmmmmoooo');
  });

  it('removes its tables when a shard changes a finished day', async () => {
    const { path, batch } = await setUp();
    await batch('clean', { maskDeg: 15, shard: { index: 1, count: 2 } });
    expect(
      [
        'days.csv',
        'summary.csv',
        'overall.csv',
        'stations.csv',
        'comparisons.csv',
        'overview.html',
        'AAAA/station.html',
      ].filter((name) => existsSync(path('clean', name))),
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
    await expect(batch('clean', { force: true })).rejects.toThrow('Upgrade');
    expect(tree(path('clean'))).toEqual(before);
  });

  it('is compared with another day by day', async () => {
    const { path, batch } = await setUp({ isOwn: true });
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
  it.each([
    ['SIGKILL', 'renameSync', /plan\./],
    ['SIGKILL', 'openSync', /BBBB.2012-04-20.*sky.csv.partial/],
    ['SIGKILL', 'renameSync', /BBBB.2012-04-21.*summary.json.partial/],
    ['SIGKILL', 'renameSync', /day.CCCC.2012-04-21/],
    ['SIGKILL', 'fsyncSync', /\d/],
    ['SIGKILL', 'rmSync', /DDDD.2012-04-21.claim/],
    ['SIGKILL', 'renameSync', /stations.csv.partial/],
    ['SIGINT', 'openSync', /AAAA.2012-04-21.*sky.csv.partial/],
    ['SIGTERM', 'openSync', /BBBB.2012-04-20.*sky.csv.partial/],
  ])('as %s at %s of %s', async (signal, call, sign) => {
    const { path, argsFor, batch, clean } = await setUp();
    const killer = onCall(path, call, sign, `process.kill(process.pid, '${signal}'); ${SLEEP}`);
    const killed = await start(process.execPath, [...killer, COMMAND, ...argsFor('out'), '--jobs', 1]).ended;
    expect(killed.signal ?? killed.stderr).toContain(signal);
    expect(killed.stderr).not.toMatch(/^ {4}at |failed/m);
    expect(existsSync(path('out/days.csv'))).toBe(false);
    const { failed, skipped } = await batch('out');
    expect([failed, tree(path('out'))]).toEqual([0, clean]);
    expect(skipped).toBe(killed.stderr.match(/^\[.* ok/gm)?.length ?? 0);
  });

  it('as files that are damaged, but keep their size', async () => {
    const { path, batch, clean } = await setUp();
    const alter = (name, change) => writeFiles(path('clean'), { [name]: change(readFileSync(path('clean', name))) });
    alter('AAAA/2012-04-20/gdop.csv', (bytes) => bytes.fill(0));
    alter('BBBB/2012-04-20/sky.csv', (bytes) => bytes.fill('x', 5000, 5001));
    alter('CCCC/2012-04-20/summary.json', (bytes) => bytes.fill('x'));
    alter('.batch/samples.DDDD.2012-04-20.bin', (bytes) => bytes.reverse());
    const merged = await gnssSelect('merge', path('clean'));
    expect([merged.code, merged.stderr.match(/2012-04-20 missing: its files/g).length]).toEqual([1, 4]);
    alter('overall.csv', (bytes) => bytes.fill(0));
    expect([(await batch('clean')).analysed, tree(path('clean'))]).toEqual([4, clean]);
  });

  it.each([
    ['forgets the navigation folder', 'in/2012', {}],
    ['has options under which every day fails', 'in', { systems: 'R' }],
  ])('as a rerun that %s, which keeps the old days but takes them out of the tables', async (_, inputs, options) => {
    const { path, batch, clean } = await setUp();
    const only = (files, pattern) => Object.entries(files).filter(([name]) => pattern.test(name));
    const { days, failed } = await batchHere(path(inputs), path('clean'), options);
    expect([failed, days[0].message]).toEqual([12, expect.stringContaining('keeps an earlier result')]);
    expect(only(tree(path('clean')), /^\w+.2012/)).toEqual(only(clean, /^\w+.2012/));
    expect(await merge(path('clean'))).toMatchObject({ days, overall: [], comparisons: [] });
    expect(readCsv(path('clean/summary.csv'))).toEqual([]);

    expect(await batch('clean')).toMatchObject({ analysed: 0, skipped: 12 });
    expect(only(tree(path('clean')), /^(?!\.batch.plan)/)).toEqual(only(clean, /^(?!\.batch.plan)/));
  });

  it('as an abort while finished days are redone, which loses none of them', async () => {
    const { path, batch, clean } = await setUp();
    const controller = new AbortController();
    const select = ({ time }) => {
      if (time.startsWith('2012-04-20T03')) controller.abort(new Error('enough'));
      return null;
    };
    const options = { methods: [{ id: 'mine', select }], signal: controller.signal };
    await expect(batch('clean', options)).rejects.toThrow('enough');
    expect(existsSync(path('clean/days.csv'))).toBe(false);
    expect([(await batch('clean')).skipped, tree(path('clean'))]).toEqual([12, clean]);
  });

  it('as a second run at the same time', async () => {
    const { path, batch, command, clean } = await setUp();
    const [other, own] = await Promise.all([command('out'), batch('out', { jobs: 2 })]);
    expect([other.code, own.analysed + Number(/(\d+) analysed/.exec(other.stdout)[1])]).toEqual([0, 12]);
    expect(tree(path('out'))).toEqual(clean);
  });

  it("as a run on another host, which is waited for while its claim's heart beats", async () => {
    const { path, argsFor, clean } = await setUp();
    const [claim, stage] = ['.batch/AAAA.2012-04-20.claim', 'AAAA/2012-04-20/.gnss-select-0000beef-4194303-abcdef/a'];
    writeFiles(path('out'), { [claim]: '0000beef-4194303', [stage]: '' });
    const beat = setInterval(() => utimesSync(path('out', claim), new Date(), new Date()), 200);
    const waiting = start(process.execPath, [COMMAND, ...argsFor('out'), '--jobs', 2]);
    await vi
      .waitUntil(() => waiting.output.stderr.includes('[11/12]'), { timeout: 60_000 })
      .finally(() => clearInterval(beat));
    expect(Object.keys(tree(path('out/AAAA/2012-04-20')))).toHaveLength(1);
    rmSync(path('out', claim));
    expect([(await waiting.ended).code, tree(path('out'))]).toEqual([0, clean]);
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
    const saboteur = onCall(path, 'openSync', /BBBB.2012-04-21.*sky/, 'process.exit(9)');
    expect((await start(process.execPath, [...saboteur, COMMAND, ...argsFor('out')]).ended).code).toBe(1);
    expect(readCsv(path('out/days.csv')).filter(({ status }) => status !== 'ok')).toMatchObject([
      { station: 'BBBB', date: '2012-04-21', message: expect.stringContaining('worker died') },
    ]);
    await batch('out');
    expect(tree(path('out'))).toEqual(clean);
  });
});

describe("a user's method", () => {
  const withMethod = (code, ...flags) => {
    const path = scratch({ ...archive(['AAAA'], 1), 'mine.mjs': code });
    const args = ['batch', path('in'), '--out', path('out'), '--method-file', path('mine.mjs'), ...flags];
    return start(process.execPath, [COMMAND, ...args]);
  };

  it('prints beside the JSON, and not into it', async () => {
    const code =
      "console.log('loading'); export default { id: 'mine', select() { console.log('choosing'); return null; } };";
    const { stdout, stderr } = await withMethod(code, '--json').ended;
    expect(JSON.parse(stdout).days).toMatchObject([{ status: 'ok' }]);
    expect(stderr).toMatch(/loading.*choosing/s);
  });

  const HANG = "writeSync(2, 'hanging'); for (;;);";
  it.each([
    ['as it loads', HANG],
    ['as it chooses', `export default { id: 'mine', select() { ${HANG} } };`],
  ])('does not survive SIGTERM when it hangs %s', async (_, code) => {
    const { child, output, ended } = withMethod(`import { writeSync } from 'node:fs'; ${code}`);
    onTestFinished(() => child.kill('SIGKILL'));
    await vi.waitUntil(() => output.stderr.includes('hanging'), { timeout: 60_000 });
    child.kill('SIGTERM');
    expect(await ended).toMatchObject({ stderr: expect.stringContaining('Stopped by SIGTERM') });
  });

  it('leaves no program running after SIGTERM', async () => {
    const path = scratch(archive(['AAAA'], 1));
    const program = `mine=while :; do echo >> "${path('alive')}"; sleep 0.05; done`;
    const args = [COMMAND, 'batch', path('in'), '--out', path('out'), '--method-command', program];
    const { child, ended } = start(process.execPath, args);
    await vi.waitUntil(() => existsSync(path('alive')), { timeout: 60_000 });
    child.kill('SIGTERM');
    await ended;
    const isSilent = async () =>
      statSync(path('alive')).size === (await sleep(500).then(() => statSync(path('alive')).size));
    await vi.waitUntil(isSilent, { timeout: 20_000 });
  });
});

describe('the library', () => {
  it.each([
    [{ shard: '4/3' }, '`shard` cannot be "4/3"'],
    [{ jobs: 0 }, '`jobs` cannot be'],
    [{ keep: 'none' }, 'Give all or summary'],
    [{ mask: 5 }, 'Did you mean `maskDeg`?'],
    [{ against: 'nobody' }, '`against` cannot be "nobody"'],
  ])('refuses %j before it writes anything', async (options, message) => {
    const path = scratch(archive(['AAAA'], 1));
    await expect(batchHere(path('in'), path('out'), options)).rejects.toThrow(message);
    expect(existsSync(path('out'))).toBe(false);
  });

  it('tells its progress, and never skips the days of a method that is an object', async () => {
    const path = scratch(archive(['AAAA'], 2));
    const seen = [];
    const methods = [{ id: 'first', select: ({ satellites }) => satellites.slice(0, 7).map((one) => one.satellite) }];
    const options = {
      methods,
      jobs: 2,
      onProgress: ({ stage, done, total }) => seen.push(`${stage} ${done}/${total}`),
    };
    await batchHere(path('in'), path('out'), options);
    expect(seen.slice(-4)).toEqual(['reading 6/6', 'selecting 0/2', 'selecting 1/2', 'selecting 2/2']);
    expect(await batchHere(path('in'), path('out'), options)).toMatchObject({
      analysed: 2,
      overall: [{ method: 'first', epochs: 49 }],
    });
  });
});

describe('shards', () => {
  it('run at once into one folder, and merge says which days are missing', async () => {
    const { path, batch, command, clean } = await setUp();
    const shards = await Promise.all([1, 2].map((index) => command('out', '--shard', `${index}/3`, '--json')));
    expect(shards.map(({ stdout }) => JSON.parse(stdout).analysed)).toEqual([4, 4]);
    const early = await gnssSelect('merge', path('out'));
    expect([early.code, early.stderr.match(/^\w{4} 2012-04-2\d missing/gm).length]).toEqual([1, 4]);
    await batch('out', { shard: '3/3' });
    expect((await gnssSelect('merge', path('out'))).code).toBe(0);
    expect(tree(path('out'))).toEqual(clean);
  });

  it.each([[[]], [['--pair-only']]])('look at each file once between them, after %j', async (before) => {
    const { path, argsFor, command } = await setUp();
    const spy = `const fs = require('node:fs'), real = fs.promises.open;
      fs.promises.open = (file, ...rest) => (fs.appendFileSync(process.env.LOG, file + '\\n'), real(file, ...rest));`;
    writeFiles(path(), { 'spy.cjs': spy });
    if (before.length > 0) expect((await command('out', ...before)).stdout).toMatch(/^12 station days/);
    const opened = await Promise.all(
      [1, 2, 3].map(async (index) => {
        const args = ['--require', path('spy.cjs'), COMMAND, ...argsFor('out'), '--shard', `${index}/3`, '--jobs', 1];
        await start(process.execPath, args, { env: { ...process.env, LOG: path(`log${index}`) } }).ended;
        return new Set(readFileSync(path(`log${index}`), 'utf8').match(/.*\.gz$/gm)).size;
      }),
    );
    expect(opened.sort((a, b) => a - b)).toEqual([4, 4, before.length > 0 ? 4 : 12]);
  });

  it("run by the manual's Slurm recipe, where sbatch prints a cluster's name too", async () => {
    const [recipe] = /^\w+=\$\(sbatch .*?(?=\n```)/ms.exec(readFileSync('docs/batch.md', 'utf8'));
    const sbatch = 'sbatch() { echo "$*" | grep -o -e "--dependency=[^ ]*" >&2; echo "77;cluster"; }';
    expect((await start('bash', ['-c', `${sbatch}\n${recipe}`]).ended).stderr).toBe(
      '--dependency=afterok:77\n--dependency=afterany:77\n',
    );
  });

  it.each(['0/3', '4/3', '2'])('refuse --shard %s', async (shard) => {
    expect((await gnssSelect('batch', '.', '--dry-run', '--shard', shard)).code).toBe(2);
  });

  const hasParallel = spawnSync('parallel', ['--version'], { encoding: 'utf8' }).stdout?.includes('GNU parallel');
  it.skipIf(!hasParallel && !process.env.GNSS_SELECT_ALL_TOOLS)("run by the manual's GNU parallel recipe", async () => {
    const { path, clean } = await setUp();
    const [recipe] = /^parallel .*\ngnss-select merge .*$/m.exec(readFileSync('docs/batch.md', 'utf8'));
    writeFiles(path(), { 'bin/gnss-select': `#!/bin/sh\nexec "${process.execPath}" "${COMMAND}" "$@"\n` });
    const script = `chmod +x bin/gnss-select\n${recipe.replace('archive/', path('in'))}`;
    const env = { ...process.env, PATH: `${path('bin')}:${process.env.PATH}` };
    expect((await start('bash', ['-ec', script], { cwd: path(), env }).ended).code).toBe(0);
    expect(tree(path('results'))).toEqual(clean);
  });
});
