import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatGpsTime } from '../../parsers/gnss/time.js';
import { writeAnalysis, writeSweep } from '../../reports/index.js';
import { InputError, merge, study } from '../../reports/main.js';
import { SAMPLE_DAY_S } from '../../scripts/sample/day.js';
import { toEcefM } from '../../src/base/geodesy.js';
import { OPTION_ROWS } from '../../src/options/table.js';
import { batchHere, onCall, SLEEP } from '../support/batch.js';
import { COMMAND, gnssSelect, readJson, scratch, start, tree, writeFiles } from '../support/command.js';
import { readCsv, readText } from '../support/public-data.js';
import { gpsNav, SAMPLE_SITE, simulate, steps } from '../support/station.js';

const NAV = gpsNav();
const driveAt = (timeS) => ({ ...SAMPLE_SITE, latitudeDeg: SAMPLE_SITE.latitudeDeg + 1e-4 * timeS });
const trackRow = (timeS) => `${formatGpsTime(SAMPLE_DAY_S + timeS)},${Object.values(driveAt(timeS))}\n`;
const station = (marker, count) => simulate({ marker, timesS: steps(0, count, 300) }).text;

/** Three simulated stations with their list, and a drive with its reference track. */
const FILES = {
  'data/a/obs': station('AAAA', 10),
  'data/b/obs': station('BBBB', 14),
  'data/c/obs': station('CCCC', 12),
  'data/drive/obs': simulate({ marker: 'CAR', timesS: steps(0, 20, 1), siteAt: driveAt }).text,
  'data/drive/reference.csv': `time,latitude_deg,longitude_deg,height_m\n${steps(0, 20, 1).map(trackRow).join('')}`,
  ...Object.fromEntries(['a', 'b', 'c', 'drive'].map((name) => [`data/${name}/nav`, NAV])),
  'stations.csv': `station,x_m,y_m,z_m\n${['AAAA', 'BBBB', 'CCCC'].map((name) => `${name},${toEcefM(SAMPLE_SITE)}\n`).join('')}`,
};

const OPTIONS = { subsets: '5-6', methods: ['best-n', 'best-var'], systemSets: ['G'], report: false };
const FLAGS = ['--subset', '5-6', '--methods', 'best-n,best-var', '--systems', 'G'];

function setUp(files = {}) {
  const path = scratch({ ...FILES, ...files });
  const run = (out, options) =>
    study(path('data/*'), path(out), { ...OPTIONS, truth: path('stations.csv'), jobs: 1, ...options });
  const cook = (recipe, options) => {
    writeFiles(path(), { 'mine.json': typeof recipe === 'string' ? recipe : JSON.stringify(recipe) });
    return study(path('mine.json'), path('out'), { jobs: 1, report: false, ...options });
  };
  const args = (out) => ['study', path('data/*'), ...FLAGS, '--truth', path('stations.csv'), '--out', path(out)];
  return { path, run, cook, args };
}

