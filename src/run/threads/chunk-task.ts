// A thread's part: the selections at a chunk of epochs, by the methods that need no history.

import { UsableSky } from '../../../algorithms/core/sky.js';
import type { IntegritySettings } from '../../../algorithms/integrity/levels.js';
import { methodOf } from '../../../algorithms/method-table.js';
import { SelectionLog } from '../../../algorithms/selection-log.js';
import { SelectorGroup, type SelectorOptions } from '../../../algorithms/selector.js';
import { formatGpsTime } from '../../../parsers/gnss/time.js';
import type { Task, TaskContext } from '../../workers/task.js';
import type { Pace } from '../control.js';
import { columnsOf, type LoggedColumns, restoreColumns } from './column-log.js';

export type PlainSelectorOptions = Omit<SelectorOptions, 'methods' | 'integrity'> & {
  readonly methods: readonly string[];
};

/** The same for every chunk of a run. */
export interface ChunkSetup {
  /** By sky, then by subset size. */
  readonly members: readonly (readonly PlainSelectorOptions[])[];
  readonly integrity: IntegritySettings | undefined;
  /** The register's, a line each: one string is sent far more quickly than many. */
  readonly names: string;
  readonly systemNames: readonly string[];
}

export interface Chunk {
  readonly setup: ChunkSetup;
  /** The first epoch is the last of the chunk before. It only brings the methods to where that left them. */
  readonly timesS: readonly number[];
  /** The usable satellites of each sky at each epoch, in turn. */
  readonly skies: LoggedColumns;
}

interface Selectors {
  readonly sky: UsableSky;
  readonly groups: readonly SelectorGroup[];
}

async function selectorsFor(setup: ChunkSetup): Promise<Selectors> {
  const sky = new UsableSky();
  sky.names = setup.names.split('\n');
  sky.systemNames = setup.systemNames;
  sky.time = () => formatGpsTime(sky.gpsSeconds);
  const integrity =
    setup.integrity && new (await import('../../../algorithms/integrity/araim.js')).Araim(setup.integrity);
  const optionsOf = (plain: PlainSelectorOptions): SelectorOptions => ({
    ...plain,
    methods: plain.methods.flatMap((id) => methodOf(id) ?? []),
    integrity,
  });
  return { sky, groups: setup.members.map((members) => new SelectorGroup(members.map(optionsOf))) };
}

/** On the caller's own thread, `pace` lets the other threads' answers and signals through. */
export async function selectChunk(
  { setup, timesS, skies }: Chunk,
  kept: TaskContext['kept'],
  pace?: Pace,
): Promise<Float64Array> {
  if (!kept.has(CHUNK_TASK.name)) kept.set(CHUNK_TASK.name, await selectorsFor(setup));
  const { sky, groups } = kept.get(CHUNK_TASK.name) as Selectors;
  const columns = columnsOf(sky);
  const log = new SelectionLog();
  for (let epoch = 0; epoch < timesS.length; epoch++) {
    sky.gpsSeconds = timesS[epoch];
    groups.forEach((group, part) => {
      sky.count = restoreColumns(skies, epoch * groups.length + part, columns);
      group.select(sky);
      if (epoch > 0) group.record(log);
    });
    if (pace?.isDue(epoch)) await pace.pause(epoch);
  }
  return log.take();
}

export const CHUNK_TASK: Task<Chunk, Float64Array> = {
  name: 'chunk',
  run: (chunk, { kept }) => selectChunk(chunk, kept),
};
