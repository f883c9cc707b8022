// What only callers of the library need: options that no parser of flags has vetted, and errors in their own words.

import { InputError } from '../../parsers/errors.js';
import { OptionError } from './error.js';
import { flagOf, OPTION_ROWS, type OptionName } from './table.js';

const RUN_OPTIONS: readonly string[] = [...OPTION_ROWS.map(([name]) => name), 'onEpoch', 'onProgress', 'signal'];

function nameOfFlag(flag: string): OptionName | undefined {
  return OPTION_ROWS.find(([name]) => flagOf(name) === flag)?.[0];
}

function requireKnown(options: object, names: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new OptionError('The options must be an object, such as { subset: 7 }.', undefined, options);
  }
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined || names.includes(key)) continue;
    const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    const meant =
      names.find((name) => name === nameOfFlag(flag)) ??
      names.find((name) => name.toLowerCase().startsWith(key.toLowerCase()));
    const advice = meant ? `Did you mean \`${meant}\`?` : `The options are ${names.join(', ')}.`;
    throw new OptionError(`There is no option \`${key}\`. ${advice}`, key, value);
  }
}

/** Messages name flags. This puts the library's names in their place. */
export function inLibraryWords(error: unknown, names: readonly string[] = RUN_OPTIONS): unknown {
  if (!(error instanceof OptionError || error instanceof InputError)) return error;
  const atFault = error instanceof OptionError ? OPTION_ROWS.find(([name]) => name === error.option)?.[0] : undefined;
  const reword = (text: string): string =>
    text
      .replace(/(?<![\w"/-])--[a-z]+(-[a-z]+)*/g, (flag) => {
        const name =
          atFault && flagOf(atFault) === flag
            ? atFault
            : (nameOfFlag(flag) ?? names.find((known) => flag === `--${known}`));
        return name ? `\`${name}${flag.startsWith('--no-') ? ': false' : ''}\`` : flag;
      })
      .replace(/`gnss-select (analyze|plan|sweep)[^`]*`/g, '`$1()`');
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
    throw inLibraryWords(error, names);
  }
}
