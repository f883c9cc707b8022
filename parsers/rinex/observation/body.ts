import type { Place } from '../../errors.js';
import { decodeHeaderLine } from '../../io/encoding.js';
import type { Line } from '../../io/lines.js';
import { LIMITS } from '../../limits.js';
import type { Warnings } from '../../warnings.js';
import type { BodyReader } from '../body.js';
import { splitHeaderLine } from '../header.js';
import { EpochBuilder, tooManySatellites } from './epoch.js';
import { type EpochLine, isEvent, POWER_FAILURE_FLAG, parseEpochLine } from './epoch-line.js';
import type { ObservationHeader } from './header.js';
import type { ObservationSink } from './tracked.js';

export const CUT_OFF = 'the data is cut off inside it';
const SKIPPED = 'Lines that belong to no whole epoch were skipped.';

/**
 * What the three observation formats share: events, and counting the lines that belong to no epoch.
 * An epoch stays open until the next begins, because only then is it known that no line was lost or added.
 */
export abstract class ObservationBody implements BodyReader {
  protected readonly header: ObservationHeader;
  protected readonly warnings: Warnings;
  protected readonly epoch: EpochBuilder;
  protected lineNumber: number = 0;
  private lastSeconds: number = Number.NaN;
  private lastStepS: number = Number.NaN;
  private hasIrregularEpochLines: boolean = false;
  private eventLinesDue: number = 0;
  private eventPlace: Place | undefined = undefined;

  constructor(header: ObservationHeader, warnings: Warnings, sink: ObservationSink) {
    this.header = header;
    this.warnings = warnings;
    this.epoch = new EpochBuilder(header, warnings, sink);
  }

  get isInEvent(): boolean {
    return this.eventLinesDue > 0;
  }

  line(line: Line): void {
    this.lineNumber = line.number;
    if (this.eventPlace === undefined || !this.takeEventLine(line)) this.dataLine(line);
  }

  hole(line: Line): void {
    this.lineNumber = line.number;
    this.closeEvent();
    this.closeEpoch(true);
    this.warnings.add(
      'skipped-lines',
      'NUL bytes stand in place of data; reading resumed at the next epoch.',
      line.place,
    );
  }

  end(): void {
    this.closeEvent();
    this.closeEpoch(true);
    this.epoch.end();
  }

  protected abstract dataLine(line: Line): void;

  /** Commits or discards the open epoch. `isEndOfData` is false when the next epoch's first line is at hand. */
  protected abstract closeEpoch(isEndOfData: boolean): void;

  /** Ends the last epoch and begins the one on this line. False for an event, whose lines are then taken care of, and for a line in doubt. */
  protected begin(epochLine: EpochLine, line: Line): boolean {
    this.closeEpoch(false);
    if (!epochLine.isRegular && !this.acceptIrregular(epochLine, line)) return false;
    if (isEvent(epochLine)) {
      this.eventLinesDue = epochLine.count;
      this.eventPlace = line.place;
      return false;
    }
    if (epochLine.count > LIMITS.satellitesPerEpoch) throw tooManySatellites(line.place);
    if (epochLine.flag > 1) return true;
    this.epoch.open(epochLine.seconds, line.number, epochLine.flag === POWER_FAILURE_FLAG);
    this.lastStepS = epochLine.seconds - this.lastSeconds;
    this.lastSeconds = epochLine.seconds;
    return true;
  }

  protected warnOfCount(stated: number, found: number): void {
    const message = `An epoch announces ${stated} satellites and has ${found}; those that it has are used.`;
    this.warnings.add('satellite-count', message, this.epoch.place);
  }

  /** Counts a line that belongs to no epoch. */
  protected skip(line: Line, message: string = SKIPPED): void {
    if (line.length > 0) this.warnings.add('skipped-lines', message, line.place);
  }

  protected skipLines(first: Place, count: number): void {
    this.warnings.add('skipped-lines', SKIPPED, first, count);
  }

  /** After regular lines, an irregular one may have lost or gained a digit. It counts only if its time is the one due. */
  private acceptIrregular({ seconds, flag }: EpochLine, line: Line): boolean {
    const isOffStep = Math.abs(seconds - this.lastSeconds - this.lastStepS) > 0.001;
    const isInDoubt = !this.hasIrregularEpochLines && flag <= 1 && isOffStep;
    this.hasIrregularEpochLines = true;
    if (isInDoubt) this.skip(line);
    else
      this.warnings.add(
        'irregular-format',
        "An epoch line is off RINEX's columns, and was read by its words.",
        line.place,
      );
    return !isInDoubt;
  }

  /** An event's count of lines is often wrong, so the lines' own looks decide where it ends. */
  private takeEventLine(line: Line): boolean {
    const text = decodeHeaderLine(line.bytes, line.start, line.end);
    const headerLine = splitHeaderLine(text, line.place);
    const bytes = Buffer.from(text.replace(/^&/, ' '));
    const isDue = this.isInEvent && !parseEpochLine(bytes, 0, bytes.length, this.header.fileType.version);
    if (!isDue && headerLine.label === undefined) {
      this.closeEvent();
      return false;
    }
    this.eventLinesDue = Math.max(0, this.eventLinesDue - 1);
    if (headerLine.label === undefined && !/[A-Z#]/.test(text.slice(60))) this.skip(line);
    else this.header.apply(headerLine);
    return true;
  }

  private closeEvent(): void {
    if (this.eventPlace) this.header.close(this.eventPlace);
    this.eventPlace = undefined;
    this.eventLinesDue = 0;
  }
}
