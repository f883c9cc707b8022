import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratch } from '../support/command.js';

it('exports what it has promised, from the built package', () => {
  const script = `for (const path of ['', '/parsers', '/algorithms', '/reports']) console.log(Object.keys(await import('gnss-select' + path)).join())`;
  expect(
    spawnSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' }).stdout.trim().split('\n'),
  ).toEqual([
    'ArgumentError,ArgumentTypeError,InputError,METHOD_IDS,MethodError,OBJECTIVES,OptionError,SearchLimitError,StrictError,analyze,analyzeEpochs,createSelector,dop,plan,planEpochs,selectSatellites,sweep',
    'InputError,formatGpsTime,readRinex,satelliteName,signalName',
    'ArgumentError,ArgumentTypeError,METHOD_IDS,MethodError,OBJECTIVES,SearchLimitError,createSelector,dop,selectSatellites',
    'compareResults,writeAnalysis,writePlan,writeSweep',
  ]);
});

it('has types that need no @types/node', () => {
  const path = scratch({
    'package.json': '{"type": "module"}',
    'tsconfig.json': JSON.stringify({
      compilerOptions: { strict: true, noEmit: true, module: 'nodenext', types: [], lib: ['es2022', 'dom'] },
    }),
    'use.ts': `
      import { analyze, type Options, type Summary } from 'gnss-select';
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
