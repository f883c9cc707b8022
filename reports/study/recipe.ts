// A study's recipe: what it holds, and how one is read. A recipe may come from a stranger, so all of it is checked.
import { realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../../parsers/errors.js';
import { sourceSize } from '../../parsers/io/source.js';
import { inLibraryWords, requireKnown } from '../../src/options/library.js';
import { OptionError, type Options, reading } from '../../src/options/options.js';
import { OPTION_ROWS, type OptionName } from '../../src/options/table.js';
import { FORMAT_VERSION } from '../../src/results/summary.js';
import { NewerFormatError, readStoredText } from '../stored/json.js';

export interface RecipeSet {
  readonly name: string;
  /** Files, folders and globs. */
  readonly files: readonly string[];
  readonly truth?: Options['truth'];
  readonly group?: string;
  readonly options?: Options;
}

export interface Recipe {
  readonly formatVersion?: number;
  /** The release that wrote it. */
  readonly toolVersion?: string;
  readonly options?: Options;
  readonly sets: readonly RecipeSet[];
  /** By path. */
  readonly sha256?: Readonly<Record<string, string>>;
}

export interface PlacedRecipe {
  readonly recipe: Recipe;
  /** Where its paths start. */
  readonly base: string;
  /** Undefined for a study of folders. */
  readonly file?: string;
}

const LARGEST_RECIPE_BYTES = 64e6;
const LONGEST_NAME = 200;
const EXAMPLE_SET = '{ "name": "esbc", "files": ["esbc/*"] }';

/** Those that say how a study runs, and not what it is. */
export const ENGINE_KEYS: readonly string[] = ['out', 'jobs', 'shard', 'force', 'runCode'];
const OPTION_NAMES: readonly string[] = OPTION_ROWS.map(([name]) => name).filter((name) => !ENGINE_KEYS.includes(name));

/** `key` is a place in the recipe, as `sets[1].files`. */
export function recipeError(file: string | undefined, key: string, cause: string, remedy: string): InputError {
  return new InputError(`${key}: ${cause}`, remedy, file === undefined ? undefined : { file });
}

export function optionError(file: string | undefined, key: string, error: OptionError): InputError {
  inLibraryWords(error);
  const [, cause, remedy] = /^(.*?)(?:\. ([A-Z].*?))?\.?$/s.exec(error.message) ?? [];
  const refusal = recipeError(file, key, cause, remedy ?? 'Mend it');
  return Object.assign(refusal, { message: refusal.message.replace(/\?\.$/, '?') });
}

class RecipeCheck {
  private readonly file: string;

  constructor(file: string) {
    this.file = file;
  }

  recipe(value: unknown): Recipe {
    const keys = ['formatVersion', 'toolVersion', 'description', 'options', 'sets', 'sha256'];
    const { formatVersion } = Object(value);
    if (typeof formatVersion === 'number' && formatVersion > FORMAT_VERSION) {
      const cause = `its formatVersion is ${formatVersion}, newer than this release's ${FORMAT_VERSION}`;
      throw new NewerFormatError(cause, 'Upgrade gnss-select', { file: this.file });
    }
    const { toolVersion, options, sets, sha256 } = this.object(value, '', keys, `{ "sets": [${EXAMPLE_SET}] }`);
    if (!Array.isArray(sets) || sets.length === 0)
      this.refuse('sets', sets, `a list of one or more like ${EXAMPLE_SET}`);
    const hashes = Object.entries(this.object(sha256 ?? {}, 'sha256', undefined, '{ "PATH": "HASH" }'));
    return {
      toolVersion: toolVersion === undefined ? undefined : this.text(toolVersion, 'toolVersion'),
      options: this.options(options, 'options'),
      sets: this.distinct(sets.map((set, i) => this.set(set, `sets[${i}]`, Object(options)))),
      sha256: Object.fromEntries(
        hashes.map(([path, hash]) => {
          if (typeof hash === 'string' && /^[\da-f]{64}$/i.test(hash)) return [path, hash.toLowerCase()];
          return this.refuse(`sha256[${JSON.stringify(path)}]`, hash, '64 hexadecimal digits');
        }),
      ),
    };
  }

  private set(value: unknown, key: string, common: Options): RecipeSet {
    const keys = ['name', 'description', 'files', 'truth', 'group', 'options'];
    const set = this.object(value, key, keys, EXAMPLE_SET);
    const name = this.name(set.name, `${key}.name`);
    const hasWalker = (Object(set.options).walker ?? common.walker) !== undefined;
    const files = typeof set.files === 'string' ? [set.files] : (set.files ?? (hasWalker ? [] : undefined));
    if (!Array.isArray(files)) this.refuse(`${key}.files`, files, 'a list of files, folders or globs');
    if (set.truth !== undefined && set.truth !== null) this.option('truth', set.truth, `${key}.truth`);
    return {
      name,
      files: files.map((path, i) => this.text(path, `${key}.files[${i}]`)),
      truth: (set.truth ?? undefined) as Options['truth'],
      group: set.group === undefined || set.group === null ? undefined : this.name(set.group, `${key}.group`),
      options: this.options(set.options, `${key}.options`),
    };
  }

  /** Some disks do not tell the cases of a folder's name apart. */
  private distinct(sets: RecipeSet[]): RecipeSet[] {
    const first = new Map<string, number>();
    for (const [i, { name }] of sets.entries()) {
      const other = first.get(name.toLowerCase());
      if (other !== undefined) {
        throw recipeError(
          this.file,
          `sets[${i}].name`,
          `sets[${other}] is "${name}" too`,
          'Give each set its own name',
        );
      }
      first.set(name.toLowerCase(), i);
    }
    return sets;
  }

  private options(value: unknown, key: string): Options {
    const options = this.object(value ?? {}, key, undefined, '{ "subsets": "6-12" }');
    const given = Object.entries(options).filter(([, option]) => option !== null);
    for (const [name, option] of given) {
      if (ENGINE_KEYS.includes(name)) {
        throw recipeError(this.file, `${key}.${name}`, 'this is for whoever runs the recipe to say', 'Leave it out');
      }
      this.option(name as OptionName, option, `${key}.${name}`);
    }
    return Object.fromEntries(given);
  }

  private option(name: OptionName, value: unknown, key: string): void {
    if (name === 'methods') for (const id of [value].flat()) this.text(id, key);
    const check = OPTION_ROWS.find(([known]) => known === name)?.[1].check;
    try {
      requireKnown({ [name]: value }, OPTION_NAMES);
      reading(name, value, () => check?.(value as never));
    } catch (error) {
      if (error instanceof OptionError) throw optionError(this.file, key, error);
      this.refuse(key, value, `what the library takes for \`${name}\``);
    }
  }

  private object(value: unknown, key: string, keys: string[] | undefined, example: string): Record<string, unknown> {
    if (typeof value !== 'object' || value === null || Array.isArray(value)) {
      this.refuse(key || 'the recipe', value, `an object such as ${example}`);
    }
    const odd = keys && Object.keys(value).find((name) => !keys.includes(name));
    if (keys === undefined || odd === undefined) return value as Record<string, unknown>;
    const remedy = OPTION_NAMES.includes(odd) ? 'Put it under "options"' : `The keys are ${keys.join(', ')}`;
    throw recipeError(this.file, key ? `${key}.${odd}` : odd, 'there is no such key', remedy);
  }

  private text(value: unknown, key: string): string {
    const isText = typeof value === 'string' && value.trim() !== '' && !value.includes('\0');
    return isText ? value : this.refuse(key, value, 'a text');
  }

  private name(value: unknown, key: string): string {
    const name = this.text(value, key);
    return name.length <= LONGEST_NAME ? name : this.refuse(key, name, `at most ${LONGEST_NAME} characters`);
  }

  private refuse(key: string, value: unknown, wanted: string): never {
    const shown = JSON.stringify(value)?.replace(/^(.{60}).+/s, '$1…');
    throw recipeError(
      this.file,
      key,
      shown === undefined ? 'it is missing' : `it cannot be ${shown}`,
      `Give ${wanted}`,
    );
  }
}

function parsed(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!/^\s*\{/.test(text)) {
      const remedy =
        "Give a folder for each data set, or one recipe in JSON; a single set's files go to `gnss-select sweep`";
      throw new InputError('this is neither a folder nor a recipe', remedy, { file });
    }
    const at = /position (\d+)/.exec((error as Error).message)?.[1];
    const line = at === undefined ? undefined : text.slice(0, Number(at)).split('\n').length;
    const remedy = 'Look for a missing or spare comma, bracket or double quote; JSON has no comments';
    throw new InputError('the recipe is not valid JSON', remedy, { file, line });
  }
}

export function readRecipe(file: string): PlacedRecipe {
  const isTooLarge = sourceSize(file) > LARGEST_RECIPE_BYTES;
  const recipe = new RecipeCheck(file).recipe(parsed(isTooLarge ? '' : readStoredText(file), file));
  // One that comes through a pipe has no place of its own.
  return { recipe, base: statSync(file).isFile() ? dirname(realpathSync(file)) : process.cwd(), file };
}
