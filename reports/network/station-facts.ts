// What the pages say of a station, whatever the method.
import { methodOf } from '../../algorithms/method-table.js';
import { DAY_S, formatGpsDate, parseGpsTime } from '../../parsers/gnss/time.js';
import type { MethodSummary } from '../../src/results/columns.js';
import type { Network, NetworkDay, StationResult } from './pooled.js';
import { missingEpochsOf } from './tables.js';

export interface StationFacts extends StationResult {
  /** As its files give it. */
  readonly name: string;
  /** The batch's dates from the station's first day to the last on which it is expected. */
  readonly spanDays: number;
  /** Whether it is expected after its own last day. */
  readonly hasStopped: boolean;
  /** The mean over those dates of the share of epochs present. A date without a result counts as none. */
  readonly completePct: number;
  readonly missingEpochs: number;
  readonly meanUsable: number | undefined;
  /** Of the yardstick. */
  readonly meanDop: number | undefined;
  readonly errorM: number | undefined;
}

/** The method that stations are compared by: all in view if it ran, since it does not depend on the subset's size. */
export function yardstickOf(overall: readonly MethodSummary[]): string {
  return (overall.find(({ method }) => methodOf(method)?.role === 'floor') ?? overall[0])?.method ?? '';
}

/** From 0 to 1. A single epoch is next to nothing of a day. */
export function completeness({ epochs, missing_epochs: missing }: NetworkDay): number {
  return epochs === null || missing === null ? 0 : epochs / (epochs + missing);
}

/** Never 100.0 unless nothing is missing. */
export function shownCompleteness(completePct: number): string {
  return (Math.floor(10 * completePct + 1e-9) / 10).toFixed(1);
}

function dayCount(dates: readonly string[]): number {
  const [firstS, lastS] = [dates[0], dates[dates.length - 1]].map((date) => parseGpsTime(`${date}T00:00`));
  return (lastS - firstS) / DAY_S + 1;
}

/** Whether a calendar leaves out the dates on which no station has a file. */
export function isSparse(dates: ReadonlyMap<string, number>): boolean {
  return dates.size < dayCount([...dates.keys()]);
}

/**
 * The dates that stations are expected to have, in order, each with its place: all from the first to the last, unless
 * most of those have no file at all, as in a batch of campaigns.
 */
export function datesOf({ days }: Pick<Network, 'days'>): Map<string, number> {
  const seen = [...new Set(days.map(({ date }) => date))].filter((date) => date !== '').sort();
  const firstS = parseGpsTime(`${seen[0]}T00:00`);
  const dates =
    dayCount(seen) <= 2 * seen.length
      ? Array.from({ length: dayCount(seen) }, (_, day) => formatGpsDate(firstS + day * DAY_S))
      : seen;
  return new Map(dates.map((date, place) => [date, place]));
}

/**
 * Gives the place of the last date on which a station is expected: the batch's last. Where the batch is of campaigns,
 * it is the last of any station that recorded on a date with it.
 */
function expectedUntil(
  { stations }: Pick<Network, 'stations'>,
  dates: ReadonlyMap<string, number>,
): (station: StationResult) => number {
  if (stations.length === 0 || !isSparse(dates)) return () => dates.size - 1;
  const lastOfPeers = new Map<string, number>();
  for (const { days } of stations) {
    const last = dates.get(days[days.length - 1].date) ?? 0;
    for (const { date } of days) lastOfPeers.set(date, Math.max(last, lastOfPeers.get(date) ?? 0));
  }
  return ({ days }) => days.reduce((last, { date }) => Math.max(last, lastOfPeers.get(date) ?? 0), 0);
}

/** The least complete first. */
export function stationFacts(network: Network, dates: ReadonlyMap<string, number>): StationFacts[] {
  const yardstick = yardstickOf(network.overall);
  const lastPlaceOf = expectedUntil(network, dates);
  const facts = network.stations.map((station): StationFacts => {
    const { days, finished } = station;
    const [first, last] = [days[0], days[days.length - 1]].map(({ date }) => dates.get(date) ?? 0);
    const spanDays = lastPlaceOf(station) - first + 1;
    const epochs = finished.reduce((sum, { result }) => sum + result.epochs, 0);
    const usable = finished.reduce((sum, { result }) => sum + result.epochs * result.meanUsable, 0);
    const row = station.rows().find(({ method }) => method === yardstick);
    return {
      ...station,
      name: finished[0]?.result.marker || station.station,
      spanDays,
      hasStopped: first + spanDays - 1 > last,
      completePct: (100 * days.reduce((sum, day) => sum + completeness(day), 0)) / spanDays,
      missingEpochs: missingEpochsOf(finished),
      meanUsable: epochs > 0 ? usable / epochs : undefined,
      meanDop: row?.mean ?? undefined,
      errorM: row?.measured_rms_m ?? undefined,
    };
  });
  return facts.sort((a, b) => a.completePct - b.completePct || a.finished.length - b.finished.length);
}
