import type { Place } from '../../errors.js';
import { decodeHeaderLine } from '../../io/encoding.js';
import type { Line } from '../../io/lines.js';
import { LIMITS } from '../../limits.js';
import type { Warnings } from '../../warnings.js';
import type { BodyReader } from '../body.js';
import { splitHeaderLine } from '../header.js';
import { EpochBuilder, type ObservationEpoch, tooManySatellites } from './epoch.js';
import { type EpochLine, isEvent, parseEpochLine } from './epoch-line.js';
import type { ObservationHeader } from './header.js';

export const CUT_OFF = 'the data is cut off inside it';

/**
 * What the three observation formats share: events, and counting the lines that belong to no epoch.
 * An epoch stays open until the next begins, because only then is it known that no line was lost or added.
 */
export abstract class ObservationBody implements BodyReader {
  protected readonly header: ObservationHeader;
  protected readonly warnings: Warnings;
  protected readonly epoch: EpochBuilder;
  protected lineNumber: number = 0;
  private eventLinesDue: number = 0;
  private eventPlace: Place | undefined = undefined;

  constructor(header: ObservationHeader, warnings: Warnings, deliver: (epoch: ObservationEpoch) => void) {
    this.header = header;
    this.warnings = warnings;
    this.epoch = new EpochBuilder(header, warnings, deliver);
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
    this.end();
    this.warnings.add(
      'skipped-lines',
      'NUL bytes stand in place of data; reading resumed at the next epoch.',
      line.place,
    );
  }

  end(): void {
    this.closeEvent();
    this.closeEpoch(true);
  }

  protected abstract dataLine(line: Line): void;

  /** Commits or discards the open epoch. `isEndOfData` is false when the next epoch's first line is at hand. */
  protected abstract closeEpoch(isEndOfData: boolean): void;

  /** Ends the last epoch and begins the one on this line. False for an event, whose lines are then taken care of. */
  protected begin(epochLine: EpochLine, line: Line): boolean {
    this.closeEpoch(false);
    if (isEvent(epochLine)) {
      this.eventLinesDue = epochLine.count;
      this.eventPlace = line.place;
      return false;
    }
    if (epochLine.count > LIMITS.satellitesPerEpoch) throw tooManySatellites(line.place);
    if (epochLine.flag <= 1) this.epoch.open(epochLine.seconds, line.number);
    return true;
  }

  /** Counts a line that belongs to no epoch. */
  protected skip(line: Line, message: string = 'Lines that belong to no whole epoch were skipped.'): void {
    if (line.length > 0) this.warnings.add('skipped-lines', message, line.place);
  }

  /** An event's count of lines is often wrong, so the lines' own looks decide where it ends. */
  private takeEventLine(line: Line): boolean {
    const text = decodeHeaderLine(line.bytes, line.start, line.end);
    const headerLine = splitHeaderLine(text, line.place);
    const isDue = this.isInEvent && !parseEpochLine(text.replace(/^&/, ' '), this.header.fileType.version);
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
