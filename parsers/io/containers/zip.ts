import { stat } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { InputError } from '../../errors.js';
import type { Chunks } from '../stream.js';
import { type Container, damaged, hold, type Member } from './context.js';

function zipFailure(error: unknown, container: Container): InputError {
  return error instanceof InputError ? error : damaged('zip', (error as Error).message.split('.')[0], container);
}

async function* readMember(zip: ZipFile, entry: Entry, container: Container): Chunks {
  if (entry.isEncrypted() || ![0, 8].includes(entry.compressionMethod)) {
    throw new InputError('the zip file is encrypted, or packed other than by deflate', 'Unpack it first', {
      file: container.file,
    });
  }
  let checksum = 0;
  try {
    for await (const chunk of await zip.openReadStreamPromise(entry)) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
  } catch (error) {
    throw zipFailure(error, container);
  }
  if (checksum !== entry.crc32) throw damaged('zip', 'wrong checksum', container);
}

/** The files in a zip archive. One on disk at `path` is read in place; any other is held in memory. */
export async function* unzip(chunks: Chunks, container: Container, path?: string): AsyncGenerator<Member> {
  const options = { autoClose: false, decodeStrings: false };
  let zip: ZipFile | undefined;
  try {
    const onDisk = path === undefined ? undefined : await stat(path);
    if (path !== undefined && onDisk?.isFile()) {
      container.budget.packedBytes = onDisk.size;
      zip = await yauzl.openPromise(path, options);
    } else {
      zip = await yauzl.fromBufferPromise(await hold(chunks, container), options);
    }
    for await (const entry of zip.eachEntry()) {
      const name = entry.fileNameRaw.toString('utf8');
      if (!name.endsWith('/')) yield { name, chunks: readMember(zip, entry, container) };
    }
  } catch (error) {
    throw zipFailure(error, container);
  } finally {
    zip?.close();
  }
}
