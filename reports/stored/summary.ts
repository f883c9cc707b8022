// Reads a `summary.json` of any released format as one of the present format.
import * as v from 'valibot';
import { OBJECTIVES } from '../../algorithms/core/objective.js';
import { InputError } from '../../parsers/errors.js';
import { parseGpsTime } from '../../parsers/gnss/time.js';
import { checkOptions, storedOptions } from '../../src/options/options.js';
import { COLUMN_NAMES, COLUMNS } from '../../src/results/columns.js';
import { MEASURES, RUNS } from '../../src/results/paired.js';
import type { Summary } from '../../src/results/summary.js';
import type { SweepSummary } from '../../src/results/sweep-summary.js';
import { AGAIN, readVersioned } from './json.js';

type Schema = v.GenericSchema<unknown, Record<string, unknown>>;

const FIGURE = v.nullable(v.number());
const TIME = v.pipe(
  v.string(),
  v.check((time) => !Number.isNaN(parseGpsTime(time))),
);
const USABLE = v.object({ min: v.number(), max: v.number(), mean: v.number() });
const SHARED_EPOCHS = v.pipe(
  v.looseObject({
    measure: v.picklist(MEASURES),
    epochs: v.number(),
    methods: v.array(v.string()),
    values: v.array(v.array(v.number())),
    outlierFactors: v.optional(v.array(v.number())),
  }),
  v.check(
    ({ methods, values }) =>
      values.length === methods.length && values.every(({ length }) => length === 1 || length === 1 + RUNS),
  ),
);

/** Only the columns that a format has always had are required, so a new column leaves stored results readable. */
function rowEntries(version: number): v.ObjectEntries {
  const isRequired = (since: number | undefined): boolean => since !== undefined && since <= version;
  const columns = COLUMN_NAMES.map((name) => [name, isRequired(COLUMNS[name].since) ? FIGURE : v.optional(FIGURE)]);
  return { ...Object.fromEntries(columns), method: v.string(), epochs: v.number() };
}

/** What readers rely on. A key that an earlier format lacks gets the value that says so. Other keys are kept. */
function schemaOf(version: number, isSweep: boolean): Schema {
  const later = <Entry extends v.GenericSchema>(entry: Entry, absent: v.InferInput<Entry>): v.GenericSchema =>
    version < 2 ? v.optional(entry, absent) : entry;
  const anyList = v.array(v.looseObject({}));
  const anyOrNull = v.nullable(v.unknown());
  const label = { systems: v.string(), mask_deg: v.number() };
  return v.looseObject({
    toolVersion: v.string(),
    options: v.looseObject({ methods: v.array(v.string()), objective: v.optional(v.picklist(OBJECTIVES)) }),
    span: v.looseObject({
      first: TIME,
      last: TIME,
      epochs: v.number(),
      intervalS: later(FIGURE, null),
      missingEpochs: later(v.number(), 0),
    }),
    search: v.nullish(v.looseObject({ unprovenEpochs: v.number() }), null),
    warnings: v.array(v.looseObject({ code: v.string(), count: v.number() })),
    notes: later(anyList, []),
    orbits: later(anyList, []),
    isSimulated: later(v.boolean(), false),
    position: later(anyOrNull, null),
    horizon: later(anyOrNull, null),
    ownMethods: v.optional(v.array(v.string()), []),
    comparisons: v.optional(anyList, []),
    paired: v.optional(v.array(SHARED_EPOCHS), []),
    ...(isSweep
      ? {
          skies: v.array(v.looseObject({ ...label, usable: USABLE })),
          rows: v.array(v.looseObject({ ...label, subset: v.number(), ...rowEntries(version) })),
        }
      : { usable: USABLE, methods: v.array(v.looseObject(rowEntries(version))), windows: later(anyOrNull, null) }),
  });
}

const schemas: Map<string, Schema> = new Map();

/** The summary of a run or of a sweep. Its `formatVersion` stays the stored one. */
export function readAnySummary(path: string): Summary | SweepSummary {
  const stored = readVersioned(path);
  const [version, isSweep] = [Number(stored.formatVersion), stored.command === 'sweep'];
  const key = `${version} ${isSweep}`;
  const schema = schemas.get(key) ?? schemaOf(version, isSweep);
  schemas.set(key, schema);
  const { issues, output } = v.safeParse(schema, stored, { abortEarly: true });
  if (issues) {
    const cause = `this is not a whole summary.json: its ${v.getDotPath(issues[0])} is missing or wrong`;
    throw new InputError(cause, AGAIN, { file: path });
  }
  const summary = output as unknown as Summary;
  if (isSweep) return summary;
  // An option that came later was at its default, except that format 1 had no positions.
  const defaults = { ...storedOptions(checkOptions({ position: version > 1 })), holdPct: null, utcOffset: null };
  return { ...summary, options: { ...defaults, ...summary.options } };
}

export function readSummary(path: string): Summary {
  const summary = readAnySummary(path);
  if (summary.command !== 'sweep') return summary;
  throw new InputError("this is a sweep's summary", 'Give that of a single run', { file: path });
}
