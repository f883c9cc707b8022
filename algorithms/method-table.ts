import type { Method } from './core/method.js';
import { allInView } from './methods/all-in-view.js';
import { best } from './methods/best.js';
import { fourStep } from './methods/four-step.js';
import { highestElevation } from './methods/highest-elevation.js';
import { kihara } from './methods/kihara.js';
import { quasi } from './methods/quasi.js';
import { recursive } from './methods/recursive.js';
import { steady } from './methods/steady.js';

export type { Family, Method } from './core/method.js';

/** A method is inexact and unweighted unless its row says otherwise. */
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
    start: steady,
    family: 'steady',
    colour: '#cc3311',
    isOptional: true,
    description: 'Keeps its subset while that is within a margin of best-n',
  },
} satisfies Record<string, MethodRow>;

export type BuiltInId = keyof typeof ROWS;

/** A built-in method's id, or that of a user's own. */
export type MethodId = BuiltInId | (string & {});

/** Every built-in method, in the order of the outputs. */
export const METHOD_IDS: readonly BuiltInId[] = Object.freeze(Object.keys(ROWS) as BuiltInId[]);

const METHODS: ReadonlyMap<string, Method> = new Map(
  METHOD_IDS.map((id) => [id, Object.freeze<Method>({ id, isExact: false, weighting: 'none', ...ROWS[id] })]),
);

export function isBuiltIn(id: unknown): id is BuiltInId {
  return typeof id === 'string' && METHODS.has(id);
}

/** The built-in method of an id. Any other id has none. */
export function methodOf(id: BuiltInId): Method;
export function methodOf(id: MethodId): Method | undefined;
export function methodOf(id: MethodId): Method | undefined {
  return METHODS.get(id);
}

/** Why a method cannot run at a subset size, or undefined if it can. */
export function whyNot(method: Method | MethodId, subset: number): string | undefined {
  const known = typeof method === 'string' ? methodOf(method) : method;
  if (known?.onlySubset === undefined || known.onlySubset === subset) return undefined;
  return `${known.id} picks exactly ${known.onlySubset} satellites, so it cannot choose ${subset}`;
}

/** The methods that run unless others are named. With no subset size, those that exist for every size. */
export function defaultMethods(subset?: number): Method[] {
  return [...METHODS.values()].filter(({ isOptional, onlySubset = subset }) => !isOptional && onlySubset === subset);
}
