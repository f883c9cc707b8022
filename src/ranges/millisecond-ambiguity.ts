// A receiver that misjudges which code period it hears gives one satellite a range that is whole milliseconds wrong.

import { MILLISECOND_M } from '../../parsers/gnss/constants.js';
import type { DesignMatrix } from './design-matrix.js';
import type { Ranges, Slots } from './ranges.js';

/** How well ranges agree when seen from a rough position. */
const AGREEMENT_M = 2000;

export interface MillisecondAmbiguity {
  readonly slot: number;
  /** By how much the range is too long. */
  readonly lengthM: number;
}

const NONE: readonly MillisecondAmbiguity[] = [];

/** The whole milliseconds of light time that are nearest a length. */
export function wholeMillisecondsM(lengthM: number): number {
  return MILLISECOND_M * Math.round(lengthM / MILLISECOND_M);
}

/** A length less its whole milliseconds. */
export function foldedM(lengthM: number): number {
  return lengthM - wholeMillisecondsM(lengthM);
}

function ambiguitiesAmong(slots: readonly number[], prefitM: Float64Array): MillisecondAmbiguity[] {
  const agreeing = (slot: number): number =>
    slots.filter((other) => Math.abs(prefitM[other] - prefitM[slot]) < AGREEMENT_M).length;
  const usual = slots.reduce((best, slot) => (agreeing(slot) > agreeing(best) ? slot : best));
  if (2 * agreeing(usual) <= slots.length) return [];
  return slots.flatMap((slot) => {
    const aheadM = prefitM[slot] - prefitM[usual];
    const lengthM = wholeMillisecondsM(aheadM);
    return lengthM !== 0 && Math.abs(aheadM - lengthM) < AGREEMENT_M ? [{ slot, lengthM }] : [];
  });
}

/** The ranges that are whole milliseconds from most others of their receiver clock. */
export function findAmbiguities(
  { slots, count }: Slots,
  { clock }: Ranges,
  { prefitM }: DesignMatrix,
): readonly MillisecondAmbiguity[] {
  let k = 1;
  while (k < count && Math.abs(prefitM[slots[k]] - prefitM[slots[0]]) < MILLISECOND_M / 2) k++;
  if (k >= count) return NONE;
  const all = [...slots.subarray(0, count)];
  const clocks = [...new Set(all.map((slot) => clock[slot]))];
  return clocks.flatMap((own) =>
    ambiguitiesAmong(
      all.filter((slot) => clock[slot] === own),
      prefitM,
    ),
  );
}
