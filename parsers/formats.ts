import { ForeignFileError, InputError } from './errors.js';
import { foreignFile, isGnssLoggerLog } from './identify.js';
import { withoutPasteMarks } from './io/encoding.js';
import { type LineConsumer, LineSplitter } from './io/lines.js';
import { type Chunks, recycle } from './io/stream.js';
import type { ReceiverLog } from './nmea/log-rows.js';
import { looksLikeNmea } from './nmea/sentences.js';
import type { AlmanacFile } from './orbits/almanac.js';
import type { ElementsFile } from './orbits/elements.js';
import type { PreciseFile } from './orbits/precise.js';
import { DocumentReader, type DocumentSink } from './rinex/document.js';
import { looksLikeSkyTable } from './tables/sky-layout.js';
import type { SkyTable } from './tables/sky-table-rows.js';
import { textFile } from './tables/text-file.js';
import type { Warnings } from './warnings.js';

/** Takes what files hold. A format whose handler is absent is refused as a foreign file. */
export interface InputSink extends DocumentSink {
  precise?(file: PreciseFile): void;
  almanac?(file: AlmanacFile): void;
  elements?(file: ElementsFile): void;
  skyTable?(table: SkyTable): void;
  log?(log: ReceiverLog): void;
}

/** An NMEA log, where the sink takes none. */
export class UnreadLogError extends ForeignFileError {
  constructor(file: string) {
    super(
      'this is an NMEA log',
      'Give it alone to `gnss-select analyze`, or beside RINEX with --selections',
      { file },
      'other',
    );
  }
}

/** A file's content, out of its containers and in an encoding whose ASCII characters are single bytes. */
export interface Text {
  readonly file: string;
  /** The first kilobyte or more, which `chunks` gives again. */
  readonly head: Buffer;
  readonly chunks: Chunks;
}

export interface Format {
  /** As it reads after "this is". */
  readonly name: string;
  /** Given the first kilobyte as Latin-1, less any byte-order mark. */
  readonly looksLike: (start: string) => boolean;
  readonly handler: keyof InputSink;
  /** `hasEnough` is asked between pieces; true ends the reading early, with nothing more checked. */
  readonly read: (text: Text, sink: InputSink, warnings: Warnings, hasEnough?: () => boolean) => Promise<void>;
}

interface LineReader extends LineConsumer {
  end(): void;
}

function byLines(open: (sink: InputSink, warnings: Warnings) => Promise<LineReader>): Format['read'] {
  return async ({ file, head, chunks }, sink, warnings, hasEnough) => {
    const reader = await open(sink, warnings);
    const splitter = new LineSplitter(file, head.subarray(0, 1024), reader);
    for await (const chunk of withoutPasteMarks(head, chunks)) {
      splitter.push(chunk);
      recycle(chunk);
      if (hasEnough?.()) return;
    }
    splitter.end();
    reader.end();
  };
}

/** Sentences may begin late: after a receiver's greeting, binary messages or GnssLogger's header. */
function mayHoldNmea(start: string): boolean {
  return (
    looksLikeNmea(start) || isGnssLoggerLog(start) || /^\xb5\x62|\$[A-Z]{4}[ -)+-~]*\*[\dA-F]{2}[\r\n]/.test(start)
  );
}

async function readNmeaLog({ file, head, chunks }: Text, sink: InputSink): Promise<void> {
  const start = head.toString('latin1', 0, 1024);
  const { readLog } = await import('./nmea/log.js');
  const log = await readLog(textFile(file, head, chunks)).catch((error: unknown) => {
    // A binary log need not have lines.
    throw error instanceof InputError && !looksLikeNmea(start) ? foreignFile(start, file) : error;
  });
  if (log.hasViews) return sink.log?.(log);
  if (!looksLikeNmea(start) || start.includes('\xb5\x62')) throw foreignFile(start, file);
  const cause = 'the NMEA log has no sound GSV sentence, and only those give the directions of satellites';
  throw new ForeignFileError(cause, 'Turn on GSV and GSA in the receiver, and log again', { file }, 'other');
}

