// Reads a finished day back for the tables.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../parsers/errors.js';
import { parseGpsTime } from '../../parsers/gnss/time.js';
import { readFailure } from '../../parsers/io/source.js';
import { usualSpacingS } from '../../src/observations/sequence.js';
import type { Summary } from '../../src/results/summary.js';
import { DayResult } from '../network/day-result.js';
import type { FinishedDay } from '../network/pooled.js';
import { PARTS, unpackSamples, type WholeSamples, wholeSamples } from '../network/samples.js';
import { readNumberTable } from '../stored/number-table.js';
import { readSummary } from '../stored/summary.js';
import { type DayName, dayFolder, samplesName } from './record.js';
import type { BatchState } from './state.js';

/** Format 1 kept neither the interval nor the samples; its `gdop.csv` gives both. */
function readGdops(state: BatchState, day: DayName): ReturnType<typeof readNumberTable> {
  return readNumberTable(join(dayFolder(state.folder, day), 'gdop.csv'), 'time');
}

function withGaps(span: Summary['span'], times: readonly string[]): Summary['span'] {
  const timesS = times.map((time) => parseGpsTime(time));
  const intervalS = usualSpacingS(timesS);
  if (intervalS === 0) return { ...span, intervalS: null, missingEpochs: 0 };
  const slots = Math.round((timesS[timesS.length - 1] - timesS[0]) / intervalS) + 1;
  return { ...span, intervalS, missingEpochs: Math.max(0, slots - timesS.length) };
}

export async function readDayResult(state: BatchState, day: DayName): Promise<DayResult> {
  const summary = readSummary(join(dayFolder(state.folder, day), 'summary.json'));
  const span = summary.formatVersion > 1 ? summary.span : withGaps(summary.span, (await readGdops(state, day)).keys);
  return new DayResult({ ...summary, span }, day.date);
}

async function samplesOfFormat1(state: BatchState, day: FinishedDay): Promise<WholeSamples[]> {
  const { columns } = await readGdops(state, day);
  return day.result.rows().map(({ method, epochs }) => {
    const dops = columns.get(method)?.filter((gdop) => !Number.isNaN(gdop));
    if (dops?.length === epochs) {
      return wholeSamples({ dops: Float64Array.from(dops, (gdop) => Math.round(gdop * PARTS.dops)).sort() });
    }
    const file = dayFolder(state.folder, day);
    throw new InputError('its gdop.csv does not go with its summary.json', 'Run the batch again', { file });
  });
}

export async function readSamples(state: BatchState, day: FinishedDay): Promise<WholeSamples[]> {
  if (day.result.formatVersion === 1) return samplesOfFormat1(state, day);
  const path = join(state.stateFolder, samplesName(day));
  try {
    return unpackSamples(readFileSync(path));
  } catch (error) {
    throw readFailure(error, path);
  }
}
