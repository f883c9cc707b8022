// A receiver's NMEA 0183 log as skies, each with the satellites that the receiver used.

import { describePlace } from '../errors.js';
import { SYSTEM_NAMES, type System } from '../gnss/satellites.js';
import { isGnssLoggerLog } from '../identify.js';
import type { Source } from '../io/source.js';
import { readText, type TextFile } from '../tables/text-file.js';
import { Warnings } from '../warnings.js';
import { type Cycle, CycleReader } from './cycles.js';
import { GSA_PLACES, type SatellitesByNumber, satellitesUsed } from './in-use.js';
import { type InView, LONGEST_HOLD_S } from './in-view.js';
import { type LogEpoch, type ReceiverLog, VIEW_WIDTH, type ViewRows } from './log-rows.js';
import { labelOf, Numbering, numberOf } from './numbering.js';
import { looksLikeNmea, runningOnS, sentencesIn } from './sentences.js';

const MOST_NUMBERS_NAMED = 6;

/** A GSV's rows with their numbers settled. */
interface SettledView {
  readonly utcS: number;
  readonly tracked: ViewRows;
  readonly byNumber: SatellitesByNumber;
}

/** Turns cycles into epochs, and counts what it cannot use. */
class EpochMaker {
  readonly epochs: LogEpoch[] = [];
  private readonly inView: InView;
  private readonly numbering: Numbering;
  private view: SettledView | undefined;
  /** Numbers that GSA gives for either of two satellites, with their first lines. */
  private readonly unclear: Map<number, number> = new Map();
  private readonly short = { epochs: 0, listed: 0, stated: 0, line: 0 };
  private fullEpochs: number = 0;

  constructor(inView: InView, cycles: readonly Cycle[]) {
    const labels = new Set(inView.labels.keys());
    for (const { scope, numbers } of cycles.flatMap(({ stretches }) => stretches.flatMap(({ lists }) => lists))) {
      for (const number of numbers) labels.add(labelOf(scope, number));
    }
    this.inView = inView;
    this.numbering = new Numbering(labels);
  }

  add(cycle: Cycle, utcS: number): void {
    const rows = cycle.stretches.findLast(({ view }) => view)?.view;
    if (rows) this.view = this.settle(rows, utcS);
    else if (this.view && Math.abs(utcS - this.view.utcS) > LONGEST_HOLD_S) this.view = undefined;
    const [list] = cycle.stretches.flatMap(({ lists }) => lists);
    if (!cycle.hasFix || !(rows || list)) return;
    this.epochs.push({ utcS, tracked: this.view?.tracked, used: this.used(cycle), pdop: list?.pdop ?? Number.NaN });
  }

  warn(file: string, warnings: Warnings): void {
    const { inView, numbering, unclear, short, fullEpochs } = this;
    const named = (system: string): string => SYSTEM_NAMES[system as System] ?? system;
    const doubts = new Map<number, string>();
    for (const number of unclear.keys()) doubts.set(number, 'GSA does not say of which system');
    for (const label of inView.doubled) doubts.set(numberOf(label), 'it has two directions at once');
    for (const [label, systems] of numbering.unsettled) {
      doubts.set(numberOf(label), systems.map(named).join(' or ') || 'no known numbering has it');
    }
    const some = [...doubts].slice(0, MOST_NUMBERS_NAMED).map(([number, why]) => `${number} (${why})`);
    const more = doubts.size > some.length ? ` and ${doubts.size - some.length} more` : '';
    const [first] = [...inView.doubled, ...numbering.unsettled.keys()];
    warnings.add(
      'ambiguous-satellite',
      `These satellite numbers are not guessed at: ${some.join(', ')}${more}. They are left out of the sky, and a fix that used one has no choice of the receiver's. Set the receiver to NMEA 4.10 or later.`,
      describePlace({ file, line: inView.labels.get(first) ?? [...unclear.values()][0] }),
      doubts.size,
    );
    const mean = (sum: number): number => Math.round(sum / short.epochs);
    warnings.add(
      'receiver-list-short',
      `GSA lists about ${mean(short.listed)} satellites where the receiver says that it used ${mean(short.stated)}: a sentence holds only ${GSA_PLACES}, and old NMEA versions leave out whole systems. The method receiver has those listed, so it understates the receiver.`,
      { file, line: short.line },
      short.epochs,
    );
    if (fullEpochs === 0 || short.epochs > 0) return;
    const message = `At ${fullEpochs} epochs a GSA sentence has all its ${GSA_PLACES} places filled, and the log does not say whether more satellites were used.`;
    warnings.note('receiver-list-full', `${message} Turn on GNS sentences, which do.`);
  }

