import type { Choose, Method } from './core/method.js';
import type { Problem } from './core/problem.js';
import { canChoose } from './integrity/choosing.js';
import { allInView } from './methods/all-in-view.js';
import { best } from './methods/best.js';
import { fourStep } from './methods/four-step.js';
import { greedy } from './methods/greedy.js';
import { kihara } from './methods/kihara.js';
import { splitPeriod, withPeriod } from './methods/periodic.js';
import { quasi } from './methods/quasi.js';
import { highestElevation, random, strongest } from './methods/ranked.js';
import { recursive } from './methods/recursive.js';
import { sectors } from './methods/sectors.js';
import { DEFAULT_HOLD_PCT, steady } from './methods/steady.js';

export type { Family, Method } from './core/method.js';

/** A method is inexact, unweighted and without memory unless its row says otherwise. */
type MethodRow = Pick<Method, 'family' | 'colour' | 'description' | 'start'> & Partial<Omit<Method, 'id'>>;

// The colours are from Okabe and Ito's palette and Paul Tol's, both made for colour-blind readers.
const ROWS = {
  'all-in-view': {
    start: allInView,
    family: 'reference',
    colour: '#999999',
    role: 'floor',
    description: 'Every usable satellite',
  },
  'best-n': {
    start: best,
    family: 'reference',
    colour: '#000000',
    role: 'optimum',
    isExact: true,
    memory: 'last-subset',
    description: 'The N with the least DOP, found exactly',
  },
  quasi: {
    start: quasi,
    family: 'quasi',
    colour: '#0072b2',
    description: 'Drops the most redundant direction until N remain',
  },
  'quasi-el': {
    start: quasi,
    weighting: 'el',
    family: 'quasi',
    colour: '#d55e00',
    description: 'quasi, weighted by elevation',
  },
  'quasi-elcnr': {
    start: quasi,
    weighting: 'elcnr',
    family: 'quasi',
    colour: '#009e73',
    description: 'quasi, weighted by elevation and C/N0',
  },
  recursive: {
    start: recursive,
    family: 'recursive',
    colour: '#56b4e9',
    description: 'Drops the least missed satellite until N remain',
  },
  'recursive-el': {
    start: recursive,
    weighting: 'el',
    family: 'recursive',
    colour: '#e69f00',
    description: 'recursive, weighted by elevation',
  },
  'recursive-elcnr': {
    start: recursive,
    weighting: 'elcnr',
    family: 'recursive',
    colour: '#cc79a7',
    description: 'recursive, weighted by elevation and C/N0',
  },
  'highest-elevation': {
    start: highestElevation,
    family: 'conventional',
    colour: '#882255',
    description: 'The N highest',
  },
  kihara: {
    start: kihara,
    family: 'conventional',
    colour: '#332288',
    onlySubset: 4,
    description: 'Four that span a large tetrahedron',
  },
  'four-step': {
    start: fourStep,
    family: 'conventional',
    colour: '#999933',
    onlySubset: 4,
    description: 'Three near a regular tetrahedron, and a fourth by GDOP',
  },
  'best-var': {
    start: best,
    weighting: 'variance',
    family: 'variance',
    colour: '#117733',
    isExact: true,
    memory: 'last-subset',
    description: 'The N with the least predicted position variance, found exactly',
  },
  'recursive-var': {
    start: recursive,
    weighting: 'variance',
    family: 'variance',
    colour: '#aa4499',
    description: 'recursive, on the predicted position variance',
  },
  steady: {
    start: (problem) => steady(problem, DEFAULT_HOLD_PCT),
    holdPct: DEFAULT_HOLD_PCT,
    memory: 'history',
    family: 'steady',
    colour: '#cc3311',
    isOptional: true,
    description: 'Keeps its subset while that is within a margin of best-n',
  },
} satisfies Record<string, MethodRow>;

