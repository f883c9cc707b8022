import { join, relative } from 'node:path';
import { DAY_COLUMNS } from '../../reports/network/days-table.js';
import { isFinishedDay, type NetworkDay, subsetsOf } from '../../reports/network/pooled.js';
import { missingEpochsOf } from '../../reports/network/tables.js';
import { formatMethods } from '../../reports/text/run-text.js';
import { formatFacts } from '../../reports/text/terminal.js';
import { counted, printable, toJson } from '../../reports/text/text.js';
import { type FoundFile, placeOf } from '../../src/archive/find.js';
import { FORMAT_VERSION } from '../../src/results/summary.js';
import { EXIT } from '../exit.js';
import { paletteFor, print, printError } from '../terminal.js';
import { type DayCounts, describeDay } from './days.js';
import { mergeBatch } from './merge.js';
import type { BatchPlan } from './schedule.js';
import { BatchState } from './state.js';

export interface TableFlags {
  readonly json?: boolean;
  readonly quiet?: boolean;
}

/** A run of the days that has just ended. */
export interface Ran {
  readonly counts: DayCounts;
  readonly plan: BatchPlan;
  readonly force: boolean;
}

export function describeCounts({ analysed, skipped, failed }: DayCounts): string {
  return `${analysed} analysed, ${skipped} skipped as unchanged, ${failed} failed`;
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

/** Builds the tables, prints the pooled one, and sets the exit code. */
export async function mergeAndReport(folder: string, flags: TableFlags, ran?: Ran): Promise<void> {
  const { days, overall, leftOut } = await mergeBatch(new BatchState(folder), ran);
  const finished = days.filter(isFinishedDay);
  for (const day of days)
    if (day.status === 'missing' || (!ran && day.status === 'failed')) printError(describeDay(day));
  if (leftOut > 0) {
    const which = `${counted(leftOut, 'finished day')} of other options or an earlier release`;
    printError(`warning: the tables leave out ${which}, or whose input files changed.`);
  }
  const subsets = subsetsOf(finished);
  if (subsets.length > 1) {
    const sizes = `subset sizes, N = ${subsets.join(', ')}`;
    printError(
      `warning: --subset auto gave the days different ${sizes}. The pooled rows mix them; subsets.csv has each N.`,
    );
  }
  if (ran ? ran.counts.failed > 0 : finished.length < days.length) process.exitCode = EXIT.badInput;
  if (flags.json) {
    const rows = days.map((day) => Object.fromEntries(DAY_COLUMNS.map((column) => [column, day[column]])));
    process.stdout.write(toJson({ formatVersion: FORMAT_VERSION, days: rows, overall, subsets }));
  }
  if (flags.json || flags.quiet) return;
  const palette = await paletteFor(process.stdout);
  const facts = factsOf(days);
  if (subsets.length > 1)
    facts.unshift(['Subset', `N = ${subsets[0]} to ${subsets.at(-1)} by day, mixed in this table`]);
  if (ran) facts.push(['This run', describeCounts(ran.counts)]);
  facts.push(['Results', folder], ['Overview', join(folder, 'overview.html')]);
  const table = finished.length > 0 ? [formatMethods(overall, palette, finished[0].result.objective)] : [];
  print([...table, formatFacts(facts, palette)].join('\n\n'));
}

function totalsOf({ days, unreadable }: BatchPlan, passedOver: number): string {
  const counts = [counted(days.length, 'station day'), counted(unreadable.length, 'unreadable file')];
  return `${counts.join(', ')}, ${counted(passedOver, 'other file')} passed over`;
}

export function printPairing(plan: BatchPlan, passedOver: number, { json }: TableFlags): void {
  const { days, unreadable } = plan;
  const shown = (file: FoundFile): string =>
    placeOf({ ...file, path: relative('', file.path).startsWith('..') ? file.path : relative('', file.path) });
  const pairs = days.map(({ station, date, observations, navigation, hasOverlap }) => ({
    station,
    date,
    observations: observations.map(shown),
    navigation: navigation.map(shown),
    hasOverlap,
  }));
  if (json) {
    process.stdout.write(toJson({ formatVersion: FORMAT_VERSION, days: pairs, unreadable }));
    return;
  }
  const lines = pairs.flatMap(({ station, date, observations, navigation, hasOverlap }) => [
    `${station} ${date}${hasOverlap ? ' (more than one set of observations; they will be merged)' : ''}`,
    ...observations.map((path) => `  obs  ${path}`),
    ...(navigation.length > 0 ? navigation : ['none found']).map((path) => `  nav  ${path}`),
  ]);
  print([...lines.map(printable), ...unreadable.map(describeDay), totalsOf(plan, passedOver)].join('\n'));
}

export function printPairingTotals(plan: BatchPlan, passedOver: number, flags: TableFlags): void {
  if (flags.json) printPairing(plan, passedOver, flags);
  else if (!flags.quiet) print(totalsOf(plan, passedOver));
}
