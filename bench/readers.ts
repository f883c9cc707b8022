import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import type { readRinex } from '../parsers/index.js';
import { alignColumns } from '../reports/text/text.js';
import { DATA, HAS_PUBLIC_DATA } from './inputs.js';

const ROUNDS = 20;
const ESBC = 'esbc-2020/ESBC00DNK_R_20201770000_01D_30S_MO';
const FILES: readonly (readonly [label: string, path: string])[] = HAS_PUBLIC_DATA
  ? [
      ['RINEX 2, GPS', join(DATA, 'cn00-2021/cn000010.21o')],
      ['RINEX 2, two systems', join(DATA, 'delf-2021/delf0010.21o.gz')],
      ['RINEX 2, 14 types', join(DATA, 'dgar-2024/dgar0100.24o.gz')],
      ['RINEX 3', join(DATA, `${ESBC}.rnx.gz`)],
      ['Hatanaka 3', join(DATA, `${ESBC}.crx.gz`)],
    ]
  : [['RINEX 2, simulated', 'sample-data/obs.12o']];

async function readerOf(path: string): Promise<typeof readRinex> {
  return (await import(pathToFileURL(resolve(path)).href)).readRinex;
}

/**
 * The least processor time that `readRinex` takes for a day that is already unpacked in memory. To set another
 * release beside this one, name its built `gnss-select/parsers` module in GNSS_SELECT_OTHER_PARSERS.
 */
export async function benchReaders(): Promise<void> {
  const other = process.env.GNSS_SELECT_OTHER_PARSERS;
  const readers = await Promise.all(['dist/parsers.js', ...(other ? [other] : [])].map(readerOf));
  const rows = [['Reading a day', 'MB', 'ms', ...(other ? ['the other, ms'] : [])]];
  for (const [label, path] of FILES) {
    const bytes = path.endsWith('.gz') ? gunzipSync(readFileSync(path)) : readFileSync(path);
    const leastMs = readers.map(() => Number.POSITIVE_INFINITY);
    for (let round = 0; round < ROUNDS; round++) {
      for (const [i, read] of readers.entries()) {
        const before = process.cpuUsage();
        await read({ name: label, bytes }, {});
        const { user, system } = process.cpuUsage(before);
        leastMs[i] = Math.min(leastMs[i], (user + system) / 1000);
      }
    }
    rows.push([label, ...[bytes.length / 1e6, ...leastMs].map((value) => value.toFixed(1))]);
  }
  console.log(`\n${alignColumns(rows).join('\n')}`);
}