/** Simple rules to hold the others against. They stand for families, and are not any paper's. */
const BASELINE_ROWS = {
  random: { start: random, colour: '#bbbbbb', description: 'N at random, drawn anew at each epoch from a fixed seed' },
  strongest: { start: strongest, colour: '#ee7733', description: 'The N with the highest C/N0' },
  greedy: { start: greedy, colour: '#005f73', description: 'Adds the most useful satellite until there are N' },
  sectors: {
    start: sectors,
    colour: '#663333',
    description: 'A third from the top, and the rest low and even in azimuth',
  },
} satisfies Record<string, Omit<MethodRow, 'family'>>;

const ARAIM_ID = 'best-araim';

export type BuiltInId = keyof typeof ROWS | keyof typeof BASELINE_ROWS | typeof ARAIM_ID;

/** A built-in method's id, or that of a user's own. */
export type MethodId = BuiltInId | (string & {});

function fromRow(id: string, row: MethodRow): Method {
  return Object.freeze<Method>({ id, isExact: false, weighting: 'none', memory: 'none', ...row });
}

/** Those that need nothing but a sky. */
const SKY_METHODS: readonly Method[] = [
  ...Object.entries(ROWS).map(([id, row]) => fromRow(id, row)),
  ...Object.entries(BASELINE_ROWS).map(([id, row]) => fromRow(id, { ...row, family: 'baseline', isOptional: true })),
];

/** `best-araim`. It is never worse than a built-in method without a history, nor than one of `withHistory`. */
export function bestAraimBeside(withHistory: readonly Method[]): Method {
  const rivals = [...SKY_METHODS.filter(({ memory }) => memory !== 'history'), ...withHistory];
  const start = (problem: Problem): Choose => {
    const { integrity } = problem.settings;
    if (!canChoose(integrity)) throw new RangeError(`${ARAIM_ID} needs the limits of integrity`);
    return integrity.chooser(problem, rivals);
  };
  return fromRow(ARAIM_ID, {
    start,
    family: 'integrity',
    colour: '#4b0092',
    isExact: true,
    memory: withHistory.length > 0 ? 'history' : 'last-subset',
    description: 'The N whose protection levels lie farthest within their limits',
  });
}

/** Every built-in method, in the order of the outputs. */
export const BUILT_IN_METHODS: readonly Method[] = Object.freeze([...SKY_METHODS, bestAraimBeside([])]);

/** The ids of the built-in methods that need nothing but a sky. */
export const METHOD_IDS: readonly BuiltInId[] = Object.freeze(SKY_METHODS.map(({ id }) => id as BuiltInId));

/** The ids that no method of a user's may have. It may have that of any other built-in one, and then replaces it. */
export const RESERVED_IDS: readonly string[] = Object.keys(ROWS);

/** The built-in method of an id, such as `best-n` or `best-var@15min`. Any other id has none. */
export function methodOf(id: BuiltInId): Method;
export function methodOf(id: MethodId): Method | undefined;
export function methodOf(id: MethodId): Method | undefined {
  const [base, period] = splitPeriod(String(id));
  const method = BUILT_IN_METHODS.find((known) => known.id === base);
  return method && period !== undefined ? withPeriod(method, period) : method;
}

/** `steady`, with a margin. */
export function steadyWithin(holdPct: number): Method {
  return { ...methodOf('steady'), holdPct, start: (problem) => steady(problem, holdPct) };
}

/** Why a method cannot run at a subset size, or undefined if it can. */
export function whyNot(method: Method | MethodId, subset: number): string | undefined {
  const known = typeof method === 'string' ? methodOf(method) : method;
  if (known?.onlySubset === undefined || known.onlySubset === subset) return undefined;
  return `${known.id} picks exactly ${known.onlySubset} satellites, so it cannot choose ${subset}`;
}

/** The methods that run unless others are named. With no subset size, those that exist for every size. */
export function defaultMethods(subset?: number): Method[] {
  return SKY_METHODS.filter(({ isOptional, onlySubset = subset }) => !isOptional && onlySubset === subset);
}
