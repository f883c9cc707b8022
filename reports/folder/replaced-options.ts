// Says so when a run replaces a result that was made with other options.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { flagOf, OPTION_ROWS } from '../../src/options/table.js';

/** The part of a summary that says how it was made. */
export interface MadeWith {
  readonly command: string;
  readonly options: object;
}

const LONGEST_VALUE = 40;

/** To be read before the run. Undefined if the folder holds no result that can be read. */
export function earlierRecipe(folder: string): MadeWith | undefined {
  try {
    const { command, options } = JSON.parse(readFileSync(join(folder, 'summary.json'), 'utf8').replace(/^\uFEFF/, ''));
    return typeof command === 'string' && options instanceof Object ? { command, options } : undefined;
  } catch {
    return undefined;
  }
}

function shown(value: unknown): string {
  if (typeof value !== 'object') return String(value);
  return Object.values(value ?? {})
    .map(shown)
    .join(',');
}

function describeChange(flag: string, was: unknown, is: unknown): string {
  if (typeof was === 'boolean') return was === flag.startsWith('--no-') ? `${flag} not given` : flag;
  const [before, now] = [was, is].map(shown);
  if (before === '') return `${flag} not given`;
  return Math.max(before.length, now.length) > LONGEST_VALUE
    ? `other ${flag}`
    : `${flag} ${before} (now ${now || 'none'})`;
}

/** A sentence, unless nothing differs. Options that the earlier release did not have are no difference. */
export function replacedOptions(earlier: MadeWith | undefined, summary: MadeWith): string | undefined {
  if (!earlier) return undefined;
  if (earlier.command !== summary.command) return `This replaces the result of \`gnss-select ${earlier.command}\`.`;
  const [before, now] = [earlier, summary].map(({ options }) => new Map(Object.entries(options)));
  const changes = OPTION_ROWS.flatMap(([name]) => {
    const [was, is] = [before.get(name), now.get(name)];
    return was === undefined || shown(was) === shown(is ?? null) ? [] : describeChange(flagOf(name), was, is);
  });
  if (changes.length === 0) return undefined;
  return `This replaces a result made with ${changes.join(', ')}. Another --out keeps both.`;
}
