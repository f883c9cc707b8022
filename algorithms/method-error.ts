/** Where a user's method went wrong, as far as is known. */
export interface MethodFacts {
  readonly time?: string;
  readonly file?: string;
  readonly line?: number;
  /** What the method threw. */
  readonly cause?: unknown;
}

/** A user's method, or a table of selections, cannot be run. */
export class MethodError extends Error {
  override readonly name: string = 'MethodError';
  /** The method's id. */
  readonly method: string;
  /** The epoch, unless the method was refused before it ran. */
  readonly time: string | undefined;
  /** The table's row, for a table of selections. */
  readonly file: string | undefined;
  readonly line: number | undefined;
  /** What is wrong, and what to do about it. */
  readonly reason: string;
  readonly remedy: string;

  constructor(method: string, reason: string, remedy: string, { time, file, line, cause }: MethodFacts = {}) {
    const place = file === undefined ? '' : `${file}${line === undefined ? '' : `:${line}`}: `;
    const subject = method === '' ? 'method' : `method ${shown(method)}`;
    const message = `${place}${subject}${time ? ` at ${time}` : ''}: ${reason}. ${remedy}.`;
    super(message, cause === undefined ? undefined : { cause });
    this.method = method;
    this.time = time;
    this.file = file;
    this.line = line;
    this.reason = reason;
    this.remedy = remedy;
  }
}

/** A user's text on one line of limited length, with nothing that a terminal would act on. */
export function plainText(text: string, longest: number): string {
  const plain = text.replace(/[\p{Cc}\p{Cf}\s]+/gu, ' ');
  return plain.length > longest ? `${plain.slice(0, longest)}…` : plain;
}

/** A user's value, as a message quotes it. */
export function shown(value: unknown): string {
  if (typeof value === 'string') return `'${plainText(value, 60)}'`;
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return plainText(String(value), 60);
  return Array.isArray(value) ? 'an array' : 'an object';
}

/** What a user's code threw, which may be anything. */
export function describeThrown(thrown: unknown): string {
  const { name, message } = Object(thrown) as Partial<Error>;
  if (typeof message !== 'string') return shown(thrown);
  return plainText(`${typeof name === 'string' ? name : 'Error'}: ${message}`, 300).replace(/[. ]+$/, '');
}
