import type { Method } from '../core/method.js';
import { MethodError, type MethodFacts, plainText, shown } from '../method-error.js';
import { RESERVED_IDS } from '../method-table.js';

const LONGEST_ID = 40;
const SAFE_ID = /^[A-Za-z\d]+([._-]+[A-Za-z\d]+)*$/;
/** The columns that stand beside the methods' in a table, and the names that Windows keeps for devices. */
const RESERVED_ID = /^(time|usable|(con|prn|aux|nul|com\d|lpt\d)(\..*)?)$/i;

/** None is a built-in method's. */
const COLOURS = [
  '#ee3377',
  '#0099bb',
  '#7a4b00',
  '#6a3df0',
  '#66aa00',
  '#004488',
  '#ff7f66',
  '#44aa99',
  '#b8860b',
  '#9988dd',
  '#556b2f',
  '#c000c0',
];

/** Past the list, hues go round by the golden angle, so that no two are the same. */
export function colourAt(position: number): string {
  if (position < COLOURS.length) return COLOURS[position];
  const hueRad = position * Math.PI * (3 - Math.sqrt(5));
  const channel = (third: number): string =>
    Math.round(120 + 90 * Math.cos(hueRad - (2 * Math.PI * third) / 3)).toString(16);
  return `#${channel(0)}${channel(1)}${channel(2)}`;
}

/** An id heads CSV columns and stands in pages and file names, where case may not count. */
function whyNotId(id: string, others: readonly string[]): string | undefined {
  if (id.length > LONGEST_ID) return `its id is longer than ${LONGEST_ID} characters`;
  if (!SAFE_ID.test(id)) return 'its id is not safe in tables, pages and file names';
  if (!Number.isNaN(Number(id))) return 'its id would be read as a number';
  if (RESERVED_ID.test(id) || id in Object.prototype) return 'its id is reserved';
  const isSame = (other: string): boolean => other.toLowerCase() === id.toLowerCase();
  if (RESERVED_IDS.some(isSame)) return 'its id is taken by a built-in method';
  return others.some(isSame) ? 'its id is taken by another method' : undefined;
}

/** All of a user's method but how it chooses. */
export function ownIdentity(
  { id, description, colour }: { readonly id: unknown; readonly description?: unknown; readonly colour?: unknown },
  taken: Iterable<string>,
  facts: MethodFacts = {},
): Omit<Method, 'start'> {
  const remedy = "Give it an id of its own, such as 'my-method': letters and digits, with - _ or . between them";
  if (typeof id !== 'string') throw new MethodError('', `its id is ${shown(id)}`, remedy, facts);
  const others = [...taken].filter((other) => !RESERVED_IDS.includes(other));
  const reason = whyNotId(id, others);
  if (reason !== undefined) throw new MethodError(id, reason, remedy, facts);
  if (colour !== undefined && !(typeof colour === 'string' && /^#[\da-f]{6}$/i.test(colour))) {
    throw new MethodError(id, `its colour is ${shown(colour)}`, "Give one such as '#ee3377', or none", facts);
  }
  return {
    id,
    family: 'own',
    colour: colour ?? colourAt(others.length),
    description: typeof description === 'string' ? plainText(description, 200) : "A user's method",
    isExact: false,
    weighting: 'none',
    memory: 'history',
  };
}
