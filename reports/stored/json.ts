// Line ends and a byte-order mark of a stored file may have been changed by git or an editor.
import { readFileSync } from 'node:fs';
import { InputError } from '../../parsers/errors.js';
import { readFailure } from '../../parsers/io/source.js';
import { FORMAT_VERSION } from '../../src/results/summary.js';

export const AGAIN = 'Restore the file, or run the analysis again';

export function readStoredText(path: string): string {
  try {
    return readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
  } catch (error) {
    throw readFailure(error, path);
  }
}

/** Stored in a format that this release does not know. */
export class NewerFormatError extends InputError {}

function parsed(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    if (/^[\s\0]*(\{|$)/.test(text)) throw new InputError('this is not JSON, or it is cut short', AGAIN, { file });
    const what = /^\w+,\w+/.test(text) ? 'a CSV table, and not a summary.json' : 'not JSON';
    throw new InputError(`this is ${what}`, "Give the run's output folder, or the summary.json in it", { file });
  }
}

/** Reads one of the tool's JSON files, and refuses one from a later format. */
export function readVersioned(path: string): Record<string, unknown> {
  const value: Record<string, unknown> = Object(parsed(readStoredText(path), path));
  if (!Number.isInteger(value.formatVersion) || Number(value.formatVersion) < 1) {
    throw new InputError('it has no formatVersion, so gnss-select did not write it', 'Check the path', { file: path });
  }
  if (Number(value.formatVersion) > FORMAT_VERSION) {
    const cause = `its formatVersion is ${value.formatVersion}, newer than this release's ${FORMAT_VERSION}`;
    throw new NewerFormatError(cause, 'Upgrade gnss-select', { file: path });
  }
  return value;
}
