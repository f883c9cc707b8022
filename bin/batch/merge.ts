import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../parsers/errors.js';
import { asOutputError } from '../../reports/folder/output-error.js';
import { type FolderLayout, filesToReplace } from '../../reports/folder/ownership.js';
import { clearDeadStages, StagedFolder } from '../../reports/folder/staged-folder.js';
import { byStationAndDate, DAY_COLUMNS, type DayRow, isDayFolder } from '../../reports/network/days-table.js';
import { type FinishedDay, overviewPage } from '../../reports/network/overview.js';
import { poolDays } from '../../reports/network/pooled.js';
import { GENERATOR_MARK } from '../../reports/page/files.js';
import { readSummary } from '../../reports/stored/stored.js';
import { summaryCells, summaryCsv } from '../../reports/tables/summary-table.js';
import { csvText } from '../../reports/text/text.js';
import type { MethodSummary } from '../../src/results/columns.js';
import { columnsOf } from '../../src/results/columns.js';
import { standingPlan } from './history.js';
import {
  type DayOutcome,
  type DayRecord,
  dayFolder,
  hasSizes,
  isFinished,
  RECORD_PREFIX,
  recordName,
} from './record.js';
import type { BatchPlan, PlannedDay } from './schedule.js';
import { type BatchState, digest } from './state.js';

export const BATCH_LAYOUT: FolderLayout = {
  marks: {
    'overview.html': GENERATOR_MARK,
    'summary.csv': 'station,date,method,',
    'overall.csv': 'method,epochs,min,',
    'days.csv': DAY_COLUMNS.join(','),
  },
  always: ['overview.html', 'summary.csv', 'overall.csv', 'days.csv'],
};

export interface BatchTables {
  readonly days: readonly DayRow[];
  readonly overall: readonly MethodSummary[];
  /** Finished days in the folder that the tables leave out: their options differ, or their input files changed. */
  readonly leftOut: number;
}

interface TablesRecord {
  readonly key: string;
  readonly sizes: DayOutcome['sizes'];
  readonly overall: readonly MethodSummary[];
}

function rowOf(state: BatchState, { station, date, key }: PlannedDay): DayRow {
  const record = state.read<DayRecord>(recordName({ station, date }));
  if (record?.key !== key) return { station, date, status: 'missing', message: 'not run yet' };
  if (record.status !== 'ok' || isFinished(state.folder, record)) return record;
  return { station, date, status: 'missing', message: 'its files were removed or changed' };
}

function countLeftOut(state: BatchState, plan: BatchPlan): number {
  const planned = new Set(plan.days.map(recordName));
  return state
    .names()
    .filter(
      (name) => name.startsWith(RECORD_PREFIX) && !planned.has(name) && isFinished(state.folder, state.read(name)),
    ).length;
}

/** For when a finished day is about to change, so that tables of the old days do not pass for current. */
export function removeTables(state: BatchState): void {
  try {
    for (const name of filesToReplace(state.folder, BATCH_LAYOUT, []))
      rmSync(join(state.folder, name), { force: true });
  } catch (error) {
    throw asOutputError(error, state.folder);
  }
}

async function tableTexts(folder: string, days: readonly DayRow[]): Promise<[Record<string, string>, MethodSummary[]]> {
  const finished = days
    .filter(({ status }) => status === 'ok')
    .map((day): FinishedDay => {
      const { methods, options, station } = readSummary(join(dayFolder(folder, day), 'summary.json'));
      return { ...day, methods, options, marker: station ?? '' };
    });
  const rows = finished.flatMap(({ methods }) => methods);
  const overall = poolDays(
    rows,
    finished.map((day) => join(dayFolder(folder, day), 'gdop.csv')),
  );
  const statistics = columnsOf(rows);
  const { writeToString } = await import('fast-csv');
  const csv = (cells: string[][]): Promise<string> => writeToString(cells, { includeEndRowDelimiter: true });
  const texts = {
    'overview.html': overviewPage(days, finished, overall),
    'overall.csv': summaryCsv(overall),
    'summary.csv': await csv([
      ['station', 'date', 'method', ...statistics],
      ...finished.flatMap(({ station, date, methods }) =>
        methods.map((row) => [station, date, ...summaryCells(row, statistics)]),
      ),
    ]),
    'days.csv': await csv([[...DAY_COLUMNS], ...days.map((day) => DAY_COLUMNS.map((column) => csvText(day[column])))]),
  };
  return [texts, overall];
}

/** Builds a batch's tables and overview from its days. Unless `rebuild`, those that are up to date stay. */
export async function mergeBatch(state: BatchState, rebuild: boolean): Promise<BatchTables> {
  const { folder } = state;
  const plan = standingPlan(state);
  if (!plan) {
    const remedy = 'Give the --out folder of a `gnss-select batch` run, with its hidden .batch folder';
    throw new InputError('this folder holds no batch', remedy, { file: folder });
  }
  state.sweep();
  const leftOut = countLeftOut(state, plan);
  const days = [...plan.unreadable, ...plan.days.filter(isDayFolder).map((day) => rowOf(state, day))]
    .map(({ station, date, status, message }): DayRow => ({ station, date, status, message }))
    .sort(byStationAndDate);
  const key = digest([days, plan.days.map((day) => day.key)]);
  const last = state.read<TablesRecord>('tables');
  try {
    clearDeadStages(folder, BATCH_LAYOUT);
    if (!rebuild && last?.key === key && hasSizes(folder, last.sizes)) return { days, overall: last.overall, leftOut };

    const [texts, overall] = await tableTexts(folder, days);
    state.remove('tables');
    const staged = new StagedFolder(folder, BATCH_LAYOUT);
    try {
      for (const [name, text] of Object.entries(texts)) staged.open(name)(text);
      staged.commit();
    } finally {
      staged.close();
    }
    const sizes = Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, Buffer.byteLength(text)]));
    state.write('tables', { key, sizes, overall } satisfies TablesRecord);
    return { days, overall, leftOut };
  } catch (error) {
    throw asOutputError(error, folder);
  }
}