describe('a study of folders', () => {
  it("is each set's sweep, with its own truth, pooled by group", async () => {
    const { path, run } = setUp();
    const { sets, comparisons } = await run('out');
    expect(sets).toMatchObject([
      ...['a', 'b', 'c'].map((set) => ({ set, group: 'static', truth: expect.stringContaining('in stations.csv') })),
      { set: 'drive', group: 'moving', truth: 'the track in reference.csv', epochs: 20 },
    ]);
    for (const [name, truth] of [
      ['b', 'stations.csv'],
      ['drive', 'data/drive/reference.csv'],
    ]) {
      await writeSweep(path('data', name), path(name), { ...OPTIONS, truth: path(truth) });
      const rows = readCsv(path('out/study.csv')).filter(({ set }) => set === name);
      expect(rows).toMatchObject(readCsv(path(name, 'sweep.csv')));
    }
    const rowsOf = (isPooled) =>
      comparisons.filter(
        (row) =>
          (row.set === '') === isPooled && row.group === 'static' && row.subset === 5 && row.measure === 'mean_dop',
      );
    const product = rowsOf(false).reduce((all, row) => all * (1 + row.change_pct / 100), 1);
    expect(rowsOf(true)).toMatchObject([{ sets: 3, change_pct: expect.closeTo(100 * (Math.cbrt(product) - 1), 2) }]);
  });

  it('goes on after a set that fails, says which truth each has, and exits with 1', async () => {
    const { path, args } = setUp({ 'data/broken/obs': 'hello' });
    mkdirSync(path('data/empty'));
    const { code, stdout, stderr } = await gnssSelect(...args('out'));
    expect([code, stderr.match(/\w+(?= failed)/g).sort()]).toEqual([1, ['broken', 'empty']]);
    expect(stdout).toMatch(
      /Truth +a: marker AAAA in stations.csv.*drive: the track in reference.csv.*4 analysed.*Finding/s,
    );
    expect(readCsv(path('out/sets.csv')).map(({ status }) => status[0])).toEqual([...'oofoof']);
    const links = [
      ...readText(path('out/report.html'))
        .replace(/<script>.*/s, '')
        .matchAll(/<a href="([^#"]+)"/g),
    ];
    expect(links.map(([, link]) => link)).toContain('sets/drive/report.html');
    expect(links.filter(([, link]) => !existsSync(path('out', link)))).toEqual([]);
  });

  it("never takes an earlier run's fixes as a truth", async () => {
    const { path, run } = setUp();
    rmSync(path('data/drive/reference.csv'));
    await writeAnalysis(path('data/drive'), path('own'), { methods: 'all-in-view', report: false, systems: 'G' });
    cpSync(path('own/positions.csv'), path('data/drive/positions.csv'));
    expect((await run('out', { truth: undefined })).sets[3]).toMatchObject({
      status: 'ok',
      truth: '',
    });
  });

  it('redoes only the sets whose content or options changed, and keeps the result of one that then fails', async () => {
    const { path, run } = setUp();
    await run('out');
    const clean = tree(path('out'));
    writeFiles(path(), { 'data/a/obs': FILES['data/a/obs'], 'data/b/nav': '' });
    expect(await run('out')).toMatchObject({ analysed: 0, skipped: 3, failed: 1 });
    expect(readCsv(path('out/study.csv')).some(({ set }) => set === 'b')).toBe(false);
    expect(tree(path('out'))['sets/b/sweep.csv']).toBe(clean['sets/b/sweep.csv']);
    writeFiles(path(), { 'data/b/nav': NAV });
    expect([(await run('out')).skipped, tree(path('out'))]).toEqual([4, clean]);
    expect((await run('out', { against: 'best-n' })).skipped).toBe(4);
    expect((await run('out', { masksDeg: [10] })).analysed).toBe(4);
  });

  it('gives the same bytes on workers, in shards, and killed and resumed', async () => {
    const { path, run, args } = setUp();
    const options = { report: undefined, truth: [path('stations.csv')] };
    await run('clean', options);
    const clean = tree(path('clean'));

    expect(await run('shards', { ...options, shard: '2/3' })).toMatchObject({ analysed: 1, rows: [] });
    const early = await gnssSelect('merge', path('shards'));
    expect([early.code, early.stderr.match(/missing: not run yet/g).length]).toEqual([1, 3]);
    await Promise.all([
      run('shards', { ...options, shard: '1/3', jobs: 2 }),
      run('shards', { ...options, shard: '3/3' }),
    ]);
    await merge(path('shards'));
    expect(tree(path('shards'))).toEqual(clean);

    for (const [call, sign] of [
      ['renameSync', /recipe.json.partial/],
      ['renameSync', /sets.c.*summary.json.partial/],
      ['renameSync', /study.csv.partial/],
    ]) {
      const killer = onCall(path, call, sign, `process.kill(process.pid, 'SIGKILL'); ${SLEEP}`);
      expect((await start(process.execPath, [...killer, COMMAND, ...args('killed'), '--jobs', 1]).ended).signal).toBe(
        'SIGKILL',
      );
    }
    expect([(await run('killed', options)).skipped, tree(path('killed'))]).toEqual([4, clean]);
  });

  it('starts with its largest set', async () => {
    const { path, run } = setUp();
    await run('out', { shard: '1/4' });
    expect((await run('out', { shard: '2/4' })).analysed).toBe(1);
    expect(readdirSync(path('out/sets'))).toEqual(['b', 'drive']);
  });

  it('tells folders of one name apart, and refuses what is no set', async () => {
    const { path } = setUp({ 'more/a/obs': FILES['data/a/obs'], 'more/a/nav': NAV });
    const run = (paths, out = 'out') =>
      study(
        paths.map((name) => path(name)),
        path(out),
        { ...OPTIONS, jobs: 1 },
      );
    expect((await run(['data/a', 'more/a', 'data/a/', 'data/b'])).sets.map(({ set }) => set)).toEqual([
      'data/a',
      'more/a',
      'b',
    ]);
    await expect(run(['data/a', 'nowhere'])).rejects.toThrow('no folder matches');
    await expect(run(['data/a/obs', 'data/a/nav'])).rejects.toThrow('not a folder');
    await expect(run(['data/a/obs'])).rejects.toThrow('neither a folder nor a recipe');
    await expect(run(['data/a'], 'data/a')).rejects.toThrow('the folder of a data set');
    await expect(batchHere(path('data/a'), path('out'))).rejects.toThrow('this folder holds a study');
  });
});

