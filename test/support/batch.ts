import { batch } from '../../reports/main.js';
import { writeFiles } from './command.js';

/** A batch in this thread. */
export const batchHere = (paths, out, options = {}) => batch(paths, out, { jobs: 1, ...options });

/** Holds up a thread that has sent its process a signal. */
export const SLEEP = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5000)';

/** Node's arguments that run `code`, in any thread, before a call of `node:fs` on a path like `sign`. */
export function onCall(path, call, sign, code) {
  const script = `const fs = require('node:fs'), real = fs.${call};
    fs.${call} = (file, ...rest) => { if (${sign}.test(file)) { ${code} } return real(file, ...rest); };`;
  writeFiles(path(), { 'hook.cjs': script });
  return ['--require', path('hook.cjs')];
}
