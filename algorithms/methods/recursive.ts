import type { Choice, Chooser, Workspace } from '../core/method.js';
import { NormalMatrix } from '../core/normal-matrix.js';
import type { Problem } from '../core/problem.js';
import { MAX_SATELLITES } from '../core/sky.js';
import { Subset, TIE_TOLERANCE } from '../core/subset.js';
import { ROW, Roster } from './roster.js';

/** cos² θ is 0 at the zenith, where a satellite may yet be the only one that separates height from clock. */
const LEAST_WEIGHT = 1e-8;

/** Eq. 6–11: drops the satellite whose loss leaves the least weighted trace until N remain. */
export class Recursive implements Chooser {
  private readonly problem: Problem;
  private readonly roster: Roster;
  private readonly matrix: NormalMatrix;
  private readonly weights = new Float64Array(MAX_SATELLITES);
  /** The result is kept, because the exact search asks for it too. */
  private readonly result = new Subset();
  private resultRevision = -1;

  constructor({ problem }: Workspace) {
    this.problem = problem;
    this.roster = new Roster(problem);
    this.matrix = new NormalMatrix(problem);
  }

  choose(choice: Choice, weights: Float64Array): void {
    const { count, revision } = this.problem;
    if (this.resultRevision === revision) {
      choice.copy(this.result);
      return;
    }
    for (let i = 0; i < count; i++) this.weights[i] = Math.max(weights[i], LEAST_WEIGHT);
    this.roster.fill(this.weights);
    this.rebuild(choice);
    while (this.roster.count > this.problem.subset) this.dropOne(choice);
    this.roster.listInto(choice);
    this.result.copy(choice);
    this.resultRevision = revision;
  }

  private rebuild(scratch: Subset): void {
    this.roster.listInto(scratch);
    this.matrix.build(scratch.indices, scratch.count, this.weights);
  }

  private dropOne(scratch: Subset): void {
    const { roster, matrix } = this;
    matrix.invert();
    const lone = this.problem.clockCount > 1 ? this.costliestLoneRow() : -1;
    const row = lone >= 0 ? lone : this.leastMissedRow();
    const satellite = roster.satelliteAt(row);
    roster.drop(row);
    // Subtracting would leave rounding error in place of the zero weight that removes a clock's column.
    if (lone >= 0) this.rebuild(scratch);
    else matrix.add(satellite, -this.weights[satellite]);
  }

  /** A satellite alone on its clock tells nothing of the position, so dropping it lowers the trace. -1 if none is. */
  private costliestLoneRow(): number {
    const { roster, matrix } = this;
    const margin = TIE_TOLERANCE * matrix.trace;
    let greatest = Number.NEGATIVE_INFINITY;
    let found = -1;
    for (let clock = 0; clock < this.problem.clockCount; clock++) {
      if (roster.sizes[clock] !== 1) continue;
      const row = roster.startOf(clock);
      const fall = matrix.clockVariance(clock);
      if (fall < greatest - margin) continue;
      if (fall > greatest + margin || roster.satelliteAt(row) < roster.satelliteAt(found)) {
        greatest = fall;
        found = row;
      }
    }
    return found;
  }

  /** A drop raises the trace by w|Bh|² / (1 − w·hᵀBh) (Sherman–Morrison), so by at least w|Bh|². */
  private leastMissedRow(): number {
    const { roster, matrix } = this;
    const { rows } = roster;
    const margin = TIE_TOLERANCE * matrix.trace;
    let toMatch = Number.POSITIVE_INFINITY;
    let found = -1;
    for (let clock = 0; clock < this.problem.clockCount; clock++) {
      if (!roster.canSpare(clock)) continue;
      if (found < 0) found = roster.startOf(clock);
      const gain = matrix.gainOfClock(clock);
      for (let row = roster.endOf(clock) - ROW, start = roster.startOf(clock); row >= start; row -= ROW) {
        const e = rows[row];
        const n = rows[row + 1];
        const u = rows[row + 2];
        const weight = rows[row + 3];
        const leastRise = weight * gain.at(e, n, u);
        if (leastRise > toMatch) continue;
        const kept = 1 - weight * matrix.leverage(clock, e, n, u);
        if (!(kept > 0 && leastRise <= toMatch * kept)) continue;
        const rise = leastRise / kept;
        if (rise < toMatch - 2 * margin || roster.satelliteAt(row) < roster.satelliteAt(found)) {
          toMatch = rise + margin;
          found = row;
        }
      }
    }
    return found;
  }
}
