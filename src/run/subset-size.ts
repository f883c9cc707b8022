// The subset sizes of a run, where the skies decide them.

import type { Warnings } from '../../parsers/warnings.js';
import { SMALLEST_SUBSET } from '../options/values.js';
import type { SkySource } from '../sky/source.js';
import { type Control, forEachEpoch } from './control.js';

/** One less than the fewest usable satellites, so that every epoch has a choice to make. */
export async function automaticSubset(skies: SkySource, { signal }: Control): Promise<number> {
  let fewest = Number.POSITIVE_INFINITY;
  await forEachEpoch(skies.epochCount, { signal }, (index) => {
    fewest = Math.min(fewest, skies.skyAt(index).usable.count);
  });
  return Math.max(SMALLEST_SUBSET, fewest - 1);
}

/** The default size, unless no epoch has that many satellites. */
export async function subsetThatFits(
  usual: number,
  skies: SkySource,
  control: Control,
  warnings: Warnings,
): Promise<number> {
  let fits = false;
  await forEachEpoch(skies.epochCount, { signal: control.signal }, (index) => {
    fits ||= skies.skyAt(index).usable.count >= usual;
  });
  if (fits) return usual;
  const subset = await automaticSubset(skies, control);
  const message = `No epoch has the usual ${usual} usable satellites, so the methods choose ${subset}. Give --subset for another size.`;
  warnings.note('subset-lowered', message);
  return subset;
}
