// Downloads the files of the public study, and checks each against its SHA-256 in recipe.json.
//   node studies/public/fetch.mjs [--mirror URL] [FOLDER]
// FOLDER holds recipe.json and sources.json, and is this script's own by default. Files that are there and right are
// kept, so an interrupted download can be run again. It is plain JavaScript, to run with nothing installed.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const GITHUB = 'https://raw.githubusercontent.com';
const PATIENCE_MS = 300_000;

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

async function download(url, path, hash) {
  const response = await fetch(url, { signal: AbortSignal.timeout(PATIENCE_MS) });
  if (!response.ok) throw new Error(`the server answers ${response.status}`);
  const bytes = Buffer.from(await response.arrayBuffer());
  if (sha256(bytes) !== hash) throw new Error(`its SHA-256 is ${sha256(bytes)}, and the recipe's is ${hash}`);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.part`, bytes);
  renameSync(`${path}.part`, path);
}

async function main() {
  const { values, positionals } = parseArgs({ options: { mirror: { type: 'string' } }, allowPositionals: true });
  const [folder = dirname(fileURLToPath(import.meta.url))] = positionals;
  const [recipe, sources] = ['recipe.json', 'sources.json'].map((name) =>
    JSON.parse(readFileSync(join(folder, name), 'utf8')),
  );
  let failures = 0;
  for (const [name, hash] of Object.entries(recipe.sha256)) {
    const path = join(folder, name);
    if (existsSync(path) && sha256(readFileSync(path)) === hash) continue;
    const url = `${(values.mirror ?? GITHUB).replace(/\/$/, '')}/${sources[name]}`;
    try {
      await download(url, path, hash);
      process.stdout.write(`fetched ${name}\n`);
    } catch (error) {
      failures++;
      process.stderr.write(`error: ${url}: ${error.cause?.message || error.message}.\n`);
    }
  }
  if (failures > 0) {
    throw new Error(
      `${failures} of the files are missing. Run this again, give --mirror URL, or put them under ${join(folder, 'data')} by hand`,
    );
  }
  process.stdout.write(`All ${Object.keys(recipe.sha256).length} files are there, and have the recipe's hashes.\n`);
}

main().catch((error) => {
  process.stderr.write(`error: ${error.message}.\n`);
  process.exitCode = 1;
});
