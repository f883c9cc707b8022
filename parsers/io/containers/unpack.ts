import { InputError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import type { Warnings } from '../../warnings.js';
import { type Chunks, peek, readSource, type Source, sourceName } from '../source.js';
import { type Container, UnpackBudget } from './context.js';

/** A file's content with every container taken off. */
export interface Content {
  readonly file: string;
  readonly isZipMember: boolean;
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

async function* metered(chunks: Chunks, count: (bytes: number) => void): Chunks {
  for await (const chunk of chunks) {
    count(chunk.length);
    yield chunk;
  }
}

interface Layer extends Container {
  readonly depth: number;
  readonly isZipMember: boolean;
  readonly path?: string;
}

async function* unpackLayer(chunks: Chunks, layer: Layer): AsyncGenerator<Content> {
  const { file, budget, depth } = layer;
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
    const magic = head.toString('hex', 0, 4);
    const decoder = DECODERS.find((candidate) => candidate.magic.test(magic));
    if (decoder) {
      yield* inner((await decoder.load())(all, layer), {});
    } else if (ZIP_MAGIC.test(magic)) {
      const { unzip } = await import('./zip.js');
      for await (const member of unzip(all, layer, layer.path)) {
        yield* inner(member.chunks, { file: `${file}/${member.name}`, isZipMember: true });
      }
    } else {
      yield { file, isZipMember: layer.isZipMember, head, chunks: all };
    }
  } finally {
    await chunks.return();
  }
}

/** Takes off containers, told by content and nested in any order. `onRead` hears of each packed chunk's size. */
export function unpack(source: Source, warnings: Warnings, onRead: (bytes: number) => void): AsyncGenerator<Content> {
  const budget = new UnpackBudget();
  const packed = metered(readSource(source), (bytes) => {
    budget.packedBytes += bytes;
    onRead(bytes);
  });
  const path = typeof source === 'string' ? source : undefined;
  return unpackLayer(packed, { file: sourceName(source), warnings, budget, depth: 0, isZipMember: false, path });
}
