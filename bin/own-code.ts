// A user's module runs in the command's own process, where it can hang, exit, print or fail behind the run's back.
// A user's program runs apart, but the command waits for it in the same way.

import { Console } from 'node:console';
import { subscribe } from 'node:diagnostics_channel';
import { createContext, Script } from 'node:vm';
import { describeThrown, shown } from '../algorithms/method-error.js';
import { InputError } from '../parsers/errors.js';
import type { Options } from '../src/options/options.js';
import type { RunControl } from '../src/run/control.js';
import { SLOW_ANSWER_CHANNEL, type SlowAnswer } from '../src/run/programs/program.js';
import { EXIT, Interrupted } from './exit.js';
import { SignalWatch } from './signal-watch.js';
import { printError } from './terminal.js';

/** Time for a module's last writes, before its timers and sockets stop holding the process. */
const LINGER_MS = 1000;

/** Sends what is written to standard output to standard error, until the function that it returns is called. */
function divertOutput(): () => void {
  const { write } = process.stdout;
  process.stdout.write = process.stderr.write.bind(process.stderr);
  return () => Object.assign(process.stdout, { write });
}

/**
 * A signal handler waits for the code that is running. Node can break off a script, and all that it has called.
 * The command prints nothing before the epochs are done, so all that is printed up to then is a module's.
 */
function breakable(watch: SignalWatch): RunControl['runSlice'] {
  const script = new Script('work()');
  const context = createContext({});
  const restoreOutput = divertOutput();
  return (work) => {
    context.work = work;
    divertOutput();
    watch.setBreakable(true);
    try {
      return script.runInContext(context, { breakOnSigint: true, displayErrors: false });
    } catch (error) {
      throw Object(error).code === 'ERR_SCRIPT_EXECUTION_INTERRUPTED' ? new Interrupted(watch.signal) : error;
    } finally {
      watch.setBreakable(false);
      restoreOutput();
    }
  };
}

function reportEarlyExit(): void {
  printError(
    "error: a method's module ended the run, which has no result. It must not call process.exit, or wait for what never comes.",
  );
  process.exitCode = EXIT.badInput;
}

/** A program that does not flush its answer looks like one that is slow to start, so say once what is going on. */
function reportFirstSlowAnswer(): void {
  let isReported = false;
  subscribe(SLOW_ANSWER_CHANNEL, (message) => {
    const { command, limitMs } = message as SlowAnswer;
    const notice = `Waiting up to ${limitMs / 1000} s for ${shown(command)}. Does it flush each answer?`;
    if (!isReported) printError(`\r${notice}`);
    isReported = true;
  });
}

/** Returns a signal that also aborts when a module leaves a failure uncaught. */
function containModules(files: readonly string[], signal: AbortSignal): AbortSignal {
  const controller = new AbortController();
  signal.addEventListener('abort', () => controller.abort(signal.reason));
  // These stay on: once the work has ended, nothing that a module does changes the result.
  process.on('uncaughtException', (thrown) => {
    const cause = `a timer or promise that was left running failed (${describeThrown(thrown)})`;
    controller.abort(new InputError(cause, 'Have select finish all that it starts', { file: files.join(', ') }));
  });
  Object.assign(console, new Console(process.stderr));
  process.once('exit', reportEarlyExit);
  return controller.signal;
}

/** Runs work that calls the modules and programs that the options name. */
export async function withOwnCode(
  { methodFiles, methodCommands }: Pick<Options, 'methodFiles' | 'methodCommands'>,
  signal: AbortSignal,
  work: (control: RunControl & { readonly signal: AbortSignal }) => Promise<void>,
): Promise<void> {
  const files = [methodFiles ?? []].flat();
  if (files.length + [methodCommands ?? []].flat().length === 0) return work({ signal });
  const watch = new SignalWatch();
  await watch.start();
  signal.throwIfAborted();
  signal.addEventListener('abort', () => watch.stop());
  if (process.stderr.isTTY) reportFirstSlowAnswer();
  try {
    await work({ signal: files.length > 0 ? containModules(files, signal) : signal, runSlice: breakable(watch) });
  } finally {
    await watch.stop();
    process.off('exit', reportEarlyExit);
    if (files.length > 0) setTimeout(() => process.stdout.write('', () => process.exit()), LINGER_MS).unref();
  }
}
