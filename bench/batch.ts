import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { headerLine } from '../scripts/sample/rinex-text.js';
import { type Day, mainDay } from './inputs.js';
import { alternate, ours, PEER_LABEL, printTable, type Runner, ratio, rtklib } from './measure.js';

const DAYS = 40;
const ROUNDS = 3;

/** Copies of one day, gzipped, under many station names. They are Hatanaka files if the day has one. */
function writeCopies({ observations, packed }: Day, folder: string): void {
  const text = (packed ? gunzipSync(readFileSync(packed)) : readFileSync(observations)).toString('latin1');
  const end = text.indexOf('\n', text.indexOf('END OF HEADER')) + 1;
  const body = gzipSync(Buffer.from(text.slice(end), 'latin1'));
  mkdirSync(folder);
  for (let i = 0; i < DAYS; i++) {
    const name = `S${String(i).padStart(3, '0')}`;
    const header = text.slice(0, end).replace(/.*MARKER NAME.*\n/, headerLine(name, 'MARKER NAME'));
    writeFileSync(join(folder, `${name}.gz`), Buffer.concat([gzipSync(Buffer.from(header, 'latin1')), body]));
  }
}

function bytesIn(folder: string): number {
  const stats = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => statSync(join(folder, name)));
  return stats.reduce((sum, entry) => sum + (entry.isFile() ? entry.size : 0), 0);
}

/** What a day of a batch costs in time and on the disk, beside RTKLIB's time for one day. */
export function benchBatch(folder: string): void {
  const day = mainDay(folder);
  const archive = join(folder, 'archive');
  writeCopies(day, archive);
  const rerun = (keep: string, jobs: number): Runner => {
    const flags = ['--out', join(folder, keep), '--subset', '12', '--keep', keep, '--jobs', String(jobs)];
    return ours(folder, 'batch', archive, ...day.navigation, ...flags);
  };
  const fresh =
    (keep: string, jobs: number): Runner =>
    () => {
      rmSync(join(folder, keep), { recursive: true, force: true });
      return rerun(keep, jobs)();
    };
  const [peer, two] = alternate([rtklib(folder, day), fresh('summary', 2)], ROUNDS);
  const [one, all, again] = alternate([fresh('summary', 1), fresh('all', 2), rerun('all', 2)], 1);
  const aDay = (run: typeof two): string => ratio({ ...run, seconds: run.seconds / DAYS }, peer, 'rnx2rtkp a day');
  const size = (keep: string): string => `${(bytesIn(join(folder, keep)) / DAYS / 1000).toFixed(0)} kB a day`;
  const remarks = (...parts: string[]): string => parts.filter(Boolean).join('; ');
  printTable(`${DAYS} copies of ${day.name}, N = 12`, [
    [`${PEER_LABEL}, one day`, peer],
    ['--keep summary, two workers', two, remarks(aDay(two), size('summary'))],
    ['--keep summary, one worker', one, aDay(one)],
    ['--keep all, two workers', all, remarks(aDay(all), size('all'))],
    ['--keep all, rerun', again, ratio(again, all, 'the first run')],
  ]);
}
