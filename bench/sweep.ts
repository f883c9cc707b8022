import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mainDay } from './inputs.js';
import { alternate, type Measurement, ours, printTable, ratio } from './measure.js';

const SIZES: readonly number[] = Array.from({ length: 13 }, (_, i) => 4 + i);

function rowsOf(path: string): string[] {
  return readFileSync(path, 'utf8').trimEnd().split('\n').slice(1);
}

/** A sweep beside the single runs that it stands for, whose rows it must have. */
export function benchSweep(folder: string): void {
  const day = mainDay(folder);
  const run = (command: string, sizes: string): (() => Measurement) =>
    ours(
      folder,
      command,
      day.observations,
      ...day.navigation,
      '--subset',
      sizes,
      '--no-report',
      '--out',
      join(folder, sizes),
    );
  const [swept, ...singles] = alternate(
    [run('sweep', '4-16'), ...SIZES.map((size) => run('analyze', String(size)))],
    3,
  );
  const whole = rowsOf(join(folder, '4-16/sweep.csv'))
    .map((row) => row.split(','))
    .filter(([, , , shortEpochs]) => shortEpochs === '0');
  const same = whole.filter((cells) => rowsOf(join(folder, cells[2], 'summary.csv')).includes(cells.slice(4).join()));
  const together: Measurement = {
    seconds: singles.reduce((sum, { seconds }) => sum + seconds, 0),
    peakMb: Math.max(...singles.map(({ peakMb }) => peakMb)),
    coresBusy: Number.NaN,
  };
  printTable(`${day.name}, --no-report`, [
    ...singles.map((single, i) => [`analyze --subset ${SIZES[i]}`, single] as const),
    ['those 13 runs', together],
    ['sweep --subset 4-16', swept, ratio(swept, together, 'those')],
  ]);
  console.log(`Of the sweep's ${whole.length} rows with no short epoch, ${same.length} equal the single runs'.`);
  if (same.length < whole.length) process.exitCode = 1;
}
