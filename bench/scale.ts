import { statSync } from 'node:fs';
import { join } from 'node:path';
import { mainDay, writeDenser } from './inputs.js';
import { alternate, analysis, type Measurement, printTable, type Runner, verdict } from './measure.js';

const MOST_MB = 300;

/** Time and memory as the epochs multiply. */
export function benchScale(folder: string): void {
  const day = mainDay(folder);
  const denser = join(folder, 'denser');
  const analyze = (observations: string, ...flags: string[]): Runner =>
    analysis(folder, day, observations, 12, ...flags);
  const memory = ({ peakMb }: Measurement): string => verdict(`target ${MOST_MB} MB`, peakMb <= MOST_MB);
  const megabytes = (path: string): number => statSync(path).size / 1e6;

  writeDenser(day, 10, denser);
  const [once, tenfold] = alternate([analyze(day.observations, '--no-report'), analyze(denser, '--no-report')], 3);
  writeDenser(day, day.intervalS, denser);
  const [oneHz, withReport] = alternate([analyze(denser, '--no-report'), analyze(denser)], 1);
  const ratio = tenfold.seconds / once.seconds;
  const pageMb = megabytes(join(folder, 'out/report.html'));
  printTable('More epochs (simulated by repeating records)', [
    [day.name, once],
    [
      'ten times the epochs',
      tenfold,
      `${verdict(`${ratio.toFixed(1)} x, target 11`, ratio <= 11)}; ${memory(tenfold)}`,
    ],
    [`1 Hz, ${megabytes(denser).toFixed(0)} MB`, oneHz, memory(oneHz)],
    [
      '  with the report',
      withReport,
      `${memory(withReport)}; ${verdict(`page ${pageMb.toFixed(1)} MB, target 10`, pageMb < 10)}`,
    ],
  ]);
}
