import { shown } from './method-error.js';

/** An option or a field of a satellite has a value that cannot be used. */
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
