import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { archiveDay, type Day, HAS_PUBLIC_DATA, mainDay, writeArchive } from './inputs.js';
import { alternate, type Measurement, ours, printTable, type Row, type Runner, verdict } from './measure.js';

/** Writes an archive of copies of a day, and gives runs over it: into an empty folder, and into the last one. */
function batchOf(day: Day, days: number, folder: string): Record<'fresh' | 'rerun', (jobs: number) => Runner> {
  const [archive, out] = [join(folder, 'archive'), join(folder, 'batch')];
  rmSync(archive, { recursive: true, force: true });
  writeArchive(day, days, archive);
  const rerun = (jobs: number): Runner =>
    ours(folder, 'batch', archive, ...day.navigation, '--out', out, '--jobs', String(jobs));
  const fresh =
    (jobs: number): Runner =>
    () => {
      rmSync(out, { recursive: true, force: true });
      return rerun(jobs)();
    };
  return { fresh, rerun };
}

function fortyDays(day: Day, folder: string, rounds: number): { two: Measurement; rows: Row[] } {
  const { fresh } = batchOf(day, 40, folder);
  const [one, two] = alternate([fresh(1), fresh(2)], rounds);
  const speedUp = one.seconds / two.seconds;
  const rows: Row[] = [
    ['40 days, one worker', one],
    ['40 days, two workers', two, verdict(`${speedUp.toFixed(2)} x as fast, target 1.7`, speedUp >= 1.7)],
  ];
  return { two, rows };
}

/** How a batch scales with workers and with days, and what a rerun costs. */
export function benchBatch(folder: string): void {
  const day = archiveDay(folder);
  const { two, rows } = fortyDays(day, folder, 5);
  const { fresh, rerun } = batchOf(day, 400, folder);
  const many = fresh(2)();
  const [again] = alternate([rerun(2)], 3);
  const [growth, share] = [many.seconds / two.seconds, again.seconds / many.seconds];
  const memory = `${(many.peakMb / two.peakMb).toFixed(2)} x the memory`;
  printTable(`Copies of ${day.name}`, [
    ...rows,
    [
      '400 days, two workers',
      many,
      `${verdict(`${growth.toFixed(1)} x the time, target 11`, growth <= 11)}; ${memory}`,
    ],
    ['400 days, rerun', again, verdict(`${(100 * share).toFixed(1)}% of the first run, target 3%`, share < 0.03)],
  ]);
  if (!HAS_PUBLIC_DATA) return;
  // Each worker warms up once, which weighs less against larger days.
  const larger = mainDay(folder);
  printTable(`Copies of ${larger.name}`, fortyDays(larger, folder, 3).rows);
}
