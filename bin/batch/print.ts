// What `batch` and `merge` print of a batch.
import { join } from 'node:path';
import { type BatchTables, batchSummary, tableWarnings } from '../../reports/batch/merge.js';
import type { Counts } from '../../reports/batch/results.js';
import type { Pairing } from '../../reports/batch/run.js';
import { pairedDays } from '../../reports/batch/schedule.js';
import type { DayRow } from '../../reports/network/days-table.js';
import { assumptionsOf, batchFinding } from '../../reports/network/finding.js';
import { isFinishedDay, type NetworkDay, subsetsOf } from '../../reports/network/pooled.js';
import { missingEpochsOf } from '../../reports/network/tables.js';
import { formatMethods } from '../../reports/text/methods-table.js';
import { formatFacts, formatFinding } from '../../reports/text/terminal.js';
import { counted, printable, toJson } from '../../reports/text/text.js';
import { leadingMeasure } from '../../src/results/standing.js';
import { FORMAT_VERSION } from '../../src/results/summary.js';
import { EXIT } from '../exit.js';
import type { RunFlags } from '../flags.js';
import { paletteFor, print, printError } from '../terminal.js';
import { describeCounts, describePiece } from './watch.js';

function describeDay(day: DayRow): string {
  return describePiece({ ...day, label: `${day.station} ${day.date}`.trim() });
}

function factsOf(days: readonly NetworkDay[]): [label: string, value: string][] {
  const finished = days.filter(isFinishedDay);
  const statuses = ['ok', 'failed', 'missing'].flatMap((wanted) => {
    const count = days.filter(({ status }) => status === wanted).length;
    return count > 0 ? `${count} ${wanted}` : [];
  });
  const daysWith = (count: number): string => `on ${counted(count, 'day')}; see days.csv`;
  const warned = finished.filter(({ message }) => message !== '').length;
  const gapped = finished.filter((day) => day.missing_epochs).length;
  const measured = finished.filter(({ result }) => result.truthSource).length;
  const simulated = finished.filter(({ result }) => result.isSimulated).length;
  const facts: [string, string][] = [
    ['Days', statuses.join(', ') + (simulated > 0 ? ` (${simulated} of simulated data)` : '')],
    ['Gaps', gapped > 0 ? `${counted(missingEpochsOf(finished), 'epoch')} missing ${daysWith(gapped)}` : 'none'],
    [
      'Truth',
      measured > 0 && measured < finished.length ? `on ${counted(measured, 'day')}; errors are of those alone` : '',
    ],
    ['Warnings', warned > 0 ? daysWith(warned) : 'none'],
  ];
  return facts.filter(([, value]) => value !== '');
}

/** Prints the pooled table, and sets the exit code. `counts` are those of a run that has just ended. */
export async function printBatch(tables: BatchTables, folder: string, flags: RunFlags, counts?: Counts): Promise<void> {
  const { days, overall } = tables;
  const finished = days.filter(isFinishedDay);
  const subsets = subsetsOf(finished);
  // A run has named its own failures as they came.
  const lacking = days.filter(({ status }) => status === 'missing' || (!counts && status === 'failed'));
  for (const day of lacking) printError(describeDay(day));
  for (const warning of tableWarnings(tables)) printError(`warning: ${warning}`);
  if (lacking.length + (counts?.failed ?? 0) > 0) process.exitCode = EXIT.badInput;
  if (flags.json) process.stdout.write(toJson(batchSummary(tables)));
  if (flags.json || flags.quiet) return;
  const palette = await paletteFor(process.stdout);
  const facts = [...factsOf(days), ...tables.worst, ...assumptionsOf(finished)];
  if (subsets.length > 1)
    facts.unshift(['Subset', `N = ${subsets[0]} to ${subsets.at(-1)} by day, mixed in this table`]);
  if (counts) facts.push(['This run', describeCounts(counts)]);
  facts.push(['Results', folder], ['Overview', join(folder, 'overview.html')]);
  const table =
    finished.length > 0
      ? [
          formatMethods(overall, palette, finished[0].result.objective, {
            measure: leadingMeasure([tables.contest]),
            comparisons: tables.comparisons,
            unit: tables.contest.unit,
          }),
        ]
      : [];
  const finding = finished.length > 0 ? [formatFinding(batchFinding(tables, overall, finished), palette)] : [];
  print([...table, formatFacts(facts, palette), ...finding].join('\n\n'));
}

/** The totals, and with `isInFull` each day's files before them. */
export function printPairing({ plan, passedOver }: Pairing, isInFull: boolean, { json, quiet }: RunFlags): void {
  const { unreadable } = plan;
  const days = pairedDays(plan);
  if (json) {
    process.stdout.write(toJson({ formatVersion: FORMAT_VERSION, days, unreadable }));
    return;
  }
  if (isInFull) {
    const lines = days.flatMap(({ station, date, observations, navigation, hasOverlap }) => [
      `${station} ${date}${hasOverlap ? ' (more than one set of observations; they will be merged)' : ''}`,
      ...observations.map((path) => `  obs  ${path}`),
      ...(navigation.length > 0 ? navigation : ['none found']).map((path) => `  nav  ${path}`),
    ]);
    print([...lines.map(printable), ...unreadable.map(describeDay)].join('\n'));
  } else if (quiet) return;
  const found = `${counted(days.length, 'station day')}, ${counted(unreadable.length, 'unreadable file')}`;
  print(`${found}, ${counted(passedOver, 'other file')} passed over`);
}
