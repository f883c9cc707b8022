import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { archiveDay, writeArchive } from './inputs.js';
import { alternate, ours, printTable, type Runner, verdict } from './measure.js';

/** How a batch scales with workers and with days, and what a rerun costs. */
export function benchBatch(folder: string): void {
  const day = archiveDay(folder);
  const out = join(folder, 'batch');
  const rerun = (days: number, jobs: number): Runner =>
    ours(folder, 'batch', join(folder, `archive-${days}`), ...day.navigation, '--out', out, '--jobs', String(jobs));
  const fresh =
    (days: number, jobs: number): Runner =>
    () => {
      rmSync(out, { recursive: true, force: true });
      return rerun(days, jobs)();
    };
  for (const days of [40, 400]) writeArchive(day, days, join(folder, `archive-${days}`));

  const [one, two] = alternate([fresh(40, 1), fresh(40, 2)], 5);
  const many = fresh(400, 2)();
  const [again] = alternate([rerun(400, 2)], 3);
  const [speedUp, growth, share] = [
    one.seconds / two.seconds,
    many.seconds / two.seconds,
    again.seconds / many.seconds,
  ];
  const memory = `${(many.peakMb / two.peakMb).toFixed(2)} x the memory`;
  printTable(`Copies of ${day.name}`, [
    ['40 days, one worker', one],
    ['40 days, two workers', two, verdict(`${speedUp.toFixed(2)} x as fast, target 1.7`, speedUp >= 1.7)],
    [
      '400 days, two workers',
      many,
      `${verdict(`${growth.toFixed(1)} x the time, target 11`, growth <= 11)}; ${memory}`,
    ],
    ['400 days, rerun', again, verdict(`${(100 * share).toFixed(1)}% of the first run, target 3%`, share < 0.03)],
  ]);
}
