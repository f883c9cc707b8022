// Which methods a run's options ask for.

import type { Method } from '../../algorithms/core/method.js';
import { defaultMethods, METHOD_IDS, methodOf, whyNot } from '../../algorithms/method-table.js';
import type { OwnMethod } from '../../algorithms/methods/own.js';
import { OptionError } from './error.js';

export interface MethodChoice {
  readonly methods: readonly (string | OwnMethod)[] | undefined;
  readonly holdPct: number | undefined;
}

/** `best-7` is `best-n` at 7 satellites. */
export function sizeInName(word: string | OwnMethod): number | undefined {
  const digits = typeof word === 'string' ? /^best-?(\d+)$/i.exec(word)?.[1] : undefined;
  return digits === undefined ? undefined : Number(digits);
}

function builtIn(word: string): Method | undefined {
  const id = METHOD_IDS.find((known) => known === (sizeInName(word) === undefined ? word.toLowerCase() : 'best-n'));
  return id && methodOf(id);
}

function requireFit(method: Method, subsets: readonly number[]): void {
  const reason = subsets.map((subset) => whyNot(method, subset)).find((found) => found !== undefined);
  if (reason === undefined) return;
  const advice = `Use --subset ${method.onlySubset}, or leave it out of --methods.`;
  throw new OptionError(`${reason.replace(/\.$/, '')}. ${advice}`, 'methods', method.id);
}

/**
 * The methods to run at all of some subset sizes: those named, or else the usual ones; then `steady` if it has a
 * margin, and the user's own. Throws if one that was named is unknown or cannot run.
 */
export function methodsToRun(choice: MethodChoice, subsets: readonly number[], own: readonly Method[]): Method[] {
  const named = choice.methods?.map((item) => {
    const id = typeof item === 'string' ? item : item.id;
    const method = own.find((candidate) => candidate.id === id) ?? builtIn(id);
    if (method) return method;
    const known = [...METHOD_IDS, ...own.map((candidate) => candidate.id)].join(', ');
    throw new OptionError(`--methods cannot be "${id}". Give some of ${known}.`, 'methods', id);
  });
  for (const method of named ?? []) requireFit(method, subsets);
  const listed = named ?? defaultMethods(subsets.length === 1 ? subsets[0] : undefined);
  return [...new Set([...listed, ...(choice.holdPct === undefined ? [] : [methodOf('steady')]), ...own])];
}
