// Which methods a run's options ask for.

import type { Method } from '../../algorithms/core/method.js';
import { methodNamed, sizeInName } from '../../algorithms/method-names.js';
import { BUILT_IN_METHODS, bestAraimBeside, defaultMethods, whyNot } from '../../algorithms/method-table.js';
import type { OwnMethod } from '../../algorithms/methods/own.js';
import { PERIOD_FORM, splitPeriod } from '../../algorithms/methods/periodic.js';
import { RECEIVER_ID } from '../../algorithms/methods/receiver.js';
import { OptionError } from './error.js';

export { sizeInName };

export interface MethodChoice {
  readonly methods: readonly (string | OwnMethod)[] | undefined;
  readonly holdPct: number | undefined;
  readonly integrity?: unknown;
}

const baseOf = (id: string): string => splitPeriod(id)[0].toLowerCase();

/** Whether `--methods` names `receiver`, which only an NMEA log can bring. */
export function namesReceiver({ methods = [] }: Pick<MethodChoice, 'methods'>): boolean {
  return methods.some((item) => typeof item === 'string' && baseOf(item) === RECEIVER_ID);
}

function refuseName(name: string, own: readonly Method[]): never {
  const known = [...new Set([...BUILT_IN_METHODS, ...own].map(({ id }) => id))].join(', ');
  const advice = methodNamed(baseOf(name), own) ? `Give ${PERIOD_FORM}` : `Give some of ${known}`;
  throw new OptionError(`--methods cannot be "${name}". ${advice}.`, 'methods', name);
}

function requireFit(method: Method, { integrity }: MethodChoice, subsets: readonly number[]): void {
  if (method.family === 'integrity' && integrity === undefined) {
    const advice = 'Add --integrity lpv-200, or leave it out of --methods.';
    throw new OptionError(`${method.id} needs limits to keep to. ${advice}`, 'methods', method.id);
  }
  const reason = subsets.map((subset) => whyNot(method, subset)).find((found) => found !== undefined);
  if (reason === undefined) return;
  const advice = `Use --subset ${method.onlySubset}, or leave it out of --methods.`;
  throw new OptionError(`${reason.replace(/\.$/, '')}. ${advice}`, 'methods', method.id);
}

/** `best-araim` must be no worse than the built-in methods with a history, so it is told of them. */
function withRivals(methods: readonly Method[]): Method[] {
  const rivals = methods.filter(({ memory, family }) => memory === 'history' && !['own', 'receiver'].includes(family));
  const isAraim = ({ family, periodS }: Method): boolean => family === 'integrity' && periodS === undefined;
  return methods.map((method) => (rivals.length > 0 && isAraim(method) ? bestAraimBeside(rivals) : method));
}

/**
 * The methods to run at all of some subset sizes: those named, or else the usual ones; then `steady` if it has a
 * margin, and the user's own, unless they are named with a period. Throws if one that was named is unknown or cannot
 * run. `receiver` is passed over until it is among `own`.
 */
export function methodsToRun(choice: MethodChoice, subsets: readonly number[], own: readonly Method[]): Method[] {
  const resolve = (name: string): Method[] => {
    const method = methodNamed(name, own, choice.holdPct);
    if (method) return [method];
    return baseOf(name) === RECEIVER_ID && !methodNamed(RECEIVER_ID, own) ? [] : refuseName(name, own);
  };
  const named = choice.methods?.flatMap((item) => resolve(typeof item === 'string' ? item : item.id));
  for (const method of named ?? []) requireFit(method, choice, subsets);
  const listed = named ?? [
    ...defaultMethods(subsets.length === 1 ? subsets[0] : undefined),
    ...(choice.integrity === undefined ? [] : resolve('best-araim')),
  ];
  const implied = [...(choice.holdPct === undefined ? [] : resolve('steady')), ...own];
  const unlisted = implied.filter(({ id }) => !listed.some((method) => baseOf(method.id) === id.toLowerCase()));
  return withRivals([...new Map([...listed, ...unlisted].map((method) => [method.id, method])).values()]);
}
