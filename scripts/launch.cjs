#!/usr/bin/env node
// Starts the bundled command from the bytecode that the build saved, which spares it most of its compiling.
// V8 refuses bytecode of another version of Node, and then compiles the source as usual.
const { readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const filename = join(__dirname, 'command.cjs');
const cachePath = join(__dirname, 'command.cache');

function readCache() {
  try {
    return readFileSync(cachePath);
  } catch {
    return undefined;
  }
}

const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: readCache() });
// After a run, the bytecode includes the functions that were compiled on first use.
if (process.env.GNSS_SELECT_SAVE_BYTECODE)
  process.on('exit', () => writeFileSync(cachePath, script.createCachedData()));
script.runInThisContext()(require, __filename, (specifier) => import(specifier));
