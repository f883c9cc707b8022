import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { METHOD_IDS } from '../algorithms/method-table.js';
import { alignColumns } from '../reports/text/text.js';
import { median } from '../src/base/statistics.js';
import { type Day, mainDay } from './inputs.js';
import { alternate, analysis, ours, PEER_LABEL, printTable, type Row, type Runner, ratio, rtklib } from './measure.js';

const ROUNDS = 11;

function printStages(day: Day, folder: string): void {
  buildSync({
    entryPoints: ['bench/stages.ts'],
    outdir: folder,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    platform: 'node',
    format: 'esm',
    splitting: true,
    packages: 'external',
  });
  const args = [join(folder, 'stages.mjs'), folder, day.observations, ...day.navigation];
  const runs = Array.from(
    { length: ROUNDS },
    (): Record<string, number> => JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' })),
  );
  const [startUp] = alternate([ours(folder, '--version')], ROUNDS);
  const rows = Object.keys(runs[0]).map((stage) => [stage, median(runs.map((run) => run[stage])).toFixed(0)]);
  const heading = ['Stage at --subset 12, each method on its own', 'ms'];
  console.log(`\n${alignColumns([heading, ['start-up', (1000 * startUp.seconds).toFixed(0)], ...rows]).join('\n')}`);
}

/** One station day, beside RTKLIB's single-point positioning of it. */
export function benchDay(folder: string): void {
  const day = mainDay(folder);
  const bare = (...flags: string[]): Runner => analysis(folder, day, day.observations, 12, '--no-report', ...flags);
  const [theirs, nine, geometry, plain, packed, perSystem, report] = alternate(
    [
      rtklib(folder, day),
      bare('--no-position', '--methods', METHOD_IDS.slice(0, 9).join()),
      bare('--no-position'),
      bare(),
      analysis(folder, day, day.packed ?? day.observations, 12, '--no-report'),
      bare('--clock', 'per-system'),
      analysis(folder, day, day.observations, 12),
    ],
    ROUNDS,
  );
  const rows: Row[] = [
    [PEER_LABEL, theirs],
    ['the first nine methods, --no-position', nine, ratio(nine, theirs, 'rnx2rtkp')],
    ['the default methods, --no-position', geometry, ratio(geometry, theirs, 'rnx2rtkp')],
    ['  with positions', plain, `${ratio(plain, theirs, 'rnx2rtkp')}  ${ratio(plain, geometry, 'without')}`],
    [day.packed ? '  from .crx.gz' : '  again', packed, ratio(packed, theirs, 'rnx2rtkp')],
    ['  --clock per-system', perSystem, ratio(perSystem, theirs, 'rnx2rtkp')],
    ['  with the report', report, ratio(report, theirs, 'rnx2rtkp')],
  ];
  printTable(
    `${day.name}, N = 12`,
    rows.filter(([, { seconds }]) => seconds > 0),
  );
  printStages(day, folder);
}
