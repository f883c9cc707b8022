// Shows on the terminal how a batch or a study is going.
import type { PieceLine, Watcher } from '../../reports/batch/engine.js';
import type { Counts, Shard } from '../../reports/batch/results.js';
import { printable, toJson, withCommas } from '../../reports/text/text.js';
import { FORMAT_VERSION } from '../../src/results/summary.js';
import { EXIT, interruptible } from '../exit.js';
import type { RunFlags } from '../flags.js';
import { ProgressLine, print } from '../terminal.js';

export function describePiece({ label, status, message }: PieceLine): string {
  return printable(`${label} ${status}${message && `: ${message}`}`);
}

export function describeCounts({ analysed, skipped, failed }: Counts): string {
  return `${analysed} analysed, ${skipped} skipped as unchanged, ${failed} failed`;
}

function describeDuration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

function watcherOf(progress: ProgressLine, pieces: string, quiet: boolean): Watcher {
  let sinceMs = 0;
  return {
    looked: (done, total) => progress.update(`Looking at files: ${withCommas(done)} of ${withCommas(total)}`),
    waiting: (forWhat) => progress.update(printable(`Waiting for ${forWhat}`)),
    started(total) {
      sinceMs = performance.now();
      progress.update(`0 of ${total} ${pieces} done`);
    },
    finished(line, { analysed, skipped, failed }, total) {
      const worked = analysed + failed;
      const done = worked + skipped;
      const isNoteworthy = line.status !== 'skipped' && line.message !== '';
      if (isNoteworthy || !(quiet || progress.isShown)) progress.log(`[${done}/${total}] ${describePiece(line)}`);
      if (worked === 0) sinceMs = performance.now();
      const leftS = ((performance.now() - sinceMs) / 1000 / worked) * (total - done);
      const outlook = worked > 0 ? `, ${failed} failed, ${describeDuration(leftS)} left` : '';
      progress.update(`${done} of ${total} ${pieces} done${outlook}`);
    },
    refused: (line) => progress.log(describePiece(line)),
    warn: (message) => progress.log(printable(`warning: ${message}`)),
  };
}

/** Runs work with its progress shown, until it ends or a signal stops it. */
export function watched<Result>(
  pieces: 'days' | 'sets',
  { quiet = false }: RunFlags,
  work: (watcher: Watcher, signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const progress = new ProgressLine(!quiet);
  return interruptible((signal) => work(watcherOf(progress, pieces, quiet), signal)).finally(() => progress.stop());
}

export function printShard(shard: Shard, counts: Counts, { out, json, quiet }: RunFlags): void {
  if (counts.failed > 0) process.exitCode = EXIT.badInput;
  if (json) process.stdout.write(toJson({ formatVersion: FORMAT_VERSION, shard, ...counts }));
  else if (!quiet) {
    print(`Shard ${shard.index}/${shard.count}: ${describeCounts(counts)}.`);
    print(printable(`When all shards have ended, build the tables: gnss-select merge ${out}`));
  }
}
