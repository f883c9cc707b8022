// Statistics over all the epochs of many days: of the network, of each station, and of each subset size.
import { groupBy } from '../../src/base/group-by.js';
import { COLUMNS, type MethodSummary } from '../../src/results/columns.js';
import { type ComparisonRow, comparisonRows, referenceOf } from '../../src/results/comparisons.js';
import { type DayFigures, pooledRow } from '../../src/results/rows.js';
import { type NetworkContest, networkContest } from '../../src/study/network-contest.js';
import { allMethods } from '../../src/study/pooling.js';
import type { DayResult } from './day-result.js';
import type { DayRow } from './days-table.js';
import { Quantiles } from './quantiles.js';
import { PARTS, SAMPLE_NAMES, type SampleName, type WholeSamples } from './samples.js';

export interface NetworkDay extends DayRow {
  /** These are known of a day that is `ok`. */
  readonly epochs: number | null;
  readonly missing_epochs: number | null;
  readonly result?: DayResult;
  /** The names in its folder. */
  readonly files?: readonly string[];
  /** Makes its page. */
  readonly command?: string;
}

export type FinishedDay = NetworkDay & { readonly result: DayResult };

/** In the order of the day's methods. */
export type SampleReader = (day: FinishedDay) => Promise<readonly WholeSamples[]>;

export interface StationResult {
  readonly station: string;
  /** Whatever their status. */
  readonly days: readonly NetworkDay[];
  readonly finished: readonly FinishedDay[];
  readonly rows: () => MethodSummary[];
}

/** Which methods are better, with each station counting once; or each day, if there is only one station. */
export interface NetworkStanding {
  readonly contest: NetworkContest;
  /** Undefined if no day has a result. */
  readonly against: string | undefined;
  readonly comparisons: readonly ComparisonRow[];
}

export interface Network extends NetworkStanding {
  readonly days: readonly NetworkDay[];
  readonly finished: readonly FinishedDay[];
  readonly overall: readonly MethodSummary[];
  readonly stations: readonly StationResult[];
  /** Empty unless the days differ in their subset size. */
  readonly bySubset: readonly { readonly subset: number; readonly days: number; readonly rows: MethodSummary[] }[];
}

function fractionsOf(sample: SampleName): number[] {
  return Object.values(COLUMNS).flatMap((column) =>
    'sample' in column && column.sample === sample ? column.fraction : [],
  );
}

interface MethodPool {
  readonly days: { readonly result: DayResult; readonly measured: number }[];
  readonly quantiles: Readonly<Record<SampleName, Quantiles>>;
}

/** Each day is given twice: all to `count`, then all to `collect`. */
class DayPool {
  private readonly methods: Map<string, MethodPool> = new Map();

  count({ result }: FinishedDay, samples: readonly WholeSamples[]): void {
    for (const [i, method] of result.methods.entries()) {
      const { days, quantiles } = this.poolOf(method);
      days.push({ result, measured: samples[i].horizontalM.length });
      for (const name of SAMPLE_NAMES) quantiles[name].count(samples[i][name]);
    }
  }

  collect({ result }: FinishedDay, samples: readonly WholeSamples[]): void {
    for (const [i, method] of result.methods.entries()) {
      for (const name of SAMPLE_NAMES) this.poolOf(method).quantiles[name].collect(samples[i][name]);
    }
  }

  rows(): MethodSummary[] {
    return [...this.methods].map(([method, { days, quantiles }]) => {
      const figures = days.map(
        ({ result, measured }) => ({ row: result.row(method), measured, spanEpochs: result.epochs }) as DayFigures,
      );
      if (figures.length === 1) return figures[0].row;
      return pooledRow(method, figures, (sample, fraction) => quantiles[sample].at(fraction, PARTS[sample]));
    });
  }

  private poolOf(method: string): MethodPool {
    const quantiles = (): MethodPool['quantiles'] =>
      Object.fromEntries(
        SAMPLE_NAMES.map((name) => [name, new Quantiles(fractionsOf(name))]),
      ) as MethodPool['quantiles'];
    const pool = this.methods.get(method) ?? { days: [], quantiles: quantiles() };
    this.methods.set(method, pool);
    return pool;
  }
}

export function isFinishedDay(day: NetworkDay): day is FinishedDay {
  return day.result !== undefined;
}

export function subsetsOf(days: readonly FinishedDay[]): number[] {
  return [...new Set(days.map(({ result }) => result.subset))].sort((a, b) => a - b);
}

/** Throws an OptionError if no day ran the method that is asked for as the reference. */
export function standingOf(finished: readonly FinishedDay[], asked: string | undefined): NetworkStanding {
  const stations = [...groupBy(finished, ({ station }) => [station]).values()];
  const contest = networkContest(stations.map((days) => days.map(({ result }) => result.paired)));
  if (finished.length === 0) return { contest, against: undefined, comparisons: [] };
  const against = referenceOf(allMethods(finished.map(({ result }) => result)), asked);
  return { contest, against, comparisons: comparisonRows(contest, against) };
}

/** Holds one day's samples at a time, and reads each up to three times. */
export async function poolNetwork(
  days: readonly NetworkDay[],
  samplesOf: SampleReader,
  standing: NetworkStanding = standingOf(days.filter(isFinishedDay), undefined),
): Promise<Network> {
  const finished = days.filter(isFinishedDay);
  const subsets = subsetsOf(finished);
  const overall = new DayPool();
  const bySubset = new Map(subsets.length > 1 ? subsets.map((subset) => [subset, new DayPool()]) : []);
  const widerPools = ({ result }: FinishedDay): (DayPool | undefined)[] => [overall, bySubset.get(result.subset)];

  const dated = days.filter(({ date }) => date !== '');
  const stations: StationResult[] = [];
  for (const [station, own] of groupBy(dated, (day) => [day.station])) {
    const done = own.filter(isFinishedDay);
    const pool = done.length > 1 ? new DayPool() : undefined;
    for (const day of done) {
      const samples = await samplesOf(day);
      for (const each of [pool, ...widerPools(day)]) each?.count(day, samples);
    }
    if (pool) for (const day of done) pool.collect(day, await samplesOf(day));
    const rows = pool?.rows();
    stations.push({ station, days: own, finished: done, rows: () => rows ?? done[0]?.result.rows() ?? [] });
  }
  for (const day of finished) {
    const samples = await samplesOf(day);
    for (const pool of widerPools(day)) pool?.collect(day, samples);
  }
  return {
    ...standing,
    days,
    finished,
    overall: overall.rows(),
    stations,
    bySubset: [...bySubset].map(([subset, pool]) => ({
      subset,
      days: finished.filter(({ result }) => result.subset === subset).length,
      rows: pool.rows(),
    })),
  };
}
