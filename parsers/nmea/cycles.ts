// A log's sentences, gathered by the fix that they belong to. GSV and GSA bear no time of their own.

import { InputError } from '../errors.js';
import type { Site } from '../gnss/coordinates.js';
import { LIMITS } from '../limits.js';
import { readGsa, type UsedList } from './in-use.js';
import { InView } from './in-view.js';
import type { ViewRows } from './log-rows.js';
import { angleDeg, dateS, type NmeaSentence, runningOnS, timeOfDayS } from './sentences.js';

/** The GSV and GSA sentences between two timed ones. */
export interface Stretch {
  readonly line: number;
  /** Its first sentence's address and first fields, which tell whether a log begins in the middle of one. */
  readonly opening: string;
  view: ViewRows | undefined;
  lists: UsedList[];
  /** Whether `lists` may lack a sentence, or hold those of two fixes. */
  isListInDoubt: boolean;
  isDamaged: boolean;
}

/** What a receiver sends for one fix. */
export interface Cycle {
  /** UTC. NaN where the receiver does not know it yet. */
  readonly ofDayS: number;
  /** The types of its timed sentences. */
  types: string;
  hasFix: boolean;
  /** UTC seconds since 1980-01-06, as a sentence with a date has them; else NaN. */
  datedS: number;
  /** The most satellites that a sentence says were used. */
  statedCount: number;
  hdop: number;
  readonly stretches: Stretch[];
  /** Between the cycle before and this one. It belongs to either, as the receiver has it. */
  readonly between: Stretch | undefined;
}

/** For each timed sentence: the fields of its time, its latitude and its status, and the status of a fix, which dead reckoning is not. */
const TIMED: Readonly<Record<string, readonly [time: number, latitude: number, status: number, isFix: RegExp]>> = {
  GGA: [1, 2, 6, /^[1-57-9]$/],
  GNS: [1, 2, 6, /[ADPRFMS]/],
  RMC: [1, 3, 2, /^[AD]$/],
  GLL: [5, 1, 6, /^A$/],
};
const SIMULATOR_QUALITY = '8';

/**
 * Whether a receiver sends GSV and GSA before its timed sentences, as phones do, and not after. GGA and GNS repeat the
 * count and the HDOP of GSA, so where those change they tell. Else the log's start does, if that is not cut.
 */
function isSentAhead(cycles: readonly Cycle[]): boolean {
  let votes = 0;
  for (let at = 1; at < cycles.length; at++) {
    const lists = cycles[at].between?.lists ?? [];
    if (lists.length === 0) continue;
    const count = lists.reduce((sum, { numbers }) => sum + numbers.length, 0);
    const [before, after] = [cycles[at - 1], cycles[at]];
    const nearer = (measure: (cycle: Cycle) => number, value: number): number =>
      Math.sign(Math.abs(measure(before) - value) - Math.abs(measure(after) - value)) || 0;
    votes += Number(after.statedCount === count) - Number(before.statedCount === count);
    votes += nearer(({ hdop }) => hdop, lists[0].hdop);
  }
  return votes === 0 ? beginsWhole(cycles) : votes > 0;
}

function beginsWhole([first, ...rest]: readonly Cycle[]): boolean {
  const opening = first?.between?.opening;
  return opening !== undefined && (rest.length === 0 || rest.some(({ between }) => between?.opening === opening));
}

export class CycleReader {
  readonly inView: InView = new InView();
  /** The first place that has a height, or else the last; then its height is NaN. */
  site: Site | undefined;
  readonly damagedLines: number[] = [];
  isSimulated: boolean = false;
  private readonly file: string;
  private readonly cycles: Cycle[] = [];
  private stretch: Stretch | undefined;
  private lastType: string = '';
  private runningS: number | undefined;
  private hasChecksums: boolean = false;

  constructor(file: string) {
    this.file = file;
  }

  /** `mayBeCut` is for a last line that has no end. */
  add(sentence: NmeaSentence, line: number, mayBeCut: boolean): void {
    const { type, fields, hasChecksum } = sentence;
    this.hasChecksums ||= hasChecksum && !sentence.isBroken;
    const isSound = !sentence.isBroken && (hasChecksum || !(this.hasChecksums || mayBeCut));
    if (type === 'GSV' || type === 'GSA') this.addUntimed(sentence, line, isSound);
    else if (!isSound) this.damagedLines.push(line);
    else if (type !== 'ZDA') this.addTimed(sentence);
    else if (this.cycles.length > 0)
      this.cycles[this.cycles.length - 1].datedS ||= dateS(type, fields) + timeOfDayS(fields[1]);
  }

