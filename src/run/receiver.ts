// The satellites that a receiver's NMEA log says that it used, as a method of a run.

import type { Method } from '../../algorithms/core/method.js';
import { RECEIVER_ID, receiverMethod } from '../../algorithms/methods/receiver.js';
import { InputError } from '../../parsers/errors.js';
import { satelliteName } from '../../parsers/gnss/satellites.js';
import { DAY_S, describeSpan, utcToGpsSeconds } from '../../parsers/gnss/time.js';
import { type Source, sourceSize } from '../../parsers/io/source.js';
import type { ReceiverLog } from '../../parsers/nmea/log-rows.js';
import { namesReceiver } from '../options/methods.js';
import { OptionError, type Settings } from '../options/options.js';
import type { SkySource } from '../sky/source.js';
import type { Material } from './scenes/scene.js';

/** A phone measures at any fraction of a second, and gives its fixes at whole ones. */
const SAME_EPOCH_S = 0.501;

export interface ReceiverChoice {
  readonly log: ReceiverLog;
  readonly method: Method;
  /** The names that the log lists at an epoch of the run. */
  readonly listedAt: (gpsSeconds: number) => readonly string[] | undefined;
}

/** The log's epochs in GPS time. One without a date is put on the day that brings its middle nearest `nearS`, if given. */
export function gpsTimesOf({ epochs, hasDate }: ReceiverLog, nearS?: number): number[] {
  const middleS = epochs[epochs.length >> 1]?.utcS;
  const dayS = hasDate || nearS === undefined ? 0 : Math.round((nearS - middleS) / DAY_S) * DAY_S;
  return epochs.map(({ utcS }) => utcToGpsSeconds(dayS + utcS));
}

const UNKNOWN_NUMBERS = 'No fix of the log lists only satellites whose numbers are known';

function unknownNumbers(log: ReceiverLog): string | undefined {
  return log.warnings.list().find(({ code }) => code === 'ambiguous-satellite')?.message;
}

/** For a log that gives no choice at any epoch. */
function requireKnownNumbers(log: ReceiverLog): void {
  const unknown = unknownNumbers(log);
  if (unknown === undefined) return;
  const remedy = 'Without such a log, leave the receiver out of the comparison';
  throw new InputError(`${UNKNOWN_NUMBERS}. ${unknown.replace(/\.$/, '')}`, remedy, { file: log.file });
}

/** Parts what `--selections` names into tables and an NMEA log. A pipe can be read but once, and is taken for a table. */
export async function splitSelections(sources: readonly Source[]): Promise<{ tables: Source[]; log?: ReceiverLog }> {
  const tables: Source[] = [];
  let log: ReceiverLog | undefined;
  for (const source of sources) {
    const { readIfLog } = await import('../../parsers/nmea/log.js');
    const next = sourceSize(source) > 0 ? await readIfLog(source) : undefined;
    if (next && log) {
      const cause = `this is a second NMEA log, beside ${log.file}`;
      throw new InputError(cause, "Give one, or join one receiver's logs in one file", { file: next.file });
    }
    if (next && !next.epochs.some(({ used }) => used)) {
      requireKnownNumbers(next);
      const remedy = 'Turn on GSA sentences, and GGA or RMC for their times';
      throw new InputError('the log does not say which satellites a fix used', remedy, { file: next.file });
    }
    if (next) log = next;
    else tables.push(source);
  }
  return { tables, log };
}

/** For each of the run's epochs, the satellites of the log's nearest one, if that is the same. */
function matchEpochs(log: ReceiverLog, skies: SkySource): Map<number, readonly number[]> {
  const timesS = gpsTimesOf(log, skies.kind === 'log' ? undefined : skies.timeAt(skies.epochCount >> 1));
  const matched = new Map<number, readonly number[]>();
  let at = 0;
  for (let index = 0; index < skies.epochCount; index++) {
    const timeS = skies.timeAt(index);
    while (Math.abs(timesS[at + 1] - timeS) < Math.abs(timesS[at] - timeS)) at++;
    const { used } = log.epochs[at];
    if (used && Math.abs(timesS[at] - timeS) <= SAME_EPOCH_S) matched.set(timeS, used);
  }
  if (matched.size > 0 || skies.kind === 'log') return matched;
  const spans = `it spans ${describeSpan(timesS[0], timesS[timesS.length - 1])} in GPS time, and the run ${describeSpan(skies.timeAt(0), skies.timeAt(skies.epochCount - 1))}`;
  const remedy = 'Give the log that the receiver wrote with these observations';
  throw new InputError(`the log has no fix at any epoch of the run: ${spans}`, remedy, { file: log.file });
}

function requireNotNamed(settings: Settings, own: readonly Method[]): undefined {
  if (!namesReceiver(settings) || own.some(({ id }) => id === RECEIVER_ID)) return undefined;
  const advice = 'Give an NMEA log with GSA sentences, as the only input or with --selections.';
  throw new OptionError(`${RECEIVER_ID} is the choice that a receiver logged. ${advice}`, 'methods', RECEIVER_ID);
}

/** From the log that `--selections` names, or else the one that gave the skies. `own` are the user's methods. */
export function receiverChoice(
  { settings, inputs, warnings }: Material,
  skies: SkySource,
  named: ReceiverLog | undefined,
  own: readonly Method[],
): ReceiverChoice | undefined {
  const log = named ?? (skies.kind === 'log' ? inputs.logs[0] : undefined);
  if (!log) return requireNotNamed(settings, own);
  warnings.absorb(log.warnings);
  const matched = matchEpochs(log, skies);
  const isTaken = own.some(({ id }) => id.toLowerCase() === RECEIVER_ID);
  if (matched.size === 0 || isTaken) {
    if (!isTaken && namesReceiver(settings)) requireKnownNumbers(log);
    const lack = unknownNumbers(log) ? UNKNOWN_NUMBERS : 'No GSA sentence of the log says which satellites were used';
    const why = isTaken ? 'A method of yours has its id' : lack;
    warnings.note('no-receiver', `${why}, so the receiver's own choice is not compared.`);
    return requireNotNamed(settings, own);
  }
  if (skies.kind === 'tracked' && settings.position) {
    const message = `The errors of ${RECEIVER_ID} are those of a fix from the RINEX ranges of the satellites that ${log.file} lists, and not of the receiver's own position.`;
    warnings.note('receiver-fix', message);
  }
  const listedAt = (gpsSeconds: number): string[] | undefined => matched.get(gpsSeconds)?.map(satelliteName);
  return { log, method: receiverMethod(listedAt), listedAt };
}
