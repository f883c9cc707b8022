import { ForeignFileError, InputError, type Place } from '../errors.js';
import { decodeHeaderLine } from '../io/encoding.js';
import type { Line, LineConsumer } from '../io/lines.js';
import { LIMITS } from '../limits.js';
import type { Warnings } from '../warnings.js';
import type { BodyReader } from './body.js';
import { type FileType, type HeaderLine, parseFileType, splitHeaderLine } from './header.js';
import { NavigationBody, type NavigationSink } from './navigation/body.js';
import { parseFirstLine } from './navigation/first-line.js';
import { parseEpochLine } from './observation/epoch-line.js';
import { HatanakaBody } from './observation/hatanaka.js';
import { ObservationHeader, type Station } from './observation/header.js';
import { Rinex2Body } from './observation/rinex2.js';
import { Rinex3Body } from './observation/rinex3.js';
import type { ObservationSink } from './observation/tracked.js';

export interface DocumentSink extends NavigationSink, ObservationSink {
  /** A header has ended. `station` is given for an observation file. */
  header(fileType: FileType, station: Station | undefined): void;
}

const FIRST_LINE_BYTES = 80;
const FIRST_LABEL = /(RINEX VERSION|CRINEX VERS {2}) \/ TYPE$/;
const LETTER_E = 69;
const AGAIN = 'Download or export the file again';
const PASSED_OVER_BODY: BodyReader = { isInEvent: false, line: () => {}, hole: () => {}, end: () => {} };

/** Whether a line that has no label is an epoch's or a navigation record's first. */
function beginsData(line: Line, { kind, version }: FileType): boolean {
  const { text } = line;
  if (kind === 'navigation')
    return /^> [A-Z]{3} [A-Z]|\d[DE][-+]\d+$/i.test(text) && (text[0] === '>' || !!parseFirstLine(line));
  // Counts of observations can pass for a date, but their line has words.
  if (/[A-Z]{2}/i.test(text)) return false;
  return parseEpochLine(Buffer.from(text.replace(/^&/, ' '), 'latin1'), 0, text.length, version) !== undefined;
}

/** Reads the lines of one text, which may be several RINEX files end to end, of any kinds. */
export class DocumentReader implements LineConsumer {
  private readonly warnings: Warnings;
  private readonly sink: DocumentSink;
  private body: BodyReader | undefined = undefined;
  private headerLines: HeaderLine[] = [];
  private fileType: FileType | undefined = undefined;
  private hasReadHeader: boolean = false;

  constructor(warnings: Warnings, sink: DocumentSink) {
    this.warnings = warnings;
    this.sink = sink;
  }

  line(line: Line): void {
    const { body } = this;
    if (body === undefined) this.headerLine(line);
    else if (line.mayHoldNul && line.bytes.subarray(line.start, line.end).includes(0)) this.lineWithHole(body, line);
    else if (line.bytes[line.end - 1] === LETTER_E && !body.isInEvent && FIRST_LABEL.test(line.text)) {
      this.nextFile(body, line);
    } else body.line(line);
  }

  run(line: Line, from: number): number {
    return this.body?.run?.(line, from) ?? from;
  }

  end(): void {
    const last = this.headerLines.at(-1);
    if (this.body) this.body.end();
    else if (this.hasReadHeader && last) this.warnings.add('truncated', 'The data ends inside a header.', last.place);
    else throw new InputError('the file ends before END OF HEADER', `It is cut off. ${AGAIN}`, last?.place);
  }

  private lineWithHole(body: BodyReader, line: Line): void {
    const { bytes, start, end, isEnded } = line;
    const holeStart = bytes.indexOf(0, start);
    const holeEnd = bytes.lastIndexOf(0, end - 1) + 1;
    if (holeStart > start) body.line(line.set(start, holeStart, false));
    body.hole(line);
    if (holeEnd < end) this.line(line.set(holeEnd, end, isEnded));
  }

  /** The file before may lack its last line end, so that the two share a line. */
  private nextFile(body: BodyReader, line: Line): void {
    const { start, end } = line;
    const headerStart = Math.max(start, end - FIRST_LINE_BYTES);
    line.set(start, headerStart, false);
    if (line.length > 0 && decodeHeaderLine(line.bytes, start, line.end).replace(/\W/g, '') !== '') body.line(line);
    body.end();
    this.body = undefined;
    this.headerLine(line.set(headerStart, end, true));
  }

  /** Of files joined end to end, one of another kind costs only itself. */
  private headerLine(line: Line): void {
    try {
      this.readHeaderLine(line);
    } catch (error) {
      if (!(error instanceof ForeignFileError && this.hasReadHeader)) throw error;
      this.warnings.add('skipped-member', `A part of the file was passed over: ${error.reason}.`, line.place);
      this.setBody(PASSED_OVER_BODY);
    }
  }

  private setBody(body: BodyReader): void {
    this.body = body;
    this.headerLines = [];
    this.fileType = undefined;
    this.hasReadHeader = true;
  }

  private readHeaderLine(line: Line): void {
    const headerLine = splitHeaderLine(decodeHeaderLine(line.bytes, line.start, line.end), line.place);
    if (headerLine.label === undefined && this.fileType && beginsData(line, this.fileType)) {
      this.warnings.add(
        'header',
        'The header has no END OF HEADER; it is taken to end where the data begin.',
        line.place,
      );
      this.setBody(this.openBody(this.fileType, line.place));
      this.line(line);
      return;
    }
    if (this.headerLines.push(headerLine) > LIMITS.headerLines) {
      const cause = `the header has no END OF HEADER within the limit of ${LIMITS.headerLines} lines`;
      throw new InputError(cause, `It is damaged. ${AGAIN}`, line.place);
    }
    if (headerLine.label === 'RINEX VERSION / TYPE') {
      if (this.fileType) throw new InputError('a header begins before the last one has ended', AGAIN, line.place);
      this.fileType = parseFileType(headerLine);
    }
    if (headerLine.label !== 'END OF HEADER') return;
    if (!this.fileType) throw new InputError('the header has no RINEX VERSION / TYPE line', AGAIN, line.place);
    this.setBody(this.openBody(this.fileType, line.place));
  }

  private openBody(fileType: FileType, place: Place): BodyReader {
    const { headerLines, warnings, sink } = this;
    if (fileType.kind === 'navigation') {
      sink.header(fileType, undefined);
      return new NavigationBody(fileType, headerLines, warnings, sink);
    }
    const header = new ObservationHeader(fileType, place.file, warnings);
    for (const line of headerLines) header.apply(line);
    header.close(place);
    if (header.isOnlySbas) {
      const remedy = 'Give an observation file of GPS, GLONASS, Galileo, BeiDou, QZSS or NavIC';
      throw new ForeignFileError(
        'this file holds only SBAS observations, which are not used',
        remedy,
        { file: place.file },
        'product',
      );
    }
    sink.header(fileType, header.station);
    const compactLine = headerLines.find(({ label }) => label === 'CRINEX VERS   / TYPE');
    if (compactLine && Number.parseInt(compactLine.content, 10) !== (fileType.version < 3 ? 1 : 3)) {
      const cause = `Compact RINEX "${compactLine.content.slice(0, 9).trim()}" cannot hold RINEX ${fileType.version}`;
      throw new InputError(cause, 'Unpack it with a current crx2rnx', compactLine.place);
    }
    const Body = compactLine ? HatanakaBody : fileType.version < 3 ? Rinex2Body : Rinex3Body;
    return new Body(header, warnings, sink);
  }
}
