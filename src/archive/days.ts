import { InputError } from '../../parsers/errors.js';
import { DAY_S, formatGpsDate, startOfDay } from '../../parsers/gnss/time.js';
import type { EpochFilter } from '../pipeline/tracked-scene.js';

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
