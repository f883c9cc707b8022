import { shown } from './method-error.js';

/** An option, or a field of a satellite, has a value that cannot be used. */
export class ArgumentError extends RangeError {
  constructor(
    /** As the caller writes it: `subset`, `satellites[3].elevationDeg`. */
    readonly option: string,
    readonly value: unknown,
    readonly expected: string,
    message: string = `${option} must be ${expected}, not ${shown(value)}`,
  ) {
    super(message);
  }
}

/** The same facts, for a value of the wrong type. */
export class ArgumentTypeError extends TypeError {
  constructor(
    readonly option: string,
    readonly value: unknown,
    readonly expected: string,
    message: string = `${option} must be ${expected}, not ${shown(value)}`,
  ) {
    super(message);
  }
}

/** Refuses an option that is not known, as it would otherwise be ignored without a word. */
export function checkKeys(options: unknown, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new ArgumentTypeError('options', options, 'an object');
  }
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined || known.includes(key)) continue;
    const expected = `one of ${known.join(', ')}`;
    throw new ArgumentError(key, value, expected, `${shown(key)} is not an option: use ${expected}`);
  }
}
