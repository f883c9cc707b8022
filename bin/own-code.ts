// A user's module runs in the command's own process, where it can hang, exit or fail behind the run's back.

import { createContext, Script } from 'node:vm';
import { describeThrown } from '../algorithms/method-error.js';
import { InputError } from '../parsers/errors.js';
import type { RunControl } from '../src/run/control.js';
import { EXIT, Interrupted } from './exit.js';
import { printError } from './terminal.js';

/** Time for a module's last writes, before its timers and sockets stop holding the process. */
const LINGER_MS = 1000;

/** A signal handler waits for the code that is running. Node can break off a script, and all that it has called. */
function breakable(): RunControl['runSlice'] {
  const script = new Script('work()');
  const context = createContext({});
  return (work) => {
    context.work = work;
    try {
      return script.runInContext(context, { breakOnSigint: true, displayErrors: false });
    } catch (error) {
      throw Object(error).code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED' ? new Interrupted('SIGINT') : error;
    }
  };
}

function reportEarlyExit(): void {
  printError(
    "error: a method's module ended the run, which has no result. It must not call process.exit, or wait for what never comes.",
  );
  process.exitCode = EXIT.badInput;
}

/** Runs work that calls the modules in `files`. A failure that they leave uncaught aborts it. */
export async function withOwnCode(
  files: readonly string[],
  signal: AbortSignal,
  work: (control: RunControl & { readonly signal: AbortSignal }) => Promise<void>,
): Promise<void> {
  if (files.length === 0) return work({ signal });
  const controller = new AbortController();
  signal.addEventListener('abort', () => controller.abort(signal.reason));
  // It stays on: once the work has ended, nothing that a module does changes the result.
  process.on('uncaughtException', (thrown) => {
    const cause = `a timer or promise that was left running failed (${describeThrown(thrown)})`;
    controller.abort(new InputError(cause, 'Have select finish all that it starts', { file: files.join(', ') }));
  });
  process.once('exit', reportEarlyExit);
  try {
    await work({ signal: controller.signal, runSlice: breakable() });
  } finally {
    process.off('exit', reportEarlyExit);
    setTimeout(() => process.stdout.write('', () => process.exit()), LINGER_MS).unref();
  }
}
