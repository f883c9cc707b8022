// What only callers of the library need: options that no parser of flags has vetted, and errors in their own words.

import { InputError } from '../../parsers/errors.js';
import { OptionError } from './error.js';
import { flagOf, OPTION_ROWS, type OptionName } from './table.js';

/** Of the calls that have no use for `onEpoch`. */
export const WITHOUT_LISTENER: readonly string[] = [...OPTION_ROWS.map(([name]) => name), 'onProgress', 'signal'];
const RUN_OPTIONS: readonly string[] = [...WITHOUT_LISTENER, 'onEpoch'];

function dashed(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

function nameOfFlag(flag: string): OptionName | undefined {
  return OPTION_ROWS.find(([name]) => flagOf(name) === flag)?.[0];
}

function whyNotControl(key: string, value: Partial<AbortSignal>): string | undefined {
  if (key === 'signal' && typeof value.throwIfAborted !== 'function') return "an AbortSignal, such as a controller's";
  return /^on[A-Z]/.test(key) && typeof value !== 'function' ? 'a function' : undefined;
}

export function requirePath(path: unknown, what: string): void {
  if (typeof path !== 'string') throw new OptionError(`The ${what} must be a path.`, undefined, path);
}

export function requireKnown(options: object, names: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new OptionError('The options must be an object, such as { subset: 7 }.', undefined, options);
  }
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (names.includes(key)) {
      const wanted = value && whyNotControl(key, value);
      if (wanted) throw new OptionError(`\`${key}\` must be ${wanted}.`, key, value);
      continue;
    }
    const flag = dashed(key);
    const meant =
      names.find((name) => name === nameOfFlag(flag)) ??
      names.find((name) => name.toLowerCase().startsWith(key.toLowerCase()));
    const advice = meant ? `Did you mean \`${meant}\`?` : `The options are ${names.join(', ')}.`;
    throw new OptionError(`There is no option \`${key}\`. ${advice}`, key, value);
  }
}

/** The strings within what a caller gave, that look as if they held a flag. */
function flagLikeTexts(given: unknown, depth: number = 0): string[] {
  if (typeof given === 'string') return given.includes('--') ? [given] : [];
  if (typeof given !== 'object' || given === null || ArrayBuffer.isView(given) || depth > 3) return [];
  return Object.values(given).flatMap((part) => flagLikeTexts(part, depth + 1));
}

/** Messages name flags. This puts the library's names in their place, and leaves alone the texts in `given`. */
export function inLibraryWords(error: unknown, names: readonly string[] = RUN_OPTIONS, given: unknown = []): unknown {
  if (!(error instanceof OptionError || error instanceof InputError)) return error;
  const atFault = error instanceof OptionError ? OPTION_ROWS.find(([name]) => name === error.option)?.[0] : undefined;
  const kept = flagLikeTexts([given, error instanceof OptionError ? error.value : error.file]);
  const isKept = (text: string, at: number): boolean =>
    kept.some((own) => {
      const start = text.lastIndexOf(own, at);
      return start >= 0 && at < start + own.length;
    });
  const reword = (text: string): string =>
    text
      .replace(/`gnss-select (analyze|plan|sweep|batch|merge|study)[^`]*`/g, '`$1()`')
      .replace(/(?<![\w"/-])--[a-z]+(?:-[a-z]+)*(?![\w/-]|\.\w)/g, (flag, at: number, whole: string) => {
        const name =
          atFault && flagOf(atFault) === flag
            ? atFault
            : (nameOfFlag(flag) ?? names.find((known) => flag === dashed(known)));
        return name && !isKept(whole, at) ? `\`${name}${flag.startsWith('--no-') ? ': false' : ''}\`` : flag;
      });
  const texts = Object.entries({ ...error, message: error.message, stack: error.stack }).filter(([key]) =>
    ['message', 'stack', 'reason', 'remedy'].includes(key),
  );
  return Object.assign(error, Object.fromEntries(texts.map(([key, text]) => [key, reword(String(text))])));
}

/** Runs one of the library's entry points, which takes the options in `names`. */
export async function asLibraryCall<Result>(
  options: object,
  call: () => Promise<Result>,
  names: readonly string[] = RUN_OPTIONS,
): Promise<Result> {
  try {
    requireKnown(options, names);
    return await call();
  } catch (error) {
    throw inLibraryWords(error, names, options);
  }
}
