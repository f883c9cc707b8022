import { closeSync, fsyncSync, openSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';

/** What files held when they were written, by name. */
export interface Seal {
  readonly sizes: Readonly<Record<string, number>>;
  /** CRC-32. Format 1 has none. */
  readonly checksums?: Readonly<Record<string, number>>;
}

const piece: Buffer = Buffer.allocUnsafeSlow(1 << 20);

function scan(path: string, isToFlush: boolean): { size: number; checksum: number; hasZeros: boolean } {
  // Windows flushes only a file that is open for writing.
  const descriptor = openSync(path, isToFlush ? 'r+' : 'r');
  try {
    const found = { size: 0, checksum: 0, hasZeros: false };
    for (let count = readSync(descriptor, piece); count > 0; count = readSync(descriptor, piece)) {
      found.size += count;
      found.checksum = crc32(piece.subarray(0, count), found.checksum);
      found.hasZeros ||= piece.subarray(0, count).includes(0);
    }
    if (isToFlush) fsyncSync(descriptor);
    return found;
  } finally {
    closeSync(descriptor);
  }
}

/** Makes the names in a folder last through a power cut, where the system can. */
function flushFolder(folder: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(folder, 'r');
    fsyncSync(descriptor);
  } catch {
    // Windows and some network disks cannot. A name that is lost shows as a missing file.
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Flushes files to the disk, and notes what they hold. */
export function seal(folder: string, names: readonly string[]): Required<Seal> {
  const scans = names.toSorted().map((name) => ({ name, ...scan(join(folder, name), true) }));
  flushFolder(folder);
  return {
    sizes: Object.fromEntries(scans.map(({ name, size }) => [name, size])),
    checksums: Object.fromEntries(scans.map(({ name, checksum }) => [name, checksum])),
  };
}

/**
 * Whether the files are as they were sealed. Those for which `isToRead` is false are judged by their size. Without a
 * checksum, a file must at least be free of the zeros that a crash leaves.
 */
export function isIntact(folder: string, { sizes, checksums }: Seal, isToRead: (name: string) => boolean): boolean {
  try {
    return Object.entries(sizes).every(([name, size]) => {
      if (!isToRead(name)) return statSync(join(folder, name)).size === size;
      const found = scan(join(folder, name), false);
      return found.size === size && (checksums ? found.checksum === checksums[name] : !found.hasZeros);
    });
  } catch {
    return false;
  }
}
