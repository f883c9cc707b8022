import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import lock from '../../package-lock.json' with { type: 'json' };
import { scratch, writeFiles } from '../support/command.js';

it('exports what it has promised, from the built package', () => {
  const script = `for (const path of ['', '/parsers', '/algorithms', '/reports']) console.log(Object.keys(await import('gnss-select' + path)).join())`;
  expect(
    spawnSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' }).stdout.trim().split('\n'),
  ).toEqual([
    'ArgumentError,ArgumentTypeError,InputError,METHOD_IDS,MethodError,OBJECTIVES,OptionError,SearchLimitError,StrictError,analyze,analyzeEpochs,batch,createSelector,dop,merge,openFixes,plan,planEpochs,protectionLevels,selectSatellites,study,sweep',
    'InputError,formatGpsTime,readRinex,satelliteName,signalName',
    'ArgumentError,ArgumentTypeError,METHOD_IDS,MethodError,OBJECTIVES,SearchLimitError,createSelector,dop,protectionLevels,selectSatellites',
    'batch,compareResults,merge,study,writeAnalysis,writePlan,writeSweep',
  ]);
});

it('has types that need no @types/node', () => {
  const path = scratch({
    'package.json': '{"type": "module"}',
    'tsconfig.json': JSON.stringify({
      compilerOptions: { strict: true, noEmit: true, module: 'nodenext', types: [], lib: ['es2022', 'dom'] },
    }),
    'use.ts': `
      import { analyze, batch, merge, study, type Options, type Summary } from 'gnss-select';
      import { selectSatellites } from 'gnss-select/algorithms';
      import { readRinex } from 'gnss-select/parsers';
      import { writeAnalysis } from 'gnss-select/reports';
      const summary: Summary = await analyze(['obs', { name: 'nav', bytes: new Uint8Array() }], {
        subset: 'auto',
        systems: ['G'],
        methods: ['best-n', { id: 'first', select: ({ satellites }) => satellites.slice(0, 7).map((one) => one.satellite) }],
        site: { latitudeDeg: 1, longitudeDeg: 2 },
        onEpoch: ({ sky }) => selectSatellites(sky, { subset: 7 }),
      });
      export const numbers: (number | null)[] = [summary.site.heightM, summary.methods[0].p95, summary.options.maskDeg];
      export const label = ({ systems, methods, site, exclude }: Options) =>
        [systems?.join(), methods?.map((id) => id.toUpperCase()), site?.latitudeDeg, exclude?.join()];
      export const days = (await batch('archive', 'out', { shard: '1/2', keep: 'summary' })).days[0].status;
      export const sets = (await study(['a', 'b'], { out: 'out', subsets: '6-8' })).comparisons[0].verdict;
      export const against = (await merge('out')).against;
      export const others = [readRinex, writeAnalysis];
      // @ts-expect-error There is no such option.
      await analyze([], { mask: 30 });
      // @ts-expect-error Nor such a clock.
      await analyze([], { clock: 'own' });`,
  });
  // A copy, as a link would find this project's own @types.
  for (const name of ['package.json', 'dist/types'])
    cpSync(name, path('node_modules/gnss-select', name), { recursive: true });
  const { status, stdout } = spawnSync(process.execPath, ['node_modules/typescript/bin/tsc', '-p', path()], {
    encoding: 'utf8',
  });
  expect([stdout, status]).toEqual(['', 0]);
});

it("runs the manual's examples", () => {
  const examples = [...readFileSync('docs/library.md', 'utf8').matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code);
  expect(examples.length).toBeGreaterThan(2);
  for (const example of examples) {
    const code = example.replaceAll("'gnss-select-out/example'", JSON.stringify(scratch()()));
    const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', code], { encoding: 'utf8' });
    const promised = [...example.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, output]) => `${output}\n`);
    expect([stderr, stdout]).toEqual(['', promised.join('')]);
  }
});

it('runs a batch on worker threads, from the built library', () => {
  const script = `import { batch } from 'gnss-select';
    console.log((await batch('sample-data', process.argv[1], { jobs: 2, intervalS: 3600 })).days[0].status);`;
  const args = ['--input-type=module', '-e', script, scratch()()];
  expect(spawnSync(process.execPath, args, { encoding: 'utf8' })).toMatchObject({ stdout: 'ok\n', stderr: '' });
});

it('offers saved bytecode only to the very Node that saved it', () => {
  const path = scratch({ 'other-node': 'of another build' });
  const isOffered = (disguise) => {
    const spy = `const vm = require('node:vm'); ${disguise};
      vm.Script = class { constructor(_, { cachedData }) { console.log(cachedData !== undefined); process.exit(); } };`;
    writeFiles(path(), { 'spy.cjs': spy });
    const args = ['--require', path('spy.cjs'), path('dist/gnss-select.cjs')];
    return JSON.parse(spawnSync(process.execPath, args, { encoding: 'utf8' }).stdout);
  };
  for (const name of ['gnss-select.cjs', 'command.cjs', '../package.json']) cpSync(`dist/${name}`, path('dist', name));
  spawnSync(process.execPath, [path('dist/gnss-select.cjs'), '--version'], {
    env: { ...process.env, GNSS_SELECT_SAVE_BYTECODE: '1', NODE_PATH: 'node_modules' },
  });
  const others = { version: 'v20.0.0', arch: 'other', execPath: path('other-node') };
  const disguises = Object.entries(others).map(
    ([key, value]) => `Object.defineProperty(process, '${key}', { value: ${JSON.stringify(value)} })`,
  );
  expect(['', ...disguises].map(isOffered)).toEqual([true, false, false, false]);
});

it('packs no bytecode', () => {
  const path = scratch({
    // Without its scripts, which would build it.
    'package.json': JSON.stringify({ ...manifest, scripts: {} }),
    ...Object.fromEntries(
      readdirSync('dist')
        .filter((name) => /\.c/.test(name))
        .map((name) => [`dist/${name}`, '']),
    ),
  });
  const { stdout } = spawnSync('npm', ['pack', '--dry-run', '--json'], { cwd: path(), encoding: 'utf8' });
  expect(readdirSync(path('dist')).filter((name) => name.endsWith('.cache'))).toHaveLength(1);
  expect(stdout.match(/dist\/command[^"]*/g)).toEqual(['dist/command.cjs']);
});

it('admits only releases of Node that all its dependencies admit', () => {
  const admits = (range, [major, minor]) =>
    range.split('||').some((part) => {
      const [, sign, least, leastMinor = 0] = /^(\^|>=)\s*(\d+)(?:\.(\d+))?/.exec(part.trim());
      return major === +least ? minor >= +leastMinor : sign === '>=' && major > +least;
    });
  const releases = Array.from({ length: 15 * 30 }, (_, i) => [16 + Math.floor(i / 30), i % 30]);
  const admitted = releases.filter((release) => admits(manifest.engines.node, release));
  const needs = Object.entries(lock.packages).filter(([, { engines, optional }]) => engines?.node && !optional);
  expect([admitted.length > 100, needs.length > 20]).toEqual([true, true]);
  const unmet = needs.filter(([, { engines }]) => !admitted.every((release) => admits(engines.node, release)));
  expect(unmet.map(([name]) => name)).toEqual([]);
});
