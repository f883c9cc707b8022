// What a record's group delays can be. The fields' widths and steps are the ICDs', from memory; every delay in the
// public sets is a whole number of its step, and within its width.

import type { DelayName, DelaysS } from './ephemeris.js';
import { NO_FIELD, type RecordLayout } from './layouts.js';

/** A field in two's complement. */
interface DelayField {
  readonly bits: number;
  readonly stepS: number;
}

const LEGACY_TGD: DelayField = { bits: 8, stepS: 2 ** -31 };
const CNAV_DELAY: DelayField = { bits: 13, stepS: 2 ** -35 };
const GALILEO_BGD: DelayField = { bits: 10, stepS: 2 ** -32 };
const BEIDOU_TGD: DelayField = { bits: 10, stepS: 1e-10 };
const BEIDOU_CNAV_DELAY: DelayField = { bits: 12, stepS: 2 ** -34 };

/** Beyond this a delay is in another unit, or is another field's number, so that the record is in doubt. */
export const LARGEST_DELAY_S = 1e-6;
/** How far a file's rounding may leave a delay from a whole step. */
const ROUNDING_STEPS = 0.05;

/** Undefined for GLONASS, whose Δτ has a sign bit. */
function fieldOf(name: DelayName, { at }: RecordLayout): DelayField | undefined {
  if (name === 'deltaTau') return undefined;
  if (name === 'bgdE5a' || name === 'bgdE5b') return GALILEO_BGD;
  if (name === 'tgd1' || name === 'tgd2') return BEIDOU_TGD;
  if (name.includes('B')) return BEIDOU_CNAV_DELAY;
  return at.iscL1CA === NO_FIELD ? LEGACY_TGD : CNAV_DELAY;
}

/** A delay that its field cannot hold. */
export interface ImpossibleDelay {
  /** Among the record's fields. */
  readonly index: number;
  readonly writtenS: number;
  readonly largestS: number;
  /** What was broadcast, if the writer has taken the field for unsigned. */
  readonly signedS: number | undefined;
}

/** No delay that can be broadcast and used is larger than the narrowest field holds. */
const SURELY_POSSIBLE_S = 5e-8;

/** The delay that was broadcast: NaN if it is unknown or impossible. The most negative code means "not available". */
function broadcastS(writtenS: number, field: DelayField | undefined): number {
  if (!(Math.abs(writtenS) <= LARGEST_DELAY_S)) return Number.NaN;
  if (!field) return writtenS;
  const [steps, half] = [writtenS / field.stepS, 2 ** (field.bits - 1)];
  if (Math.abs(steps) < half - 0.5) return writtenS;
  const isUnsigned =
    steps > half + 0.5 && steps < 2 * half - 0.5 && Math.abs(steps - Math.round(steps)) < ROUNDING_STEPS;
  return isUnsigned ? (Math.round(steps) - 2 * half) * field.stepS : Number.NaN;
}

export function delaysOf(f: Float64Array, layout: RecordLayout): DelaysS {
  const delaysS: Partial<Record<DelayName, number>> = {};
  for (const { name, index } of layout.delays) {
    const delayS = Math.abs(f[index]) < SURELY_POSSIBLE_S ? f[index] : broadcastS(f[index], fieldOf(name, layout));
    if (!Number.isNaN(delayS)) delaysS[name] = delayS;
  }
  return delaysS;
}

/** The first of a record's delays that is a number of a delay's size, and yet cannot have been broadcast. */
export function impossibleDelay(f: Float64Array, layout: RecordLayout): ImpossibleDelay | undefined {
  for (const { name, index } of layout.delays) {
    const writtenS = f[index];
    const field =
      Math.abs(writtenS) >= SURELY_POSSIBLE_S && Math.abs(writtenS) <= LARGEST_DELAY_S && fieldOf(name, layout);
    if (!field) continue;
    const largestS = 2 ** (field.bits - 1) * field.stepS;
    if (Math.abs(writtenS) < largestS + field.stepS / 2) continue;
    const signedS = broadcastS(writtenS, field);
    return { index, writtenS, largestS, signedS: Number.isNaN(signedS) ? undefined : signedS };
  }
  return undefined;
}
