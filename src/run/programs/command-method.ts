// A user's program as a method: it reads a line of JSON an epoch, and answers each with a line.

import type { Choose, Method, SweepCase } from '../../../algorithms/core/method.js';
import type { Problem } from '../../../algorithms/core/problem.js';
import { MethodError, plainText, shown } from '../../../algorithms/method-error.js';
import { satellitesOf, takeNames } from '../../../algorithms/methods/own.js';
import { ownIdentity } from '../../../algorithms/methods/own-identity.js';
import type { MethodCommand } from '../../options/rows/selection.js';
import { END_GRACE_MS, Program } from './program.js';
import type { ProgramEnd } from './relay.js';

type Fault = readonly [reason: string, remedy: string];

/** The first answer may take this many times the limit, as the program has to start. */
const START_ALLOWANCE = 2;
const SHOWN_STDERR = 500;
/** The shell's codes for a command that cannot be run, and for one that is not found. */
const UNRUNNABLE_CODES: readonly unknown[] = [126, 127];

const ONE_LINE =
  'Answer each line with one line of JSON, such as ["G05","G07"] or null, and write all else to standard error';

/** To nine decimals, as most parsers of JSON are slow on numbers of more than 15 digits. */
const shortened = (value: number): number => Math.round(value * 1e9) / 1e9;

function faultOfEnd({ fault, code, signal, stdout, stderr }: ProgramEnd, command: string): Fault {
  if (fault === 'unasked') return [`it wrote ${shown(stdout.trim())} after its answer to the line before`, ONE_LINE];
  if (fault === 'endless') return ['its answer is longer than any list of names', ONE_LINE];
  if (fault === 'unstarted' || (UNRUNNABLE_CODES.includes(code) && stderr !== '')) {
    return [`its command ${shown(command)} cannot be run`, 'Give one that works in a shell in the same folder'];
  }
  const how = signal ? `was ended by ${signal}` : code === null ? 'closed its output' : `ended with exit code ${code}`;
  return [`its program ${how} before it answered`, 'Have it read and answer line after line until its input ends'];
}

/** A program that holds its output back lets go of it when its input is closed. */
function faultOfSilence({ stdout }: ProgramEnd, limitMs: number): Fault {
  const reason = `it gave no answer in ${limitMs / 1000} s`;
  const flush = 'End each answer with a newline and flush it, as print(line, flush=True) does in Python';
  if (stdout === '') return [reason, `${flush}. If it needs longer, raise --method-timeout`];
  return [`${reason}, and ${shown(stdout.trim())} came out only when its input was closed, or lacks a newline`, flush];
}

function stderrText({ stderr }: ProgramEnd): string {
  const text = plainText(stderr.trim().replace(/\s*\n\s*/g, ' | '), Number.POSITIVE_INFINITY).replace(/\.$/, '');
  if (text === '') return '. It wrote nothing to standard error';
  return `. Its standard error ends: ${text.length > SHOWN_STDERR ? `…${text.slice(-SHOWN_STDERR)}` : text}`;
}

/** One program, which serves all the sizes and skies of a run. It starts at the first question. */
class CommandRun {
  private program: Program | undefined;

  constructor(
    private readonly given: MethodCommand,
    private readonly limitMs: number,
  ) {}

  start(problem: Problem, trial: SweepCase | undefined): Choose {
    const { systems, maskDeg } = (problem.settings.isBudget && trial) || {};
    let previous: unknown = [];
    let startUpMs: number | undefined;
    let [laterMs, laterCount] = [0, 0];

    return (selection) => {
      const { sky } = problem.geometry;
      const time = sky.time();
      const isFirst = this.program === undefined;
      const beganMs = performance.now();
      const satellites = satellitesOf(sky, shortened);
      const names = this.ask(
        JSON.stringify({ time, subset: problem.size, previous, systems, maskDeg, satellites }),
        time,
      );
      const fault = takeNames(names, problem, selection);
      if (fault !== undefined) {
        const remedy = `Answer with a list of up to ${problem.size} different names from the satellites given, or null`;
        this.fail([`it answered ${fault}`, remedy], time);
      }
      previous = names ?? [];
      // Starting the program is no part of choosing, so the first epoch is charged the mean of the others.
      if (isFirst) startUpMs = performance.now() - beganMs;
      else [laterMs, laterCount] = [laterMs + performance.now() - beganMs, laterCount + 1];
      if (startUpMs !== undefined) selection.correctionMs = laterMs / laterCount - startUpMs;
    };
  }

  close(): void {
    this.program?.stop();
    this.program = undefined;
  }

  private ask(question: string, time: string): unknown {
    const limitMs = this.limitMs * (this.program === undefined ? START_ALLOWANCE : 1);
    this.program ??= new Program(this.given);
    const reply = this.program.ask(question, limitMs);
    if (reply === undefined) this.fail(faultOfSilence(this.program.stop(END_GRACE_MS), limitMs), time);
    if (typeof reply !== 'string') this.fail(faultOfEnd(reply, this.given.command), time);
    try {
      return JSON.parse(reply.trim());
    } catch {
      return this.fail([`it answered ${shown(reply.trim())}, which is not JSON`, ONE_LINE], time);
    }
  }

  private fail([reason, remedy]: Fault, time: string): never {
    const stderr = this.program ? stderrText(this.program.stop(0)) : '';
    throw new MethodError(this.given.id, reason + stderr, remedy, { time });
  }
}

/** `taken` are the ids of the run's other methods. The method must be closed. */
export function commandMethod(given: MethodCommand, limitS: number, taken: Iterable<string>): Method {
  const run = new CommandRun(given, 1000 * limitS);
  const identity = ownIdentity({ id: given.id, description: "A user's program" }, taken);
  const at = (trial?: SweepCase): Method => ({
    ...identity,
    start: (problem) => run.start(problem, trial),
    at,
    close: () => run.close(),
  });
  return at();
}
