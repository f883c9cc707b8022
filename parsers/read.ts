import { ForeignFileError } from './errors.js';
import { formatOf, type InputSink } from './formats.js';
import { type Content, unpack } from './io/containers/unpack.js';
import { asciiCompatible } from './io/encoding.js';
import { type ArchiveMember, type Source, sourceName } from './io/source.js';
import { peek } from './io/stream.js';
import type { Warnings } from './warnings.js';

export interface ReadControl {
  /** Called with the size of each piece read from the source, before unpacking. */
  readonly onRead?: (bytes: number) => void;
  /** Asked between pieces; true ends the reading early, with nothing more checked. */
  readonly hasEnough?: () => boolean;
}

async function readContent(content: Content, sink: InputSink, warnings: Warnings, control: ReadControl): Promise<void> {
  const { head, all } = await peek(asciiCompatible(content.head, content.chunks), 1024);
  const text = { file: content.file, head, chunks: all };
  await formatOf(text, sink).read(text, sink, warnings, control.hasEnough);
}

/** Streams whatever a source holds into `sink`. Throws a ForeignFileError if the sink takes none of it. */
export async function readInto(
  source: Source | ArchiveMember,
  sink: InputSink,
  warnings: Warnings,
  control: ReadControl = {},
): Promise<void> {
  const foreignMembers: ForeignFileError[] = [];
  let hasUse = false;
  for await (const content of unpack(source, warnings, control.onRead ?? (() => {}))) {
    try {
      await readContent(content, sink, warnings, control);
      hasUse = true;
    } catch (error) {
      if (!(error instanceof ForeignFileError && content.isMember)) throw error;
      foreignMembers.push(error);
    }
    if (control.hasEnough?.()) return;
  }
  if (!hasUse) {
    const place = { file: sourceName(source) };
    throw foreignMembers[0] ?? new ForeignFileError('the archive is empty', 'Download it again', place, 'other');
  }
  for (const { file = '' } of foreignMembers) {
    warnings.add('skipped-member', 'A file in the archive holds no observations or orbits.', file);
  }
}
