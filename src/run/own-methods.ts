import { readFileSync, statSync } from 'node:fs';
import { basename, extname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Method, SweepCase } from '../../algorithms/core/method.js';
import { describeThrown, MethodError } from '../../algorithms/method-error.js';
import { ownMethod, tableMethod } from '../../algorithms/methods/own.js';
import { InputError } from '../../parsers/errors.js';
import { sourceSize } from '../../parsers/io/source.js';
import type { ListedMethod, ListedPart } from '../../parsers/tables/selections.js';
import type { Settings } from '../options/options.js';

export type { SweepCase };

/** By a file's extension, its language and what runs it. */
const LANGUAGES: Readonly<Record<string, readonly [name: string, run: (path: string) => string]>> = {
  '.py': ['Python', (path) => `python3 ${path}`],
  '.m': ['MATLAB or Octave', (path) => `octave -q ${path}`],
  '.jl': ['Julia', (path) => `julia ${path}`],
  '.r': ['R', (path) => `Rscript ${path}`],
  '.rb': ['Ruby', (path) => `ruby ${path}`],
  '.pl': ['Perl', (path) => `perl ${path}`],
  '.sh': ['a shell script', (path) => `sh ${path}`],
  '.java': ['Java', (path) => `java ${path}`],
  '.go': ['Go', (path) => `go run ${path}`],
  '.ipynb': ['a notebook', () => 'python3 SCRIPT'],
};
const JAVASCRIPT = /^\.[cm]?[jt]sx?$/;

/** What to do with a file that could not be loaded as a module, if it is plainly not meant to be one. */
function refuseForeign(path: string): void {
  const extension = extname(path).toLowerCase();
  if (JAVASCRIPT.test(extension) || /\bexport\s+default\b/.test(readFileSync(path, 'latin1'))) return;
  if (/^\.(csv|tsv|nmea)$/.test(extension)) {
    throw new InputError('this is not a JavaScript module', 'Give a table of subsets to --selections', { file: path });
  }
  const [language, run] = LANGUAGES[extension] ?? [undefined, () => './PROGRAM'];
  const id = basename(path, extname(path)).replace(/[^A-Za-z\d]+/g, '-');
  const remedy = `Run it with --method-command '${id}=${run(path.includes(' ') ? `"${path}"` : path)}': it then reads a line of JSON an epoch and answers with a list of names, as examples/spread.py does`;
  throw new InputError(`this is ${language ? `${language}, ` : ''}not a JavaScript module`, remedy, { file: path });
}

let loads = 0;

/** Each job gets a module afresh, so that an edit is seen and no state is carried from one day to the next. */
async function importMethods(path: string): Promise<unknown[]> {
  sourceSize(path);
  if (statSync(path).isDirectory())
    throw new InputError('this is a folder', "Name the method's module", { file: path });
  const url = `${pathToFileURL(resolve(path)).href}?load=${loads++}`;
  const module: { default?: unknown } = await import(url).catch((error: unknown) => {
    refuseForeign(path);
    const cause = `the module cannot be loaded (${describeThrown(error).replaceAll(url, path)})`;
    const remedy = path.endsWith('.mjs') ? 'Mend it' : 'Give a JavaScript ES module, with a name that ends in .mjs';
    throw new InputError(cause, `${remedy}; \`node --check ${path}\` shows the line of a syntax error`, { file: path });
  });
  const methods = [module.default ?? []].flat();
  if (methods.length > 0) return methods;
  throw new InputError('the module has no default export', 'Write `export default { id, select }`', { file: path });
}

/** `G,R` and `RG` are one set. */
function lettersIn(systems: string): string {
  return [...systems.toUpperCase().replace(/[^A-Z]/g, '')].sort().join('');
}

function listedMethod({ id, file, line, parts }: ListedMethod, taken: readonly string[]): Method {
  const of = (subsets: ListedPart['subsets']): Method => tableMethod(id, { file, line, subsets }, taken);
  const at = (trial: SweepCase): Method => {
    const isOfTrial = ({ systems, maskDeg = trial.maskDeg, subset = trial.subset }: ListedPart): boolean =>
      (systems === undefined || lettersIn(systems) === lettersIn(trial.systems.join(''))) &&
      maskDeg === trial.maskDeg &&
      subset === trial.subset;
    const [part, other] = parts.filter(isOfTrial);
    if (!other) return of(part?.subsets ?? new Map());
    const cause = `its rows on lines ${part.line} and ${other.line} may both be meant for ${trial.subset} satellites`;
    throw new MethodError(id, cause, 'Fill in systems, mask_deg and subset alike in all its rows', { file });
  };
  return { ...of(new Map()), at };
}

/** A table may list subsets for several sizes and skies. This gives the methods with those of one. */
export function methodsAt(methods: readonly Method[], trial: SweepCase): Method[] {
  return methods.map((method) => method.at?.(trial) ?? method);
}

/** The user's methods: objects among `methods`, then modules, programs and tables. Only code that is named is loaded. */
export async function loadOwnMethods(settings: Settings): Promise<Method[]> {
  const { methods = [], methodFiles, methodCommands, methodTimeoutS, selections } = settings;
  const own: Method[] = [];
  const taken = (): string[] => own.map(({ id }) => id);
  for (const method of methods) if (typeof method !== 'string') own.push(ownMethod(method, taken()));
  for (const file of new Map(methodFiles.map((path) => [resolve(path), path])).values()) {
    for (const method of await importMethods(file)) {
      try {
        own.push(ownMethod(method, taken()));
      } catch (error) {
        throw error instanceof MethodError
          ? new MethodError(error.method, error.reason, error.remedy, { file })
          : error;
      }
    }
  }
  for (const given of methodCommands) {
    const { commandMethod } = await import('./programs/command-method.js');
    own.push(commandMethod(given, methodTimeoutS, taken()));
  }
  for (const source of selections) {
    const { readSelections } = await import('../../parsers/tables/selections.js');
    for (const listed of await readSelections(source)) own.push(listedMethod(listed, taken()));
  }
  return own;
}
