import { resolve } from 'node:path';
import { isUnchanged } from '../../src/archive/find.js';
import { groupBy } from '../../src/archive/group-by.js';
import { isSameStation } from '../../src/observations/station.js';
import { type DayRecord, recordName } from './record.js';
import type { BatchPlan, PlannedDay } from './schedule.js';
import { type BatchState, digest } from './state.js';

const PLAN_PREFIX = 'plan.';

/** Each set of paths has a plan of its own in the state, so runs over different files can share a folder. */
export function savePlan(state: BatchState, paths: readonly string[], plan: BatchPlan): void {
  const name = PLAN_PREFIX + digest(paths.map((path) => resolve(path)).sort());
  state.write(name, plan);
  state.write('latest', name);
}

/** The latest run's plan, with what earlier runs planned under the same options from files that are unchanged. */
export function standingPlan(state: BatchState): BatchPlan | undefined {
  const latestName = state.read<string>('latest');
  const latest = latestName === undefined ? undefined : state.read<BatchPlan>(latestName);
  if (!latest) return undefined;
  const earlier = state
    .names()
    .filter((name) => name.startsWith(PLAN_PREFIX) && name !== latestName)
    .sort()
    .flatMap((name) => state.read<BatchPlan>(name) ?? [])
    .filter(({ optionsKey }) => optionsKey === latest.optionsKey);

  const hasRun = (day: PlannedDay): number => Number(state.read<DayRecord>(recordName(day))?.key === day.key);
  const candidates = earlier
    .flatMap(({ days }) => days)
    .filter(({ observations, navigation }) => [...observations, ...navigation].every(isUnchanged))
    .map((day) => ({ day, rank: hasRun(day) }))
    .sort((a, b) => b.rank - a.rank);
  const byDate = groupBy(latest.days, ({ date }) => [date]);
  for (const { day } of candidates) {
    const others = byDate.get(day.date) ?? [];
    if (!others.some(({ station }) => isSameStation(station, day.station))) byDate.set(day.date, [...others, day]);
  }

  const stillUnreadable = earlier.flatMap(({ unreadable }) => unreadable).filter(({ file }) => isUnchanged(file));
  const unreadable = new Map([...stillUnreadable, ...latest.unreadable].map((row) => [row.file.path, row]));
  return { ...latest, days: [...byDate.values()].flat(), unreadable: [...unreadable.values()] };
}
