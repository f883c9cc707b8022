// How the table of methods reaches `best-araim` without loading it. A problem holds an `Integrity`, which so cannot
// speak of problems itself.

import type { Choose, Method } from '../core/method.js';
import type { Problem } from '../core/problem.js';
import type { Integrity } from './levels.js';

export interface ChoosingIntegrity extends Integrity {
  /**
   * Begins a run of `best-araim`. Its subset is never worse than a rival's, and where no subset has a level it is that
   * of the rival whose role is the optimum.
   */
  chooser(problem: Problem, rivals: readonly Method[]): Choose;
}

export function canChoose(integrity: Integrity | undefined): integrity is ChoosingIntegrity {
  return integrity !== undefined && 'chooser' in integrity;
}
