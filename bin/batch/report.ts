import { join, relative } from 'node:path';
import { formatMethods } from '../../reports/text/run-text.js';
import { labelled } from '../../reports/text/terminal.js';
import { counted, printable, toJson } from '../../reports/text/text.js';
import type { FoundFile } from '../../src/archive/find.js';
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

export function describeCounts({ analysed, skipped, failed }: DayCounts): string {
  return `${analysed} analysed, ${skipped} skipped as unchanged, ${failed} failed`;
}

/** Builds the tables, prints the pooled one, and sets the exit code. `counts` is given after a run of the days. */
export async function mergeAndReport(
  folder: string,
  rebuild: boolean,
  flags: TableFlags,
  counts?: DayCounts,
): Promise<void> {
  const { days, overall, leftOut } = await mergeBatch(new BatchState(folder), rebuild);
  const withStatus = (status: string): number => days.filter((day) => day.status === status).length;
  for (const day of days)
    if (day.status === 'missing' || (!counts && day.status === 'failed')) printError(describeDay(day));
  if (leftOut > 0) {
    printError(
      `warning: the tables leave out ${counted(leftOut, 'finished day')} of other options, or whose input files changed.`,
    );
  }
  if (counts ? counts.failed > 0 : withStatus('ok') < days.length) process.exitCode = EXIT.badInput;
  if (flags.json) process.stdout.write(toJson({ formatVersion: FORMAT_VERSION, days, overall }));
  if (flags.json || flags.quiet) return;
  const palette = await paletteFor(process.stdout);
  const statuses = ['ok', 'failed', 'missing'].filter(withStatus).map((status) => `${withStatus(status)} ${status}`);
  const warned = days.filter(({ status, message }) => status === 'ok' && message !== '').length;
  const facts = [
    labelled('Days', statuses.join(', '), palette),
    labelled('Warnings', warned > 0 ? `on ${counted(warned, 'day')}; see days.csv` : 'none', palette),
    ...(counts ? [labelled('This run', describeCounts(counts), palette)] : []),
    labelled('Results', folder, palette),
    labelled('Overview', join(folder, 'overview.html'), palette),
  ];
  print([...(overall.length > 0 ? [formatMethods(overall, palette)] : []), facts.join('\n')].join('\n\n'));
}

export function printPairing({ days, unreadable }: BatchPlan, passedOver: number, { json }: TableFlags): void {
  const shown = ({ path }: FoundFile): string => (relative('', path).startsWith('..') ? path : relative('', path));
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
  const totals = `${counted(days.length, 'station day')}, ${counted(unreadable.length, 'unreadable file')}, ${counted(passedOver, 'other file')} passed over`;
  print([...lines.map(printable), ...unreadable.map(describeDay), totals].join('\n'));
}
