import { ForeignFileError } from './errors.js';
import { requireRinex } from './identify.js';
import { peek } from './io/chunks.js';
import { type Content, unpack } from './io/containers/unpack.js';
import { asciiCompatible } from './io/encoding.js';
import { LineSplitter } from './io/lines.js';
import { type Source, sourceName } from './io/source.js';
import { DocumentReader, type DocumentSink } from './rinex/document.js';
import type { Warnings } from './warnings.js';

export interface ReadControl {
  /** Called with the size of each piece read from the source, before unpacking. */
  readonly onRead?: (bytes: number) => void;
  /** Asked between pieces; true ends the reading early, with nothing more checked. */
  readonly hasEnough?: () => boolean;
}

async function readContent(
  content: Content,
  sink: DocumentSink,
  warnings: Warnings,
  control: ReadControl,
): Promise<void> {
  const { head, all } = await peek(asciiCompatible(content.head, content.chunks), 1024);
  requireRinex(head, content.file);
  const reader = new DocumentReader(warnings, sink);
  const splitter = new LineSplitter(content.file, head.subarray(0, 1024), reader);
  for await (const chunk of all) {
    splitter.push(chunk);
    if (control.hasEnough?.()) return;
  }
  splitter.end();
  reader.end();
}

/** Streams whatever RINEX a source holds into `sink`. Throws an InputError if it holds none. */
export async function readInto(
  source: Source,
  sink: DocumentSink,
  warnings: Warnings,
  control: ReadControl = {},
): Promise<void> {
  const foreignMembers: ForeignFileError[] = [];
  let hasRinex = false;
  for await (const content of unpack(source, warnings, control.onRead ?? (() => {}))) {
    try {
      await readContent(content, sink, warnings, control);
      hasRinex = true;
    } catch (error) {
      if (!(error instanceof ForeignFileError && content.isMember)) throw error;
      foreignMembers.push(error);
    }
    if (control.hasEnough?.()) return;
  }
  if (!hasRinex) {
    const place = { file: sourceName(source) };
    throw foreignMembers[0] ?? new ForeignFileError('the archive is empty', 'Download it again', place, 'other');
  }
  for (const { file = '' } of foreignMembers) {
    warnings.add('skipped-member', 'A file in the archive holds no observations or orbits.', file);
  }
}
