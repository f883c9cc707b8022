import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Method } from '../../algorithms/core/method.js';
import { MethodError, plainText } from '../../algorithms/method-error.js';
import { ownMethod, tableMethod } from '../../algorithms/methods/own.js';
import { InputError } from '../../parsers/errors.js';
import { sourceSize } from '../../parsers/io/source.js';
import type { Settings } from '../options/options.js';

let loads = 0;

/** Each job gets a module afresh, so that an edit is seen and no state is carried from one day to the next. */
async function importMethods(path: string): Promise<unknown[]> {
  sourceSize(path);
  const url = `${pathToFileURL(resolve(path)).href}?load=${loads++}`;
  const module: { default?: unknown } = await import(url).catch((error: unknown) => {
    const cause = `the module cannot be loaded (${plainText(String(error).replaceAll(url, path), 300)})`;
    const remedy = path.endsWith('.mjs') ? 'Mend it' : 'Give a JavaScript ES module, with a name that ends in .mjs';
    throw new InputError(cause, `${remedy}; \`node --check ${path}\` shows the line of a syntax error`, { file: path });
  });
  const methods = [module.default ?? []].flat();
  if (methods.length > 0) return methods;
  throw new InputError('the module has no default export', 'Write `export default { id, select }`', { file: path });
}

/** The user's methods: objects among `methods`, then modules, then tables. Only code that is named is loaded. */
export async function loadOwnMethods({ methods = [], methodFiles, selections }: Settings): Promise<Method[]> {
  const own: Method[] = [];
  const taken = (): string[] => own.map(({ id }) => id);
  for (const method of methods) if (typeof method !== 'string') own.push(ownMethod(method, taken()));
  for (const file of methodFiles) {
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
  for (const source of selections) {
    const { readSelections } = await import('../../parsers/tables/selections.js');
    for (const listed of await readSelections(source)) own.push(tableMethod(listed.id, listed, taken()));
  }
  return own;
}
