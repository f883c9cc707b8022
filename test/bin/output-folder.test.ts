import { spawnSync } from 'node:child_process';
import { existsSync, linkSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { THIS_WRITER } from '../../reports/folder/writer.js';
import { writeAnalysis, writeSweep } from '../../reports/index.js';
import { COMMAND, gnssSelect, scratch, start, tree, writeFiles } from '../support/command.js';
import { gpsNav, simulate } from '../support/station.js';

const INPUTS = { obs: simulate().text, nav: gpsNav() };
const SKY_TABLE = 'time,satellite,azimuth_deg,elevation_deg,cn0_dbhz,status\n';

function station(files = {}) {
  const path = scratch({ ...INPUTS, ...files });
  const argsOf = (command) => [command, path('obs'), path('nav'), '--systems', 'G', '--out', path('out')];
  const run = (command, ...flags) => gnssSelect(...argsOf(command), ...flags);
  return { path, argsOf, run, analyze: (...flags) => run('analyze', '--no-report', ...flags) };
}

describe('an output folder', () => {
  it.each([
    ["another program's results", { 'summary.json': '{"formatVersion": 3}', 'summary.csv': 'a', 'sky.csv': 'b' }],
    ["another program's summary alone", { 'summary.json': '{"formatVersion": 1, "toolVersion": "1.0"}' }],
    ["a user's sky table", { 'sky.csv': SKY_TABLE }],
    ['an empty file', { 'gdop.csv': '' }],
  ])('keeps %s', async (_, files) => {
    const { path, analyze } = station();
    writeFiles(path('out'), files);
    const before = tree(path('out'));
    expect(await analyze()).toMatchObject({ code: 1, stderr: expect.stringContaining('not overwritten') });
    expect(tree(path('out'))).toEqual(before);
  });

  it('keeps a table that the user rewrote, and replaces one that a crash left as zeros', async () => {
    const { path, analyze } = station();
    await analyze();
    const clean = tree(path('out'));
    writeFiles(path('out'), { 'gdop.csv': Buffer.alloc(statSync(path('out/gdop.csv')).size), 'summary.json': '' });
    expect([(await analyze()).code, tree(path('out'))]).toEqual([0, clean]);
    writeFiles(path('out'), { 'summary.csv': 'method;my notes' });
    expect([(await analyze()).code, readFileSync(path('out/summary.csv'), 'utf8')]).toEqual([1, 'method;my notes']);
  });

  it('goes from a run to a sweep and back with no stale file, and keeps a sky table beside a sweep', async () => {
    const { path, run, analyze } = station();
    const sweep = () => run('sweep', '--subset', '4-5', '--target', 3, '--no-report');
    await run('analyze', '--objective', 'pdop', '--timing');
    expect((await sweep()).stderr).toContain('replaces the result of `gnss-select analyze`');
    expect(readdirSync(path('out'))).toEqual(['comparisons.csv', 'fewest.csv', 'summary.json', 'sweep.csv']);
    await analyze('--no-position');
    expect(readdirSync(path('out'))).toEqual([
      'comparisons.csv',
      'gdop.csv',
      'selections.csv',
      'sky.csv',
      'summary.csv',
      'summary.json',
    ]);
    await sweep();
    writeFiles(path('out'), { 'sky.csv': SKY_TABLE });
    expect([(await sweep()).code, existsSync(path('out/sky.csv'))]).toEqual([0, true]);
  });

  describe('that holds a file which the run reads', () => {
    const PLAIN = { report: false, systems: 'G' };
    async function earlierRun() {
      const { path } = station();
      await writeAnalysis([path('obs'), path('nav')], path('out'), { ...PLAIN, methods: 'best-n' });
      symlinkSync(path('out'), path('alias'));
      symlinkSync(path('out/sky.csv'), path('soft.csv'));
      linkSync(path('out/sky.csv'), path('hard.csv'));
      writeFiles(path(), {
        'out/selections.csv': readFileSync(path('out/selections.csv'), 'utf8').replaceAll('best-n', 'mine'),
      });
      return { path, before: tree(path('out')) };
    }

    it.each(['out/sky.csv', 'alias/sky.csv', 'soft.csv', 'hard.csv', 'out/sk*.csv'])('never loses %s', async (name) => {
      const { path, before } = await earlierRun();
      await expect(writeAnalysis(path(name), path('out'), PLAIN)).rejects.toThrow('the run reads this file');
      expect(tree(path('out'))).toEqual(before);
      await writeSweep(path(name), path('out'), { report: false, subsets: [5] });
      const after = tree(path('out'));
      expect([after['sky.csv'], 'sweep.csv' in after, 'gdop.csv' in after]).toEqual([before['sky.csv'], true, false]);
    });

    it.each([
      ['selections', 'selections.csv'],
      ['truth', 'positions.csv'],
    ])('never loses the file of --%s', async (option, name) => {
      const { path, before } = await earlierRun();
      const [inputs, options] = [[path('obs'), path('nav')], { ...PLAIN, [option]: path('alias', name) }];
      await expect(writeAnalysis(inputs, path('out'), options)).rejects.toThrow('the run reads this file');
      await writeSweep(inputs, path('out'), { ...options, subsets: [7] });
      expect(tree(path('out'))[name]).toBe(before[name]);
    });

    it('is replaced as ever if that file was only passed over', async () => {
      const { path } = station();
      await writeAnalysis(path(), path(), PLAIN);
      expect((await writeAnalysis(path(), path(), PLAIN)).inputs).toHaveLength(3);
    });
  });

  it('says when its result was made with other options, and only then', async () => {
    const { path, analyze } = station();
    expect((await analyze('--mask', 10, '--no-position')).stderr).toBe('');
    expect((await analyze('--strict', '--exclude', 'G04')).stderr.replace(/\s+/g, ' ')).toContain(
      'replaces a result made with --mask 10 (now 5), --exclude not given, --no-position.',
    );
    const before = tree(path('out'));
    expect([(await analyze('--exclude', 'G04')).stderr, tree(path('out'))]).toEqual(['', before]);
  });

  it("leaves another host's run alone until its heartbeat has long stopped, whatever its process id", async () => {
    const { path, analyze } = station();
    const deadPid = spawnSync('true').pid;
    const stages = {
      here: `${THIS_WRITER.split('-')[0]}-${deadPid}`,
      liveHere: THIS_WRITER,
      elsewhere: `0000beef-${deadPid}`,
      silent: `0000beef-${process.pid}`,
    };
    const stage = (name) => path('out', `.gnss-select-${stages[name]}-abcdef`);
    for (const name of Object.keys(stages)) mkdirSync(stage(name), { recursive: true });
    utimesSync(stage('silent'), new Date(0), new Date(Date.now() - 3_600_000));
    await analyze();
    expect(Object.keys(stages).filter((name) => existsSync(stage(name)))).toEqual(['liveHere', 'elsewhere']);
  });

  const canMount = spawnSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', '-o', 'ro', 'none', '/mnt']).status === 0;
  it.skipIf(!canMount).each(['analyze', 'batch'])('on a read-only mount gets a true message from %s', async (name) => {
    const { path, argsOf } = station();
    mkdirSync(path('out'));
    const script = 'mount -t tmpfs -o ro none "$0" && exec "$@"';
    const args = [process.execPath, COMMAND, ...argsOf(name), '--out', path('out/deep/er')];
    expect(await start('unshare', ['-rm', 'sh', '-c', script, path('out'), ...args]).ended).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('the file system is read-only'),
    });
  });
});
