import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import manifest from '../package.json' with { type: 'json' };
import { alignColumns } from '../reports/text/text.js';
import { median } from '../src/base/statistics.js';
import type { Day } from './inputs.js';

export interface Measurement {
  readonly seconds: number;
  /** NaN where it cannot be measured. */
  readonly peakMb: number;
  /** Processor time over elapsed time. NaN where it cannot be measured. */
  readonly coresBusy: number;
}

export type Runner = () => Measurement;

const GNU_TIME = '/usr/bin/time';
const HAS_GNU_TIME: boolean = spawnSync(GNU_TIME, ['-f', '%M', 'true']).status === 0;

function measure(program: string, args: readonly string[], usageFile: string): Measurement {
  rmSync(usageFile, { force: true });
  const env = { ...process.env, USAGE_FILE: usageFile };
  const startMs = performance.now();
  const { status, stderr } = spawnSync(program, args, { stdio: ['ignore', 'ignore', 'pipe'], env, maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - startMs) / 1000;
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed:\n${stderr.subarray(-1000)}`);
  const usage = existsSync(usageFile) ? readFileSync(usageFile, 'utf8') : 'NaN NaN NaN';
  const [peakKb, userS, systemS] = usage.split(' ').map(Number);
  return { seconds, peakMb: (1024 * peakKb) / 1e6, coresBusy: (userS + systemS) / seconds };
}

/** A whole run of the built command. */
export function ours(folder: string, ...args: string[]): Runner {
  const nodeArgs = ['--require', resolve('bench/usage.cjs'), manifest.bin['gnss-select'], ...args];
  return () => measure(process.execPath, nodeArgs, join(folder, 'usage'));
}

/** A whole run of `analyze` on observations of the day, into `out` under the folder. */
export function analysis(folder: string, day: Day, observations: string, subset: number, ...flags: string[]): Runner {
  const files = [observations, ...day.navigation];
  return ours(folder, 'analyze', ...files, '--out', join(folder, 'out'), '--subset', String(subset), ...flags);
}

export const PEER_LABEL = 'rnx2rtkp -p 0 -m 5 -sys G,R,E,C,J';

/** RTKLIB's single-point positioning of a day. Its memory and processor time are measured if GNU time is installed. */
export function rtklib(folder: string, { observations, navigation }: Day): Runner {
  if (spawnSync('rnx2rtkp', ['-?']).error) {
    console.log("rnx2rtkp (Debian's rtklib) is not installed, so there is no peer to compare with.");
    return () => ({ seconds: Number.NaN, peakMb: Number.NaN, coresBusy: Number.NaN });
  }
  const usageFile = join(folder, 'usage');
  const timer = HAS_GNU_TIME ? [GNU_TIME, '-f', '%M %U %S', '-o', usageFile] : [];
  const [first, ...rest] = [...timer, ...PEER_LABEL.split(' '), observations, ...navigation];
  return () => measure(first, rest, usageFile);
}

/** Takes turns, so that a slow spell of the machine hits all alike. Gives each one's median time and highest peak. */
export function alternate(runners: readonly Runner[], rounds: number): Measurement[] {
  const results = Array.from({ length: rounds }, () => runners.map((run) => run()));
  return runners.map((_, i) => ({
    seconds: median(results.map((round) => round[i].seconds)),
    peakMb: Math.max(...results.map((round) => round[i].peakMb)),
    coresBusy: median(results.map((round) => round[i].coresBusy)),
  }));
}

/** `remark` compares the measurement with something, in words. */
export type Row = readonly [label: string, measurement: Measurement, remark?: string];

/** Empty if the other was not measured. */
export function ratio(own: Measurement, other: Measurement, name: string): string {
  return other.seconds > 0 ? `${(own.seconds / other.seconds).toFixed(2)} x ${name}` : '';
}

export function printTable(title: string, rows: readonly Row[]): void {
  const cells = rows.map(([label, { seconds, peakMb, coresBusy }]) => [
    label,
    seconds.toFixed(2),
    peakMb > 0 ? peakMb.toFixed(0) : '-',
    coresBusy > 0 ? coresBusy.toFixed(2) : '-',
  ]);
  const lines = alignColumns([[title, 'time, s', 'peak, MB', 'cores busy'], ...cells]);
  console.log(`\n${lines.map((line, i) => `${line}  ${rows[i - 1]?.[2] ?? ''}`.trimEnd()).join('\n')}`);
}
