import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import manifest from '../package.json' with { type: 'json' };
import { alignColumns } from '../reports/text.js';

export interface Measurement {
  readonly seconds: number;
  /** NaN where it cannot be measured. */
  readonly peakMb: number;
}

export type Runner = () => Measurement;

const GNU_TIME = '/usr/bin/time';
const HAS_GNU_TIME: boolean = spawnSync(GNU_TIME, ['-f', '%M', 'true']).status === 0;

function measure(program: string, args: readonly string[], peakFile: string): Measurement {
  rmSync(peakFile, { force: true });
  const env = { ...process.env, PEAK_KB_FILE: peakFile };
  const startMs = performance.now();
  const { status, stderr } = spawnSync(program, args, { stdio: ['ignore', 'ignore', 'pipe'], env, maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - startMs) / 1000;
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed:\n${stderr.subarray(-1000)}`);
  return { seconds, peakMb: existsSync(peakFile) ? (1024 * Number(readFileSync(peakFile, 'utf8'))) / 1e6 : Number.NaN };
}

/** A whole run of the built command. */
export function ours(folder: string, ...args: string[]): Runner {
  const nodeArgs = ['--require', resolve('bench/peak-memory.cjs'), manifest.bin['gnss-select'], ...args];
  return () => measure(process.execPath, nodeArgs, join(folder, 'peak'));
}

/** A whole run of another program. Its memory is measured if GNU time is installed. */
export function peer(folder: string, program: string, ...args: string[]): Runner {
  const peakFile = join(folder, 'peak');
  const [first, ...rest] = [...(HAS_GNU_TIME ? [GNU_TIME, '-f', '%M', '-o', peakFile] : []), program, ...args];
  return () => measure(first, rest, peakFile);
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Takes turns, so that a slow spell of the machine hits all alike. Gives each one's median time and highest peak. */
export function alternate(runners: readonly Runner[], rounds: number): Measurement[] {
  const results = Array.from({ length: rounds }, () => runners.map((run) => run()));
  return runners.map((_, i) => ({
    seconds: median(results.map((round) => round[i].seconds)),
    peakMb: Math.max(...results.map((round) => round[i].peakMb)),
  }));
}

/** `target` compares the measurement with something, in words. */
export type Row = readonly [label: string, measurement: Measurement, target?: string];

export function verdict(text: string, isMet: boolean): string {
  return `${text}: ${isMet ? 'met' : 'MISSED'}`;
}

export function printTable(title: string, rows: readonly Row[]): void {
  const cells = rows.map(([label, { seconds, peakMb }]) => [
    label,
    seconds.toFixed(2),
    peakMb > 0 ? peakMb.toFixed(0) : '-',
  ]);
  const lines = alignColumns([[title, 'time, s', 'peak, MB'], ...cells]);
  console.log(`\n${lines.map((line, i) => `${line}  ${rows[i - 1]?.[2] ?? ''}`.trimEnd()).join('\n')}`);
}
