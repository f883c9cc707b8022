import { InputError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import type { Warnings } from '../../warnings.js';
import type { Chunks } from '../stream.js';

/** What a decoder needs beside its bytes. */
export interface Container {
  readonly file: string;
  readonly warnings: Warnings;
  readonly budget: UnpackBudget;
}

/** A file in a zip or tar archive. It can be read only until the next is asked for. */
export interface Member {
  readonly name: string;
  readonly chunks: Chunks;
}

const REPACK = 'If it is real data, unpack it first';

/** Stops a small archive that unpacks without end. One budget spans all the layers and members of a file. */
export class UnpackBudget {
  packedBytes: number = 0;
  private members: number = 0;
  private readonly unpackedByDepth: number[] = [];

  countMember(file: string): void {
    if (++this.members <= LIMITS.archiveMembers) return;
    const cause = `the archive holds more than the limit of ${LIMITS.archiveMembers} files`;
    throw new InputError(cause, 'Unpack it, and use `gnss-select batch` on the folder', { file });
  }

  spend(bytes: number, depth: number, file: string): void {
    const total = (this.unpackedByDepth[depth] ?? 0) + bytes;
    this.unpackedByDepth[depth] = total;
    if (total > LIMITS.unpackedBytes) {
      throw new InputError(`it unpacks to more than the limit of ${LIMITS.unpackedBytes / 2 ** 30} GiB`, REPACK, {
        file,
      });
    }
    if (total > LIMITS.unpackedAllowanceBytes && total > LIMITS.unpackRatio * this.packedBytes) {
      const cause = `it unpacks to more than the limit of ${LIMITS.unpackRatio} times its size, as RINEX never does`;
      throw new InputError(cause, REPACK, { file });
    }
  }
}

export function damaged(format: string, detail: string, container: Container): InputError {
  return new InputError(`the ${format} data is damaged (${detail})`, 'Download or copy the file again', {
    file: container.file,
  });
}

export function warnTruncated(format: string, container: Container): void {
  const message = `The ${format} data ends early, so its checksum is unchecked; what came before the cut is used.`;
  container.warnings.add('truncated', message, container.file);
}

export function warnTrailingBytes(format: string, container: Container): void {
  container.warnings.add('trailing-bytes', `Bytes after the end of the ${format} data were not read.`, container.file);
}

/** The whole of a stream, for decoders that cannot take it piece by piece. */
export async function hold(chunks: Chunks, container: Container): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of chunks) {
    bytes += chunk.length;
    if (bytes > LIMITS.heldArchiveBytes) {
      const cause = `the archive is larger than the limit of ${LIMITS.heldArchiveBytes / 2 ** 30} GiB`;
      throw new InputError(cause, 'Unpack it first', { file: container.file });
    }
    pieces.push(chunk);
  }
  return Buffer.concat(pieces);
}