  /** The cycles, each with all the stretches that are its own. */
  close(): Cycle[] {
    const { cycles } = this;
    const isAhead = isSentAhead(cycles);
    const tail = this.endStretch();
    for (const [at, { between, stretches }] of cycles.entries()) {
      if (between && isAhead && (at > 0 || beginsWhole(cycles))) stretches.unshift(between);
      if (between && !isAhead) cycles[at - 1]?.stretches.push(between);
    }
    if (tail && !isAhead) {
      const usual = cycles.at(-2)?.stretches.flatMap(({ lists }) => lists).length ?? 0;
      tail.isListInDoubt ||= tail.lists.length > 0 && tail.lists.length < usual;
      cycles.at(-1)?.stretches.push(tail);
    }
    return cycles;
  }

  private addUntimed(sentence: NmeaSentence, line: number, isSound: boolean): void {
    const { type, fields } = sentence;
    const opening = `${fields[0]},${type === 'GSV' ? fields[2] : fields[18]}`;
    this.stretch ??= { line, opening, view: undefined, lists: [], isListInDoubt: false, isDamaged: false };
    const { stretch } = this;
    const list = isSound && type === 'GSA' ? readGsa(sentence) : undefined;
    if (list) {
      // The same satellites again after the sky: the timed sentences of a fix are missing.
      const isRepeat = ({ scope, numbers }: UsedList): boolean =>
        scope === list.scope && numbers.length > 0 && numbers[0] === list.numbers[0];
      stretch.isListInDoubt ||= this.lastType === 'GSV' && stretch.lists.some(isRepeat);
      stretch.lists.push(list);
    } else if (!(isSound && type === 'GSV' && this.inView.add(sentence, this.cycles.length, line))) {
      this.damagedLines.push(line);
      stretch.isDamaged ||= type === 'GSV';
      stretch.isListInDoubt ||= type === 'GSA';
    }
    this.lastType = type;
  }

  private addTimed({ type, fields }: NmeaSentence): void {
    const [timeAt, latitudeAt, statusAt, isFix] = TIMED[type];
    const ofDayS = timeOfDayS(fields[timeAt]);
    if (!Number.isNaN(ofDayS)) this.runningS = runningOnS(ofDayS, this.runningS);
    const cycle = this.cycleAt(ofDayS, type, fields[timeAt]?.includes('.'));
    cycle.types += type;
    if (!isFix.test(fields[statusAt] ?? '')) return;
    cycle.hasFix = true;
    if (type === 'RMC') cycle.datedS = dateS(type, fields) + ofDayS || cycle.datedS;
    if (type === 'GGA' || type === 'GNS') {
      cycle.statedCount = Math.max(cycle.statedCount, Number.parseInt(fields[7], 10) || 0);
      cycle.hdop ||= Number(fields[8]);
      this.isSimulated ||= fields[statusAt] === SIMULATOR_QUALITY;
    }
    this.addSite(fields.slice(latitudeAt), type === 'GGA' ? Number(fields[9]) + Number(fields[11]) : Number.NaN);
  }

  /** Some sentences give whole seconds where the others of their cycle have decimals. */
  private cycleAt(ofDayS: number, type: string, hasDecimals: boolean): Cycle {
    const { cycles } = this;
    const last = cycles.at(-1);
    const stretch = this.endStretch();
    const isRounded = last && !hasDecimals && Math.floor(last.ofDayS) === ofDayS && !last.types.includes(type);
    if (last && (last.ofDayS === ofDayS || isRounded)) {
      if (stretch) last.stretches.push(stretch);
      return last;
    }
    if (cycles.length === LIMITS.epochs) {
      throw new InputError(`the log has more than the limit of ${LIMITS.epochs} fixes`, 'Split it', {
        file: this.file,
      });
    }
    const unknown = { hasFix: false, datedS: Number.NaN, statedCount: 0, hdop: Number.NaN };
    return cycles[cycles.push({ ...unknown, ofDayS, types: '', stretches: [], between: stretch }) - 1];
  }

  private endStretch(): Stretch | undefined {
    const { stretch } = this;
    if (stretch) stretch.view = this.inView.close(this.runningS ?? Number.NaN, stretch.isDamaged);
    this.stretch = undefined;
    return stretch;
  }

  private addSite([latitude, northOrSouth, longitude, eastOrWest]: readonly string[], heightM: number): void {
    if (this.site && Number.isFinite(this.site.heightM)) return;
    const latitudeDeg = angleDeg(latitude, northOrSouth, 'NS', 90);
    const longitudeDeg = angleDeg(longitude, eastOrWest, 'EW', 180);
    if (!Number.isNaN(latitudeDeg + longitudeDeg)) this.site = { latitudeDeg, longitudeDeg, heightM };
  }
}
