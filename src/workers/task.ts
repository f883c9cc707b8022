// What a pool and its threads say to each other.

import { MethodError } from '../../algorithms/method-error.js';
import { InputError } from '../../parsers/errors.js';
import { OptionError } from '../options/error.js';

export interface TaskContext {
  /** Given only in the caller's own thread. A worker is simply stopped. */
  readonly signal?: AbortSignal;
  /** What a thread keeps from one task to the next, for as long as the pool is open. */
  readonly kept: Map<string, unknown>;
}

/** Work that a pool can run. Its input and output are plain data, and `reports/batch/worker.ts` must list it. */
export interface Task<Input, Output> {
  readonly name: string;
  readonly run: (input: Input, context: TaskContext) => Output | Promise<Output>;
}

export interface TaskRequest {
  readonly name: string;
  readonly input: unknown;
}

/** An error loses its class and its own fields when it crosses threads. */
export interface PackedError {
  readonly kind: number;
  readonly fields: object;
}

export type TaskReply = { readonly output: unknown } | { readonly error: PackedError };

const USER_ERRORS = [InputError, OptionError, MethodError] as const;

/** Whether the user can mend what the error says. Any other is a fault of this program. */
export function isUserError(error: unknown): error is Error {
  return USER_ERRORS.some((kind) => error instanceof kind);
}

export function packError(thrown: unknown): PackedError {
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  const plain = Object.entries(error).filter(([, value]) => Object(value) !== value && typeof value !== 'symbol');
  return {
    kind: USER_ERRORS.findIndex((kind) => error instanceof kind),
    fields: { ...Object.fromEntries(plain), name: error.name, message: error.message, stack: error.stack },
  };
}

export function unpackError({ kind, fields }: PackedError): Error {
  return Object.assign(Object.setPrototypeOf(new Error(), (USER_ERRORS[kind] ?? Error).prototype), fields);
}
