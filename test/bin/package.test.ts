import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { LIMITS } from '../../parsers/limits.js';
import { WARNING_CODES } from '../../parsers/warnings.js';
import { scratch } from '../support/command.js';
import { SAMPLE_PATHS } from '../support/station.js';

it('exports what it has promised, from the built package', () => {
  const script = `for (const path of ['', '/parsers', '/algorithms', '/reports']) console.log(Object.keys(await import('gnss-select' + path)).join())`;
  expect(
    spawnSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' }).stdout.trim().split('\n'),
  ).toEqual([
    'InputError,METHOD_IDS,OptionError,analyze,plan,selectSatellites',
    'InputError,formatGpsTime,readRinex,satelliteName',
    'METHOD_IDS,selectSatellites',
    'compareResults,writeAnalysis,writePlan',
  ]);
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

it('documents every warning code and limit', () => {
  const page = readFileSync('docs/inputs.md', 'utf8');
  expect(WARNING_CODES.filter((code) => !page.includes(`\`${code}\``))).toEqual([]);
  const counts = Object.entries(LIMITS).filter(([name]) => !name.endsWith('Bytes'));
  expect(counts.filter(([, limit]) => !page.includes(limit.toLocaleString('en-US')))).toEqual([]);
});

const hasRtklib = spawnSync('rnx2rtkp', ['-?']).error === undefined;

it.skipIf(!hasRtklib && !process.env.GNSS_SELECT_ALL_TOOLS).each(SAMPLE_PATHS.slice(1))(
  'RTKLIB positions on the sample with %s',
  (navigation) => {
    const { stdout } = spawnSync('rnx2rtkp', ['-p', '0', '-m', '5', SAMPLE_PATHS[0], navigation], { encoding: 'utf8' });
    const rows = stdout.match(/^\d.*/gm).map((line) => line.split(/ +/).map(Number));
    const errorsM = rows.map(([, , latitude, longitude]) => 111_000 * Math.hypot(latitude - 17.3, longitude - 78.55));
    expect(errorsM.filter((errorM) => errorM < 5).length).toBeGreaterThan(1400);
  },
);
