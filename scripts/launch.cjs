#!/usr/bin/env node
// Starts the bundled command from the bytecode that the build saved, which spares it most of its compiling.
const { readFileSync, statSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

/**
 * Bytecode points into the heap that its Node was built with. V8 checks only its own version, which many releases and
 * builds of Node share, and then crashes. So the cache is named after the very executable that saved it.
 */
function cachePath() {
  const { size, mtimeMs } = statSync(process.execPath);
  return join(__dirname, `command.${process.version}-${process.platform}-${process.arch}-${size}-${mtimeMs}.cache`);
}

function readCache() {
  try {
    return readFileSync(cachePath());
  } catch {
    return undefined;
  }
}

// Node 20 has no middle compiler, and spends a third of a station day's processor time on optimising. Less inlining
// saves a tenth, and costs long runs nothing that can be measured.
if (process.versions.node.startsWith('20.'))
  require('node:v8').setFlagsFromString('--max-inlined-bytecode-size-cumulative=300');

const filename = join(__dirname, 'command.cjs');
const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData: readCache() });
// After a run, the bytecode includes the functions that were compiled on first use.
if (process.env.GNSS_SELECT_SAVE_BYTECODE)
  process.on('exit', () => writeFileSync(cachePath(), script.createCachedData()));
script.runInThisContext()(require, __filename, (specifier) => import(specifier));
