// Whether a day that an earlier run finished still serves.

import { type Neighbours, takers } from '../../src/archive/days.js';
import type { Settings } from '../../src/options/options.js';
import { RESULT_LAYOUT, removeFiles } from '../folder/ownership.js';
import { type DayDetails, type DayRecord, dayFolder, isFinished, type Outputs } from './record.js';
import type { PlannedDay } from './schedule.js';
import type { BatchState } from './state.js';

/** Whether the record's numbers are those that the day would give now. */
export function isCurrent(record: DayRecord | undefined, day: PlannedDay, neighbours: Neighbours): boolean {
  if (record?.key !== day.key) return false;
  const { details } = record;
  return !details || String(details.takers) === String(takers(day.dayS, details.edgesS, neighbours));
}

function hasOutputs(has: Outputs, wanted: Outputs): boolean {
  return (
    (has.keep === 'all' || wanted.keep === 'summary') &&
    (has.timing || !wanted.timing) &&
    (!wanted.report || (has.report && has.utcOffset === wanted.utcOffset))
  );
}

/** Cuts a day down to what `--keep summary` would have written. A kill halfway leaves a day that is redone. */
function prune(state: BatchState, record: DayRecord, details: DayDetails): DayRecord {
  const isKept = (name: string): boolean =>
    !name.endsWith('.csv') || [...RESULT_LAYOUT.always, 'comparisons.csv'].includes(name);
  const kept = (byName: DayRecord['checksums']): Record<string, number> =>
    Object.fromEntries(Object.entries(byName ?? {}).filter(([name]) => isKept(name)));
  const tables = Object.keys(RESULT_LAYOUT.marks).filter((name) => name in record.sizes && !isKept(name));
  removeFiles(dayFolder(state.folder, record), tables);
  return {
    ...record,
    sizes: kept(record.sizes),
    checksums: kept(record.checksums),
    details: { ...details, outputs: { ...details.outputs, keep: 'summary' } },
  };
}

export function passesStrict(warningCodes: readonly string[], { strict, allow }: Settings): boolean {
  return !strict || warningCodes.every((code) => (allow as readonly string[]).includes(code));
}

/** A current day's record, if the day is intact, passes `--strict`, and has the files that are asked for. */
export function servingRecord(
  state: BatchState,
  record: DayRecord,
  wanted: Outputs,
  settings: Settings,
): DayRecord | undefined {
  const { details } = record;
  if (!details || !hasOutputs(details.outputs, wanted) || !passesStrict(details.warningCodes, settings))
    return undefined;
  if (!isFinished(state, record, 'all')) return undefined;
  // A report links to the day's tables.
  return details.outputs.keep !== wanted.keep && !details.outputs.report ? prune(state, record, details) : record;
}
