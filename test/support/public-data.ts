import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

const root = process.env.GNSS_SELECT_DATA ?? '';

/** Suites on the public data are reported as skipped without it. */
export const hasPublicData = root !== '';

export const dataPath = (...parts) => join(root, 'data', ...parts);

export function readText(path) {
  const bytes = readFileSync(path);
  return (path.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString('utf8');
}

/** Rows of a CSV text as objects. A cell may be quoted, but may not span lines. */
export function parseCsv(text) {
  const cells = (line) =>
    [...`${line},`.matchAll(/"((?:[^"]|"")*)",|([^,]*),/g)].map((cell) => cell[1]?.replaceAll('""', '"') ?? cell[2]);
  const [names, ...rows] = text.trimEnd().split(/\r?\n/).map(cells);
  return rows.map((row) => Object.fromEntries(names.map((name, i) => [name, row[i]])));
}

export const readCsv = (path) => parseCsv(readText(path));

export const expectedRows = (name) => readCsv(join(root, 'expected', name));
