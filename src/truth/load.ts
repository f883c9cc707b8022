import { InputError } from '../../parsers/errors.js';
import type { Source } from '../../parsers/io/source.js';
import type { Site } from '../base/geodesy.js';
import type { TruthInput } from './truth.js';

/** Reads every `--truth`. Throws if the last cannot be read; an earlier one may never be needed. */
export async function loadTruths(
  given: readonly ({ readonly site: Site } | { readonly source: Source })[],
): Promise<TruthInput[]> {
  const truths: TruthInput[] = [];
  for (const truth of given) {
    if ('site' in truth) {
      truths.push({ kind: 'place', site: truth.site });
      continue;
    }
    const { readTruth } = await import('../../parsers/truth/read.js');
    try {
      truths.push(await readTruth(truth.source));
    } catch (error) {
      if (!(error instanceof InputError) || truths.length === given.length - 1) throw error;
      truths.push({ kind: 'unreadable', error });
    }
  }
  return truths;
}