/** The first match stands. */
const FORMATS: readonly Format[] = [
  {
    name: 'a RINEX file',
    looksLike: (start) => /^[\s\xef\xbb\xbf]*[^\r\n\0<]*RINEX( |\xc2?\xa0)VERS[^\r\n\0<]*\0*([\r\n]|$)/i.test(start),
    handler: 'header',
    read: byLines(async (sink, warnings) => new DocumentReader(warnings, sink)),
  },
  {
    name: 'an SP3 precise orbit file',
    looksLike: (start) => /^\s*#[a-d ][PV ]\d{4} /i.test(start),
    handler: 'precise',
    read: byLines(async (sink, warnings) => {
      const { Sp3Reader } = await import('./orbits/sp3.js');
      return new Sp3Reader(warnings, (file) => sink.precise?.(file));
    }),
  },
  {
    name: 'a YUMA almanac',
    looksLike: (start) => /^[^<]*^ *ID *:[^<]*^ *Eccentricity *:/im.test(start),
    handler: 'almanac',
    read: byLines(async (sink, warnings) => {
      const { YumaReader } = await import('./orbits/yuma.js');
      return new YumaReader(warnings, (file) => sink.almanac?.(file));
    }),
  },
  {
    name: 'a SEM almanac',
    looksLike: (start) =>
      /^\s*\d{1,3}\b[^\r\n]*[\r\n]\s*\d{1,4} +\d{1,6}(\s+\d{1,3}){3}\s+[-+]?\d?\.\d+[ED]/i.test(start),
    handler: 'almanac',
    read: byLines(async (sink, warnings) => {
      const { SemReader } = await import('./orbits/sem.js');
      return new SemReader(warnings, (file) => sink.almanac?.(file));
    }),
  },
  {
    name: 'a file of two-line elements',
    looksLike: (start) => /^\s*1 +\w{1,6} [^\r\n]*\d\.\d{8} [^\r\n]*\s+2 +\w{1,5} +\d+\.\d+ /m.test(start),
    handler: 'elements',
    read: async ({ file, head, chunks }, sink) => {
      const { readTle } = await import('./orbits/tle.js');
      sink.elements?.(await readTle(textFile(file, head, chunks)));
    },
  },
  {
    name: 'a file of mean elements (OMM)',
    looksLike: (start) => /^[\s[]*\{[\s\S]*"(CCSDS_OMM_VERS|MEAN_MOTION)"\s*:/i.test(start),
    handler: 'elements',
    read: async ({ file, chunks }, sink) => {
      const { readOmmJson } = await import('./orbits/omm.js');
      sink.elements?.(await readOmmJson(file, chunks));
    },
  },
  {
    name: 'a file of mean elements (OMM)',
    looksLike: (start) => /[,;\t]"?MEAN_MOTION"?[,;\t]/i.test(start),
    handler: 'elements',
    read: async ({ file, head, chunks }, sink) => {
      const { readOmmCsv } = await import('./orbits/omm.js');
      sink.elements?.(await readOmmCsv(textFile(file, head, chunks)));
    },
  },
  {
    name: 'a file of mean elements (OMM)',
    looksLike: (start) => /^\s*CCSDS_OMM_VERS\s*=|<omm\b/.test(start),
    handler: 'elements',
    read: async ({ file }) => {
      throw new ForeignFileError('this is OMM as XML or KVN', 'Download it as JSON, CSV or TLE', { file }, 'product');
    },
  },
  {
    name: 'a sky table',
    looksLike: looksLikeSkyTable,
    handler: 'skyTable',
    read: async ({ file, head, chunks }, sink) => {
      const { readSkyTable } = await import('./tables/sky-table.js');
      sink.skyTable?.(await readSkyTable(textFile(file, head, chunks)));
    },
  },
  { name: 'an NMEA log', looksLike: mayHoldNmea, handler: 'log', read: readNmeaLog },
];

/** The format of a text. Throws a ForeignFileError, saying what the text is, unless `sink` takes it. */
export function formatOf({ file, head }: Text, sink: InputSink): Format {
  const start = head.toString('latin1', 0, 1024);
  const format = FORMATS.find(({ looksLike }) => looksLike(start.replace(/^\xef\xbb\xbf/, '')));
  if (!format) throw foreignFile(start, file);
  if (sink[format.handler]) return format;
  if (format.handler === 'log') throw looksLikeNmea(start) ? new UnreadLogError(file) : foreignFile(start, file);
  throw new ForeignFileError(
    `this is ${format.name}, and only RINEX is read here`,
    'Give a RINEX observation or navigation file instead',
    { file },
    'product',
  );
}