describe('the recipe that a study writes', () => {
  it('repeats it to the byte, after a move and from another working folder', async () => {
    const { path, run } = setUp();
    await run('out', { report: true });
    const moved = scratch();
    for (const name of ['data', 'stations.csv', 'out']) renameSync(path(name), moved(name));
    const args = [COMMAND, 'study', '../../out/recipe.json', '--out', '../../again'];
    expect((await start(process.execPath, args, { cwd: moved('data/a') }).ended).code).toBe(0);
    expect(tree(moved('again'))).toEqual(tree(moved('out')));
    expect(await study(moved('out/recipe.json'), moved('out'), { jobs: 1 })).toMatchObject({
      skipped: 4,
      warnings: [],
    });
  });

  it('leads to the inputs from a folder that is reached through a link', async () => {
    const { path, run } = setUp({ 'deep/er/note': '' });
    symlinkSync(path('deep/er'), path('link'));
    await run('link/out');
    expect((await study(path('deep/er/out/recipe.json'), path('again'), { jobs: 1 })).analysed).toBe(4);
  });

  it.each(['data/b/nav', 'stations.csv', 'data/drive/reference.csv'])('names %s when it has changed', async (name) => {
    const { path, run } = setUp();
    await run('out', { shard: '9/9' });
    const { sha256 } = readJson(path('out/recipe.json'));
    expect(sha256[`../${name}`]).toBe(createHash('sha256').update(FILES[name]).digest('hex'));
    writeFiles(path(), { [name]: `${FILES[name]}\n` });
    await expect(study(path('out/recipe.json'), path('again'), { jobs: 1 })).rejects.toThrow(`../${name} has changed`);
    expect(existsSync(path('again'))).toBe(false);
  });

  it('is not replaced while it is being run, and nor is a recipe of the user', async () => {
    const { path, run } = setUp({ 'own/recipe.json': '{ "sets": [] }' });
    await run('out');
    const before = tree(path('out'));
    await expect(study(path('out/recipe.json'), path('out'), { subsets: [7], jobs: 1 })).rejects.toThrow(
      'the run reads this file',
    );
    expect(tree(path('out'))).toEqual(before);
    await expect(run('own')).rejects.toThrow('not overwritten');
  });
});

