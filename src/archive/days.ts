import { InputError } from '../../parsers/errors.js';
import { DAY_S, formatGpsDate, startOfDay } from '../../parsers/gnss/time.js';
import type { EpochFilter } from '../run/scenes/tracked.js';

/** Daily files often run a little past midnight. So much stays with its day, and makes no day of its own. */
const OVERHANG_S = 600;

/** Receivers that let their clock drift tag midnight a few milliseconds early. */
export function dayOfEpoch(gpsSeconds: number): number {
  return startOfDay(gpsSeconds + 0.008);
}

/** Of the days that sorted times fall on: the one with the most, and any other that has more than an overhang. */
export function daysWorthAJob(timesS: Float64Array): number[] {
  const days: { dayS: number; firstS: number; lastS: number; count: number }[] = [];
  for (const timeS of timesS) {
    if (days.at(-1)?.dayS !== dayOfEpoch(timeS))
      days.push({ dayS: dayOfEpoch(timeS), firstS: timeS, lastS: timeS, count: 0 });
    days[days.length - 1].lastS = timeS;
    days[days.length - 1].count++;
  }
  const main = days.reduce((most, day) => (day.count > most.count ? day : most));
  const isOverhang = ({ dayS, firstS, lastS }: (typeof days)[number]): boolean =>
    lastS - dayS <= OVERHANG_S || dayS + DAY_S - firstS <= OVERHANG_S;
  return days.filter((day) => day === main || (day.count > 1 && !isOverhang(day))).map(({ dayS }) => dayS);
}

/** Keeps a day's epochs. Those of `otherDaysS` have jobs of their own; any others are dropped with a warning. */
export function onlyDay(dayS: number, otherDaysS: readonly number[]): EpochFilter {
  return (epochs, warnings) => {
    const kept = epochs.filter(({ gpsSeconds, station, line }) => {
      if (otherDaysS.includes(dayOfEpoch(gpsSeconds))) return false;
      if (gpsSeconds >= dayS - OVERHANG_S && gpsSeconds <= dayS + DAY_S + OVERHANG_S) return true;
      if (otherDaysS.some((otherS) => Math.abs(gpsSeconds - otherS - DAY_S / 2) <= DAY_S / 2 + OVERHANG_S))
        return false;
      const message = 'Epochs of other days were left out. Split the file by day, or correct its TIME OF LAST OBS.';
      warnings.add('outside-day', message, { file: station.file, line });
      return false;
    });
    if (kept.length > 0) return kept;
    const cause = `it has no whole epoch on ${formatGpsDate(dayS)}`;
    throw new InputError(cause, 'Check its dates', { file: epochs[0].station.file });
  };
}

/** Where the station's day before ends and its day after begins. Null where the batch has no such day. */
export type Neighbours = readonly [untilS: number | null, fromS: number | null];

const SAME_TIME_S = 0.001;

function isNeighbours(gpsSeconds: number, dayS: number, [untilS, fromS]: Neighbours): boolean {
  if (dayOfEpoch(gpsSeconds) < dayS) return untilS !== null && gpsSeconds <= untilS + SAME_TIME_S;
  return dayOfEpoch(gpsSeconds) > dayS && fromS !== null && gpsSeconds >= fromS - SAME_TIME_S;
}

/** Those of the neighbours that take epochs from a day whose first and last are `edgesS`. */
export function takers(dayS: number, edgesS: readonly number[], neighbours: Neighbours): Neighbours {
  const taking = (side: 0 | 1): number | null =>
    isNeighbours(edgesS[side], dayS, side === 0 ? [neighbours[0], null] : [null, neighbours[1]])
      ? neighbours[side]
      : null;
  return [taking(0), taking(1)];
}

/** Leaves epochs beyond midnight to the day whose date they bear, if that has them too, so that none counts twice. */
export function withoutNeighbours(dayS: number, neighbours: Neighbours): EpochFilter {
  return (epochs, warnings) => {
    const kept = epochs.filter(({ gpsSeconds }) => !isNeighbours(gpsSeconds, dayS, neighbours));
    if (kept.length === epochs.length || kept.length === 0) return epochs;
    const message = `Epochs beyond midnight (${epochs.length - kept.length}) are counted with the day whose date they bear.`;
    warnings.note('shared-epochs', message);
    return kept;
  };
}
