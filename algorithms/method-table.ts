import type { Method } from './core/method.js';
import { AllInView } from './methods/all-in-view.js';
import { BestN } from './methods/best-n.js';
import { FourStep } from './methods/four-step.js';
import { HighestElevation } from './methods/highest-elevation.js';
import { Kihara } from './methods/kihara.js';
import { Quasi } from './methods/quasi.js';
import { Recursive } from './methods/recursive.js';

const METHODS = {
  'all-in-view': { chooser: AllInView, weighting: 'none' },
  'best-n': { chooser: BestN, weighting: 'none' },
  quasi: { chooser: Quasi, weighting: 'none' },
  'quasi-el': { chooser: Quasi, weighting: 'el' },
  'quasi-elcnr': { chooser: Quasi, weighting: 'elcnr' },
  recursive: { chooser: Recursive, weighting: 'none' },
  'recursive-el': { chooser: Recursive, weighting: 'el' },
  'recursive-elcnr': { chooser: Recursive, weighting: 'elcnr' },
  'highest-elevation': { chooser: HighestElevation, weighting: 'none' },
  kihara: { chooser: Kihara, weighting: 'none', onlySubset: 4 },
  'four-step': { chooser: FourStep, weighting: 'none', onlySubset: 4 },
} satisfies Record<string, Method>;

export type MethodId = keyof typeof METHODS;

/** Every method, in the order of the outputs. */
export const METHOD_IDS: readonly MethodId[] = Object.freeze(Object.keys(METHODS) as MethodId[]);

export function methodOf(id: MethodId): Method {
  return METHODS[id];
}

/** Why a method cannot run at a subset size, or undefined if it can. */
export function whyNot(method: MethodId, subset: number): string | undefined {
  const { onlySubset } = methodOf(method);
  if (onlySubset === undefined || onlySubset === subset) return undefined;
  return `${method} picks exactly ${onlySubset} satellites, so it cannot choose ${subset}`;
}

/** The methods that run by default: all that can. */
export function methodsFor(subset: number): MethodId[] {
  return METHOD_IDS.filter((method) => whyNot(method, subset) === undefined);
}
