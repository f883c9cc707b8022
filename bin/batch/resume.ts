// Whether a day that an earlier run finished still serves.
import { RESULT_LAYOUT, removeFiles } from '../../reports/folder/ownership.js';
import { type Neighbours, takers } from '../../src/archive/days.js';
import type { Settings } from '../../src/options/options.js';
import { type DayDetails, type DayRecord, dayFolder, isFinished, type Outputs, recordName } from './record.js';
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
function prune(state: BatchState, record: DayRecord, details: DayDetails): void {
  const isKept = (name: string): boolean => !name.endsWith('.csv') || RESULT_LAYOUT.always.includes(name);
  const kept = (byName: DayRecord['checksums']): Record<string, number> =>
    Object.fromEntries(Object.entries(byName ?? {}).filter(([name]) => isKept(name)));
  const tables = Object.keys(RESULT_LAYOUT.marks).filter((name) => name in record.sizes && !isKept(name));
  removeFiles(dayFolder(state.folder, record), tables);
  state.write(recordName(record), {
    ...record,
    sizes: kept(record.sizes),
    checksums: kept(record.checksums),
    details: { ...details, outputs: { ...details.outputs, keep: 'summary' } },
  } satisfies DayRecord);
}

/** Keeps a current day if it is intact, passes `--strict`, and has the files that are asked for. */
export function keepIfServing(state: BatchState, record: DayRecord, wanted: Outputs, settings: Settings): boolean {
  const { details } = record;
  if (!details || !hasOutputs(details.outputs, wanted)) return false;
  const allowed: readonly string[] = settings.allow;
  if (settings.strict && !details.warningCodes.every((code) => allowed.includes(code))) return false;
  if (!isFinished(state, record, 'all')) return false;
  // A report links to the day's tables.
  if (details.outputs.keep !== wanted.keep && !details.outputs.report) prune(state, record, details);
  return true;
}
