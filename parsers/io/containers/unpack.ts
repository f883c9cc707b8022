import { basename } from 'node:path';
import { InputError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { Warnings } from '../../warnings.js';
import { type ArchiveMember, type Source, sourceName } from '../source.js';
import { type Chunks, peek, readSource } from '../stream.js';
import { type Container, type Member, UnpackBudget } from './context.js';

/** A file's content with every container taken off. */
export interface Content {
  readonly file: string;
  /** Whether it was met in an archive, rather than asked for by name. */
  readonly isMember: boolean;
  /** The first bytes, which `chunks` gives again. */
  readonly head: Buffer;
  readonly chunks: Chunks;
}

type Decoder = (chunks: Chunks, container: Container) => Chunks;

const HEAD_BYTES = 1024;

const DECODERS: readonly { readonly magic: RegExp; readonly load: () => Promise<Decoder> }[] = [
  { magic: /^1f8b/, load: async () => (await import('./gzip.js')).gunzip },
  { magic: /^1f9d/, load: async () => (await import('./compress.js')).uncompress },
  { magic: /^425a683[1-9]/, load: async () => (await import('./bzip2.js')).bunzip2 },
];

const ZIP_MAGIC = /^504b(0304|0506|0708)/;
/** What macOS adds to an archive beside each file. */
const APPLE_METADATA = /^__MACOSX\/|(^|\/)(\._[^/]*|\.DS_Store)$/;

async function* metered(chunks: Chunks, count: (bytes: number) => void): Chunks {
  for await (const chunk of chunks) {
    count(chunk.length);
    yield chunk;
  }
}

interface Layer extends Container {
  readonly depth: number;
  readonly isMember: boolean;
  /** Where these very bytes lie on disk. */
  readonly path?: string;
  /** Which members of the outermost archive to open; all, if absent. */
  readonly isWanted?: (name: string) => boolean;
}

async function membersOf(head: Buffer, all: Chunks, layer: Layer): Promise<AsyncGenerator<Member> | undefined> {
  if (ZIP_MAGIC.test(head.toString('hex', 0, 4))) return (await import('./zip.js')).unzip(all, layer, layer.path);
  return head.toString('latin1', 257, 262) === 'ustar' ? (await import('./tar.js')).untar(all, layer) : undefined;
}

async function* unpackLayer(chunks: Chunks, layer: Layer): AsyncGenerator<Content> {
  const { file, budget, depth, isWanted } = layer;
  if (depth > LIMITS.containerDepth) {
    const cause = `archives are nested deeper than the limit of ${LIMITS.containerDepth}`;
    throw new InputError(cause, 'Unpack it first', { file });
  }
  const inner = (unpacked: Chunks, changes: Partial<Layer>): AsyncGenerator<Content> =>
    unpackLayer(
      metered(unpacked, (bytes) => budget.spend(bytes, depth, file)),
      { ...layer, depth: depth + 1, path: undefined, ...changes },
    );
  try {
    const { head, all } = await peek(chunks, HEAD_BYTES);
    const decoder = DECODERS.find(({ magic }) => magic.test(head.toString('hex', 0, 4)));
    if (decoder) return yield* inner((await decoder.load())(all, layer), {});
    const members = await membersOf(head, all, layer);
    if (!members) return yield { file, isMember: layer.isMember, head, chunks: all };
    for await (const { name, chunks: packed } of members) {
      budget.countMember(file);
      if (APPLE_METADATA.test(name) || isWanted?.(name) === false) continue;
      yield* inner(packed, { file: `${file}/${name}`, isMember: !isWanted, isWanted: undefined });
    }
  } finally {
    await chunks.return();
  }
}

function unpackWhole(
  source: Source,
  warnings: Warnings,
  onRead: (bytes: number) => void,
  isWanted?: Layer['isWanted'],
): AsyncGenerator<Content> {
  const budget = new UnpackBudget();
  const packed = metered(readSource(source), (bytes) => {
    budget.packedBytes += bytes;
    onRead(bytes);
  });
  const path = typeof source === 'string' ? source : undefined;
  return unpackLayer(packed, { file: sourceName(source), warnings, budget, depth: 0, isMember: false, path, isWanted });
}

/** Takes off containers, told by content and nested in any order. `onRead` hears of each packed chunk's size. */
export async function* unpack(
  source: Source | ArchiveMember,
  warnings: Warnings,
  onRead: (bytes: number) => void,
): AsyncGenerator<Content> {
  if (typeof source === 'string' || !('path' in source)) return yield* unpackWhole(source, warnings, onRead);
  let isFound = false;
  const isWanted = (name: string): boolean => {
    isFound ||= name === source.member;
    return name === source.member;
  };
  for await (const content of unpackWhole(source.path, warnings, onRead, isWanted)) {
    if (!isFound) break;
    yield content;
  }
  if (isFound) return;
  const place = { file: basename(source.path) };
  throw new InputError(`this is no archive with a member "${source.member}"`, 'Check the name', place);
}

/** The names of the files in a zip or tar archive, in its order; undefined for any other file. */
export async function listMembers(path: string, warnings: Warnings = new Warnings()): Promise<string[] | undefined> {
  const names = new Set<string>();
  const note = (name: string): boolean => {
    names.add(name);
    return false;
  };
  // With no member wanted, only a file that is no archive has any content.
  const contents = unpackWhole(path, warnings, () => {}, note);
  const { done: isArchive } = await contents.next();
  await contents.return(undefined);
  return isArchive ? [...names] : undefined;
}
