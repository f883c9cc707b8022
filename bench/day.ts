import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { alignColumns } from '../reports/text/text.js';
import { median } from '../src/results/statistics.js';
import { type Day, mainDay } from './inputs.js';
import {
  alternate,
  analysis,
  type Measurement,
  ours,
  peer,
  printTable,
  type Row,
  type Runner,
  verdict,
} from './measure.js';

const ROUNDS = 15;
const PEER_ARGS = ['-p', '0', '-m', '5', '-sys', 'G,R,E,C,J'];

function printStages(day: Day, folder: string): void {
  const script = join(folder, 'stages.mjs');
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
  const args = [script, folder, day.observations, ...day.navigation];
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
  const hasPeer = spawnSync('rnx2rtkp', ['-?']).error === undefined;
  if (!hasPeer) console.log("rnx2rtkp (Debian's rtklib) is not installed, so there is no peer to compare with.");
  const absent: Runner = () => ({ seconds: Number.NaN, peakMb: Number.NaN, coresBusy: Number.NaN });
  const rtklib = hasPeer ? peer(folder, 'rnx2rtkp', ...PEER_ARGS, day.observations, ...day.navigation) : absent;
  const bare = (subset: number, ...flags: string[]): Runner =>
    analysis(folder, day, day.observations, subset, '--no-report', ...flags);
  // The targets are set for the public day alone.
  const against = (own: Measurement, other: Measurement, name: string, most: number): string => {
    const ratio = `${(own.seconds / other.seconds).toFixed(2)} x ${name}`;
    if (Number.isNaN(other.seconds)) return '';
    return day.packed ? verdict(`${ratio}, target ${most}`, own.seconds <= most * other.seconds) : ratio;
  };

  const [theirs, plain, packed, perSystem, report] = alternate(
    [
      rtklib,
      bare(12),
      day.packed ? analysis(folder, day, day.packed, 12, '--no-report') : absent,
      bare(12, '--clock', 'per-system'),
      analysis(folder, day, day.observations, 12),
    ],
    ROUNDS,
  );
  const reportS = report.seconds - plain.seconds;
  const rows: Row[] = [
    [`rnx2rtkp ${PEER_ARGS.join(' ')}`, theirs],
    ['analyze --subset 12 --no-report', plain, against(plain, theirs, 'rnx2rtkp', 0.4)],
    ['  from .crx.gz', packed, against(packed, plain, 'plain', 1.5)],
    ['  --clock per-system', perSystem, against(perSystem, theirs, 'rnx2rtkp', 3)],
    ['  with the report', report, verdict(`adds ${reportS.toFixed(2)} s, target 0.3`, reportS <= 0.3)],
  ];
  printTable(
    day.name,
    rows.filter(([, { seconds }]) => seconds > 0),
  );

  const subsets = Array.from({ length: day.packed ? 27 : 12 }, (_, i) => 4 + i);
  const [theirsAgain, ...bySubset] = alternate([rtklib, ...subsets.map((subset) => bare(subset))], 3);
  printTable(
    'By subset size',
    bySubset.map((own, i) => [`--subset ${subsets[i]}`, own, against(own, theirsAgain, 'rnx2rtkp', 1)]),
  );
  printStages(day, folder);
}