  private used({ stretches, statedCount }: Cycle): readonly number[] | undefined {
    const lists = stretches.flatMap((stretch) => stretch.lists);
    if (lists.every(({ numbers }) => numbers.length === 0) || stretches.some(({ isListInDoubt }) => isListInDoubt)) {
      return undefined;
    }
    const { line } = stretches[0];
    const result = satellitesUsed(lists, this.view?.byNumber ?? new Map(), this.numbering);
    if ('unclear' in result) {
      if (!this.unclear.has(result.unclear)) this.unclear.set(result.unclear, line);
      return undefined;
    }
    const listed = lists.reduce((sum, { numbers }) => sum + numbers.length, 0);
    if (statedCount > listed) {
      this.short.epochs++;
      this.short.listed += listed;
      this.short.stated += statedCount;
      this.short.line ||= line;
    }
    // GGA too stops counting at 12 in older receivers.
    const isLastFull = ({ scope, numbers }: (typeof lists)[number], at: number): boolean =>
      numbers.length === GSA_PLACES && (scope === 'unstated' || lists[at + 1]?.scope !== scope);
    if (statedCount <= GSA_PLACES && lists.some(isLastFull)) this.fullEpochs++;
    return result.satellites;
  }

  private settle(rows: ViewRows, utcS: number): SettledView {
    const starts = new Map<number, number>();
    const byNumber = new Map<number, number[]>();
    for (let start = 0; start < rows.length; start += VIEW_WIDTH) {
      const label = rows[start];
      const satellite = this.inView.doubled.has(label) ? undefined : this.numbering.satelliteOf(label);
      if (satellite === undefined || satellite < 0 || Number.isNaN(rows[start + 3]) || starts.has(satellite)) continue;
      starts.set(satellite, start);
      byNumber.set(numberOf(label), [...(byNumber.get(numberOf(label)) ?? []), satellite]);
    }
    const tracked = new Float32Array(starts.size * VIEW_WIDTH);
    for (const [row, [satellite, start]] of [...starts].sort(([a], [b]) => a - b).entries()) {
      tracked.set(rows.subarray(start, start + VIEW_WIDTH), row * VIEW_WIDTH);
      tracked[row * VIEW_WIDTH] = satellite;
    }
    return { utcS, tracked, byNumber };
  }
}

export async function readLog({ file, lines }: TextFile): Promise<ReceiverLog> {
  const reader = new CycleReader(file);
  for await (const batch of lines) {
    for (const { text, number, isEnded } of batch) {
      for (const sentence of sentencesIn(text)) reader.add(sentence, number, !isEnded);
    }
  }
  const cycles = reader.close().filter(({ ofDayS }) => !Number.isNaN(ofDayS));
  // Before its first fix, a receiver sends any time and date.
  const isDated = ({ hasFix, datedS }: Cycle): boolean => hasFix && datedS > 0;
  const firstDated = cycles.find(isDated);
  const maker = new EpochMaker(reader.inView, cycles);
  let lastS = firstDated?.datedS;
  for (const cycle of cycles) {
    const utcS = runningOnS(cycle.ofDayS, isDated(cycle) ? cycle.datedS : lastS);
    if (cycle.hasFix) lastS = utcS;
    maker.add(cycle, utcS);
  }

  const warnings = new Warnings();
  const { damagedLines, site } = reader;
  const damage = 'Sentences that fail their checksum, are cut or cannot be read are left out.';
  warnings.add('bad-checksum', damage, { file, line: damagedLines[0] }, damagedLines.length);
  maker.warn(file, warnings);
  const sorted = maker.epochs.sort((a, b) => a.utcS - b.utcS);
  const epochs = sorted.filter(({ utcS }, at) => utcS !== sorted[at - 1]?.utcS);
  warnings.add(
    'duplicate-epoch',
    'Some times come twice in the log; the first stands.',
    file,
    sorted.length - epochs.length,
  );
  const unfixed = cycles.filter(({ hasFix }) => !hasFix).length;
  if (unfixed > 0)
    warnings.note(
      'log-without-fix',
      `The log has no fix at ${unfixed} of its ${cycles.length} times, which are left out.`,
    );
  return {
    file,
    epochs,
    hasDate: firstDated !== undefined,
    hasViews: reader.inView.labels.size > 0,
    hasSystemIds: cycles.some(({ stretches }) => stretches.some(({ lists }) => lists[0]?.hasSystemId)),
    isSimulated: reader.isSimulated,
    site: site && { ...site, heightM: Number.isFinite(site.heightM) ? site.heightM : 0 },
    warnings,
  };
}

/** Undefined if the source is something else. */
export function readIfLog(source: Source): Promise<ReceiverLog | undefined> {
  return readText(source, async (text) =>
    looksLikeNmea(text.head) || isGnssLoggerLog(text.head) ? readLog(text) : undefined,
  );
}
