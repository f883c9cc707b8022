import { InputError } from '../../parsers/errors.js';
import type { Warning } from '../../parsers/warnings.js';
import type { Settings } from '../options/options.js';

export class StrictError extends InputError {
  /** Those that failed the run. */
  readonly warnings: readonly Warning[];

  constructor(warnings: readonly Warning[]) {
    const codes = warnings.map(({ code }) => code);
    super(
      `--strict makes warnings fail the run: ${codes.join(', ')}`,
      `Mend the input, or accept them with --allow ${codes.join(',')}`,
    );
    this.warnings = warnings;
  }
}

export function enforceStrict({ strict, allow }: Settings, warnings: readonly Warning[]): void {
  const failing = warnings.filter(({ code }) => !allow.includes(code));
  if (strict && failing.length > 0) throw new StrictError(failing);
}
