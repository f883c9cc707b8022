import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Summary } from '../src/results/summary.js';
import { mainDay, writeDenser } from './inputs.js';
import { alternate, analysis, printTable, type Runner, ratio } from './measure.js';

/** Time and memory as the epochs multiply. */
export function benchScale(folder: string): void {
  const day = mainDay(folder);
  const denser = join(folder, 'denser');
  const analyze = (observations: string, ...flags: string[]): Runner =>
    analysis(folder, day, observations, 12, ...flags);
  const megabytes = (path: string): number => statSync(path).size / 1e6;

  writeDenser(day, 10, denser);
  const [once, tenfold] = alternate([analyze(day.observations, '--no-report'), analyze(denser, '--no-report')], 3);
  writeDenser(day, day.intervalS, denser);
  const [onOne, oneHz] = alternate([analyze(denser, '--no-report', '--jobs', '1'), analyze(denser, '--no-report')], 3);
  const [withReport] = alternate([analyze(denser)], 1);
  const { span, methods }: Summary = JSON.parse(readFileSync(join(folder, 'out/summary.json'), 'utf8'));
  printTable('More epochs (simulated by interpolation)', [
    [day.name, once],
    ['ten times the epochs', tenfold, ratio(tenfold, once, 'the day')],
    [`1 Hz, ${megabytes(denser).toFixed(0)} MB`, oneHz, `${methods[1].fixes ?? 0} fixes in ${span.epochs} epochs`],
    ['  --jobs 1', onOne, ratio(onOne, oneHz, 'as long')],
    ['  with the report', withReport, `page ${megabytes(join(folder, 'out/report.html')).toFixed(1)} MB`],
  ]);
}
