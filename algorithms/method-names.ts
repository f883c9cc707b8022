// From a method's name, as a user writes it, to the method.

import type { Method } from './core/method.js';
import { methodOf, steadyWithin } from './method-table.js';
import { splitPeriod, withPeriod } from './methods/periodic.js';

/** `best-7` and `best-7@5min` are `best-n` at 7 satellites. */
export function sizeInName(name: unknown): number | undefined {
  const digits = typeof name === 'string' ? /^best-?(\d+)$/i.exec(splitPeriod(name)[0])?.[1] : undefined;
  return digits === undefined ? undefined : Number(digits);
}

function builtIn(name: string, holdPct: number | undefined): Method | undefined {
  const id = sizeInName(name) === undefined ? name.toLowerCase() : 'best-n';
  return id === 'steady' && holdPct !== undefined ? steadyWithin(holdPct) : methodOf(id);
}

/** A name may be in any case and have a period. One of `own` goes before a built-in method of its name. */
export function methodNamed(name: string, own: readonly Method[], holdPct?: number): Method | undefined {
  const ownNamed = (word: string): Method | undefined => own.find(({ id }) => id.toLowerCase() === word.toLowerCase());
  const [base, period] = splitPeriod(name);
  const method = ownNamed(base) ?? builtIn(base, holdPct);
  return ownNamed(name) ?? (method && period !== undefined ? withPeriod(method, period) : method);
}