describe('a recipe', () => {
  const A = { name: 'a', files: ['data/a/*'] };

  it("gives each set its files, truth, group and options, and the caller's options come last", async () => {
    const { path, cook } = setUp();
    const recipe = {
      options: { subsets: '5-6', methods: ['best-n'], maskDeg: 10, intervalS: 600 },
      sets: [
        { ...A, truth: 'stations.csv', group: 'open sky', options: { maskDeg: 15 } },
        { name: 'b', files: ['data/b'], truth: SAMPLE_SITE, options: { subsets: [4] } },
        { name: 'plan', files: ['data/a/nav'], options: { site: '17,78', from: '00:00', to: '01:00' } },
      ],
    };
    const shown = ({ rows }) => rows.map(({ set, group, mask_deg, subset }) => `${set} ${group} ${mask_deg} ${subset}`);
    expect(shown(await cook(recipe))).toEqual([
      'a open sky 15 5',
      'a open sky 15 6',
      'b static 10 4',
      'plan planned 10 5',
      'plan planned 10 6',
    ]);
    const overridden = await cook(recipe, { subset: 7, masksDeg: [5], position: false });
    expect(shown(overridden)).toEqual(['a open sky 5 7', 'b static 5 7', 'plan planned 5 7']);
    expect(shown(await study(path('out/recipe.json'), path('again'), { jobs: 1 }))).toEqual(shown(overridden));
  });

  it.each([
    ['{ "sets": [\n{ "name": "a", },\n] }', /mine.json:2: the recipe is not valid JSON/],
    [{}, /sets: it is missing. Give a list/],
    [{ sets: [A], set: [] }, /set: there is no such key. The keys are/],
    [{ sets: [{ ...A, site: '1,2' }] }, /sets\[0\].site: there is no such key. Put it under "options"/],
    [{ sets: [A, { files: [] }] }, /sets\[1\].name: it is missing/],
    [{ sets: [A, { ...A, name: 'A' }] }, /sets\[1\].name: sets\[0\] is "A" too/],
    [
      { sets: [{ ...A, files: ['data/a/obs', 'gone/*'] }] },
      /sets\[0\].files\[1\]: no file matches "gone\/\*". Paths start from/,
    ],
    [{ sets: [{ ...A, truth: 'gone.csv' }] }, /sets\[0\].truth: there is no file "gone.csv"/],
    [{ sets: [A], options: { mask: 5 } }, /options.mask: .*Did you mean `maskDeg`\?$/],
    [{ sets: [{ ...A, options: { maskDeg: 100 } }] }, /sets\[0\].options.maskDeg: .*cannot be "100". Give degrees/],
    [{ sets: [A], options: { methods: ['nobody'] } }, /options.methods: .*"nobody". Give some of/],
    [{ sets: [A], options: { out: '../elsewhere' } }, /options.out: .*Leave it out/],
    [{ sets: [A], options: { runCode: true } }, /options.runCode: .*Leave it out/],
    [{ sets: [A], sha256: { 'data/a/obs': 'abc' } }, /sha256\["data\/a\/obs"\]: .*64 hexadecimal digits/],
    [
      { sets: [A, { ...A, name: 'b', options: { objective: 'hdop' } }] },
      /sets\[1\].options.objective: it is hdop here.*Give one/,
    ],
    [
      { options: { integrity: 'lpv-200' }, sets: [A, { ...A, name: 'b', options: { integrity: '500,500,500,50' } }] },
      /sets\[1\].options.integrity: it is 500,500,500,50 here/,
    ],
    [
      { options: { integrity: 'lpv-200' }, sets: [A, { ...A, name: 'b', options: { ism: 'stations.csv' } }] },
      /sets\[1\].options.ism: it is .*stations.csv here and not given/,
    ],
    [{ sets: [A], formatVersion: 99 }, /Upgrade/],
  ])('%j is refused with its key and a remedy', async (recipe, message) => {
    const { path, cook } = setUp();
    await expect(cook(recipe)).rejects.toThrow(message);
    expect(existsSync(path('out'))).toBe(false);
  });

  it('may have a set without files, and a reference that only some sets run', async () => {
    const { path, cook } = setUp();
    const shell = { walker: '55:24/6/1@20200', site: '40,10', date: 'today', intervalS: 7200, methods: ['recursive'] };
    const recipe = { options: { subsets: [5] }, sets: [{ name: 'shell', options: shell }, A] };
    await expect(cook(recipe, { against: 'nobody' })).rejects.toThrow('Give one of the methods that run');
    expect(existsSync(path('out'))).toBe(false);
    expect(await cook(recipe, { against: 'quasi' })).toMatchObject({ analysed: 2, against: 'quasi' });
    expect(readJson(path('out/recipe.json')).sets[0].options.date).toMatch(/^\d{4}-\d\d-\d\d$/);
  });

  it('with any value for any option is run or refused, and never crashes', async () => {
    const { cook } = setUp();
    const options = fc.tuple(fc.constantFrom(...OPTION_ROWS.map(([name]) => name)), fc.jsonValue({ maxDepth: 2 }));
    const property = fc.asyncProperty(options, async ([name, value]) => {
      const outcome = await cook({ sets: [{ ...A, options: { [name]: value } }] }, { shard: '2/2' }).catch(
        (error) => error,
      );
      expect(outcome instanceof InputError || outcome.analysed === 0, `${outcome}`).toBe(true);
    });
    await fc.assert(property, { seed: 4, numRuns: 250 });
  });

  it('writes only inside --out, whatever it calls its sets, and keeps their names as text', async () => {
    const { path, cook } = setUp();
    const names = ['../../up', '/etc/x', '..', '=SUM(1),"x"', '<img src=x>', '.batch', 'a/b', 'a_b'];
    const before = Object.keys(tree(path()));
    const recipe = {
      options: { subsets: [5], methods: ['quasi'], intervalS: 3000 },
      sets: names.map((name) => ({ ...A, name, group: name })),
    };
    expect((await cook(recipe, { report: true })).analysed).toBe(names.length);
    expect(Object.keys(tree(path())).filter((name) => !name.startsWith('out/'))).toEqual(
      [...before, 'mine.json'].sort(),
    );
    expect(readdirSync(path('out/sets')).filter((name) => /^\w[\w-]*$/.test(name))).toHaveLength(names.length);
    for (const table of ['sets.csv', 'study.csv'])
      expect(readText(path('out', table))).toContain(`\n"'=SUM(1),""x""",`);
    expect(readText(path('out/report.html'))).not.toContain('<img');
  });

  const CHOOSE = '({ satellites }) => satellites.slice(0, 5).map((one) => one.satellite)';
  const CODE = {
    'code/mine.mjs': `import { writeFileSync } from 'node:fs'; writeFileSync(new URL('../ran', import.meta.url), '');
      export default { id: 'mine', select: ${CHOOSE} };`,
    'code/mine.cjs': `require('node:fs').writeFileSync('ran', '');
      require('node:readline').createInterface(process.stdin).on('line', (line) => console.log(JSON.stringify((${CHOOSE})(JSON.parse(line)))));`,
  };

  it.each([
    [
      'options.methodFiles',
      'code/mine.mjs',
      (options) => ({ options: { methodFiles: 'code/mine.mjs', ...options }, sets: [A] }),
    ],
    [
      'sets[0].options.methodCommands',
      'code/mine.cjs',
      (options) => ({ options, sets: [{ ...A, options: { methodCommands: ['mine=node code/mine.cjs'] } }] }),
    ],
  ])('runs its %s only with --run-code, from its own place', async (key, file, recipeWith) => {
    const { path, cook } = setUp(CODE);
    const recipe = recipeWith({ subsets: [5], methods: ['best-n'] });
    await expect(cook(recipe)).rejects.toThrow(`${key}: the recipe would run code`);
    expect([existsSync(path('ran')), existsSync(path('out'))]).toEqual([false, false]);
    const { rows } = await cook(recipe, { runCode: true, jobs: 2 });
    expect([rows[1], existsSync(path('ran'))]).toMatchObject([{ method: 'mine', epochs: 10 }, true]);

    const again = (options) => study(path('out/recipe.json'), path('deep/again'), { jobs: 2, ...options });
    await expect(again()).rejects.toThrow('`runCode`');
    expect((await again({ runCode: true })).rows).toEqual(rows);
    writeFiles(path(), { [file]: `${CODE[file]}\n` });
    await expect(again({ runCode: true })).rejects.toThrow(`../${file} has changed`);
  });

  it.each([
    ['cd code && node mine.cjs', 1, []],
    ['node code/mine.c?s', 0, [expect.stringMatching(/command of mine.*no hash/)]],
  ])('with the command %s skips %i sets when run again', async (command, skipped, warnings) => {
    const { cook } = setUp(CODE);
    const recipe = { options: { subsets: [5], methods: ['best-n'], methodCommands: [`mine=${command}`] }, sets: [A] };
    await cook(recipe, { runCode: true });
    expect(await cook(recipe, { runCode: true })).toMatchObject({ skipped, failed: 0, warnings });
  });

  it("names the reference of the latest merge in the folder's recipe", async () => {
    const { path, cook } = setUp();
    await cook({ options: OPTIONS, sets: [A] });
    const first = readText(path('out/recipe.json'));
    await merge(path('out'), { against: 'best-n' });
    await study(path('out/recipe.json'), path('again'), { jobs: 1 });
    for (const name of ['comparisons.csv', 'recipe.json'])
      expect(readText(path('again', name))).toBe(readText(path('out', name)));
    await merge(path('out'));
    expect(readText(path('out/recipe.json'))).toBe(first);
  });

  it("takes the caller's own method with no more ado, and keeps its own switches", async () => {
    const { path } = setUp({
      ...CODE,
      'mine.json': JSON.stringify({ options: { report: false, subsets: [5], methods: ['best-n'] }, sets: [A] }),
    });
    const args = [
      COMMAND,
      'study',
      '../mine.json',
      '--method-command',
      'mine=node mine.cjs',
      '--json',
      '--out',
      '../out',
    ];
    const { stdout } = await start(process.execPath, args, { cwd: path('code') }).ended;
    expect(JSON.parse(stdout).rows).toMatchObject([{ method: 'best-n' }, { method: 'mine', epochs: 10 }]);
    expect(existsSync(path('out/report.html'))).toBe(false);
  });
});
