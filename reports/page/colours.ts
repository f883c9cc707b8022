import type { MethodId } from '../../algorithms/method-table.js';
import type { System } from '../../parsers/gnss/satellites.js';

// From Okabe and Ito's palette and Paul Tol's, both made for colour-blind readers.
const METHOD_COLOURS: Readonly<Partial<Record<MethodId, string>>> = {
  'all-in-view': '#999999',
  'best-n': '#000000',
  quasi: '#0072b2',
  'quasi-el': '#d55e00',
  'quasi-elcnr': '#009e73',
  recursive: '#56b4e9',
  'recursive-el': '#e69f00',
  'recursive-elcnr': '#cc79a7',
  'highest-elevation': '#882255',
  kihara: '#332288',
  'four-step': '#999933',
};

export function methodColour(method: MethodId): string {
  return METHOD_COLOURS[method] ?? '#44aa99';
}

export const SYSTEM_COLOURS: Readonly<Record<System, string>> = {
  G: '#4477aa',
  R: '#ee6677',
  E: '#228833',
  C: '#b8a62e',
  J: '#aa3377',
  I: '#44b4d8',
};
