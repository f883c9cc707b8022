// How each method is drawn, so that it can be told from the others in grey print too.
import { type Method, methodOf } from '../../../algorithms/method-table.js';
import { colourAt } from '../../../algorithms/methods/own-identity.js';
import { isAllInView } from '../../../src/results/standing.js';
import { SHAPE_COUNT } from '../draw/ink.js';
import type { Look } from '../draw/model.js';

export type MethodLabel = Pick<Method, 'id' | 'colour' | 'description' | 'hasOwnSize'>;

/** For pages that have only the ids. `own` are the user's methods, in the order in which a run gave them colours. */
export function methodLabels(ids: readonly string[], own: readonly string[]): MethodLabel[] {
  return ids.map((id) => {
    const place = own.findIndex((other) => other.split('@')[0] === id.split('@')[0]);
    const known = place < 0 ? methodOf(id) : undefined;
    return known ?? { id, colour: colourAt(Math.max(0, place)), description: "A user's method" };
  });
}

const DASHES: readonly (readonly number[] | undefined)[] = [undefined, [5, 2], [7, 2, 1.5, 2], [10, 3]];
const HELD_DASH: readonly number[] = [1.5, 2];

/** Seven shapes and four dashes give 28 looks. */
export function greyLook(place: number): Pick<Look, 'marker' | 'dashPx'> {
  return { marker: place, dashPx: DASHES[Math.floor(place / SHAPE_COUNT) % DASHES.length] };
}

/** All in view is a broad line, and the user's `own` stand out. A method with a period shares its base's colour, and is dotted. */
export function methodLooks(methods: readonly MethodLabel[], own: readonly string[]): Look[] {
  return methods.map(({ id, colour }, i) => {
    if (isAllInView(id) && !id.includes('@')) return { label: id, colour, widthPx: 2.5 };
    return {
      label: id,
      colour,
      widthPx: own.includes(id) ? 1.8 : 1,
      ...greyLook(i),
      ...(id.includes('@') && { dashPx: HELD_DASH }),
    };
  });
}
