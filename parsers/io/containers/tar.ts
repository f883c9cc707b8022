import { setImmediate } from 'node:timers/promises';
import tar, { type Headers } from 'tar-stream';
import type { Chunks } from '../stream.js';
import { type Container, damaged, type Member } from './context.js';

/**
 * Each entry's header, then its bytes. A stream that fails discards what it has buffered, and a cut-off download must
 * still give all that it holds, so the extractor gets one chunk at a time, and runs dry before the next.
 */
async function* readParts(chunks: Chunks, container: Container): AsyncGenerator<Headers | Buffer> {
  const extractor = tar.extract();
  const ready: (Headers | Buffer)[] = [];
  let failure: Error | undefined;
  const fail = (error: Error): void => {
    failure ??= error;
  };
  extractor.on('error', fail).on('entry', (header, entry, next) => {
    ready.push(header);
    entry.on('data', (chunk: Buffer) => ready.push(chunk));
    entry.on('error', fail).on('end', next);
  });
  try {
    for await (const chunk of chunks) {
      extractor.write(chunk);
      await setImmediate();
      yield* ready.splice(0);
      if (failure) throw damaged('tar', 'a member has no valid header', container);
    }
    extractor.end();
    await setImmediate();
    const message = 'The tar archive ends early; what came before the cut is used.';
    if (failure) container.warnings.add('truncated', message, container.file);
  } finally {
    extractor.destroy();
  }
}

/** The files in a tar archive. Folders and links are passed over. */
export async function* untar(chunks: Chunks, container: Container): AsyncGenerator<Member> {
  const parts = readParts(chunks, container);
  let part = await parts.next();
  async function* readMember(): Chunks {
    for (part = await parts.next(); Buffer.isBuffer(part.value); part = await parts.next()) yield part.value;
  }
  try {
    while (!part.done) {
      const current = part;
      const { value } = current;
      if (!Buffer.isBuffer(value) && (value.type === 'file' || value.type === 'contiguous-file')) {
        yield { name: value.name.replace(/^\.\//, ''), chunks: readMember() };
      }
      if (part === current) part = await parts.next();
    }
  } finally {
    await parts.return(undefined);
  }
}
