import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../parsers/problems.js';
import type { MethodSummary } from '../../src/statistics.js';
import { asOutputError } from '../output-error.js';
import { type FolderLayout, GENERATOR_MARK } from '../ownership.js';
import { clearDeadStages, StagedFolder } from '../staged-folder.js';
import { readSummary } from '../stored.js';
import { statisticsOf, summaryCells, summaryCsv } from '../summary-table.js';
import { csvText } from '../text.js';
import { byStationAndDate, DAY_COLUMNS, type DayRow, isDayFolder } from './days-table.js';
import { type FinishedDay, overviewPage } from './overview.js';
import type { BatchPlan } from './plan.js';
import { poolDays } from './pooled.js';
import {
  type DayOutcome,
  type DayRecord,
  dayFolder,
  hasSizes,
  isFinished,
  RECORD_PREFIX,
  recordName,
} from './record.js';
import { type BatchState, digest } from './state.js';

export const BATCH_LAYOUT: FolderLayout = {
  always: {
    'summary.csv': 'station,date,method,',
    'overall.csv': 'method,epochs,min,',
    'days.csv': DAY_COLUMNS.join(','),
  },
  sometimes: { 'overview.html': GENERATOR_MARK },
};

export interface BatchTables {
  readonly days: readonly DayRow[];
  readonly overall: readonly MethodSummary[];
  /** Finished days in the folder that the tables leave out: their options differ, or their files are gone. */
  readonly leftOut: number;
}

interface TablesRecord {
  readonly key: string;
  readonly sizes: DayOutcome['sizes'];
  readonly overall: readonly MethodSummary[];
}

/** The latest run's days, and those that earlier runs made from other files with the same options. */
function gatherRecords(state: BatchState, plan: BatchPlan): { records: DayRecord[]; leftOut: number } {
  const planned = new Set(plan.days.map(recordName));
  const plannedPaths = new Set(plan.days.flatMap(({ observations }) => observations.map(({ path }) => path)));
  const earlier = state
    .names()
    .filter((name) => name.startsWith(RECORD_PREFIX) && !planned.has(name))
    .flatMap((name) => state.read<DayRecord>(name) ?? []);
  const stillStanding = earlier.filter(
    ({ optionsKey, observationPaths }) =>
      optionsKey === plan.optionsKey && observationPaths.every((path) => !plannedPaths.has(path) && existsSync(path)),
  );
  const current = plan.days.map(({ station, date, key }): DayRecord => {
    const record = state.read<DayRecord>(recordName({ station, date }));
    if (record?.key === key) return record;
    return {
      station,
      date,
      key,
      status: 'missing',
      message: 'not run yet',
      sizes: {},
      optionsKey: '',
      observationPaths: [],
    };
  });
  const records = [...current, ...stillStanding].filter(isDayFolder).map((record): DayRecord => {
    if (record.status !== 'ok' || isFinished(state.folder, record)) return record;
    return { ...record, status: 'missing', message: 'its files were removed or changed' };
  });
  const leftOut = earlier.filter(
    (record) => !stillStanding.includes(record) && isFinished(state.folder, record),
  ).length;
  return { records, leftOut };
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
  const statistics = statisticsOf(rows);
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
  const plan = state.read<BatchPlan>('plan');
  if (!plan) {
    const remedy = 'Give the --out folder of a `gnss-select batch` run, with its hidden .batch folder';
    throw new InputError('this folder holds no batch', remedy, { file: folder });
  }
  state.sweep();
  const { records, leftOut } = gatherRecords(state, plan);
  const days = [...plan.unreadable, ...records]
    .map(({ station, date, status, message }): DayRow => ({ station, date, status, message }))
    .sort(byStationAndDate);
  const key = digest([days, records.map((record) => record.key)]);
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
