import { resolve } from 'node:path';
import { DAY_S } from '../../parsers/gnss/time.js';
import type { Neighbours } from '../../src/archive/days.js';
import { isUnchanged, placeOf } from '../../src/archive/find.js';
import { isSameStation, stationKey } from '../../src/observations/station.js';
import { type DayRecord, recordName } from './record.js';
import type { BatchPlan, PlannedDay } from './schedule.js';
import { type BatchState, digest } from './state.js';

const PLAN_PREFIX = 'plan.';

/** Finds a station's day, under its short or its long name. */
export class DayIndex {
  private readonly days: Map<string, PlannedDay[]> = new Map();

  constructor(days: readonly PlannedDay[]) {
    for (const day of days) this.add(day);
  }

  add(day: PlannedDay): void {
    const key = `${stationKey(day.station)} ${day.dayS}`;
    this.days.set(key, [...(this.days.get(key) ?? []), day]);
  }

  find(station: string, dayS: number): PlannedDay | undefined {
    return this.days.get(`${stationKey(station)} ${dayS}`)?.find((day) => isSameStation(day.station, station));
  }

  neighboursOf({ station, dayS }: PlannedDay): Neighbours {
    return [this.find(station, dayS - DAY_S)?.lastS ?? null, this.find(station, dayS + DAY_S)?.firstS ?? null];
  }
}

function planName(paths: readonly string[]): string {
  return PLAN_PREFIX + digest(paths.map((path) => resolve(path)).sort());
}

/** Each set of paths has a plan of its own in the state, so runs over different files can share a folder. */
export function savePlan(state: BatchState, paths: readonly string[], plan: BatchPlan): void {
  state.write(planName(paths), plan);
  state.write('latest', planName(paths));
}

/** A plan, followed by what earlier runs planned under the same options from files that are unchanged. */
function withEarlier(state: BatchState, latestName: string, latest: BatchPlan): BatchPlan {
  const index = new DayIndex(latest.days);
  const isNew = ({ station, dayS }: PlannedDay): boolean => !index.find(station, dayS);
  const candidates = new Map<string, PlannedDay>();
  const unreadable = new Map(latest.unreadable.map((row) => [placeOf(row.file), row]));
  for (const name of state.names().sort()) {
    const plan = name.startsWith(PLAN_PREFIX) && name !== latestName ? state.read<BatchPlan>(name) : undefined;
    if (plan?.optionsKey !== latest.optionsKey) continue;
    for (const day of plan.days.filter(isNew)) candidates.set(recordName(day) + day.key, day);
    for (const row of plan.unreadable) {
      if (!unreadable.has(placeOf(row.file)) && isUnchanged(row.file)) unreadable.set(placeOf(row.file), row);
    }
  }
  const ranked = [...candidates.values()]
    .filter(({ observations, navigation }) => [...observations, ...navigation].every(isUnchanged))
    .map((day) => ({ day, hasRun: state.read<DayRecord>(recordName(day))?.key === day.key }))
    .sort((a, b) => Number(b.hasRun) - Number(a.hasRun));
  const days = [...latest.days];
  for (const { day } of ranked) {
    if (!isNew(day)) continue;
    index.add(day);
    days.push(day);
  }
  return { ...latest, days, unreadable: [...unreadable.values()] };
}

/** All that the folder's tables stand for, once `savePlan` has been given the same. */
export function standingAfter(state: BatchState, paths: readonly string[], plan: BatchPlan): BatchPlan {
  return withEarlier(state, planName(paths), plan);
}

/** The same, after the latest run. */
export function standingPlan(state: BatchState): BatchPlan | undefined {
  const name = state.read<string>('latest');
  const latest = name === undefined ? undefined : state.read<BatchPlan>(name);
  return name === undefined || !latest ? undefined : withEarlier(state, name, latest);
}
