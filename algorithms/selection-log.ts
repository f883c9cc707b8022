import { OUTCOMES, type Selection, type SelectionDraft } from './core/selection.js';

const FIGURES = ['gdop', 'pdop', 'hdop', 'vdop', 'tdop', 'dop', 'weightedGdop', 'nodes'] as const;
const LEVELS = ['vplM', 'hplM', 'emtM', 'accuracyM'] as const;
/** With the outcome, the proof, the time and the count. */
const FIXED_LENGTH = FIGURES.length + LEVELS.length + 4;

/** Selections as one list of numbers, so that a thread can hand them to another. They are read in the order written. */
export class SelectionLog {
  private length = 0;
  private position = 0;

  /** To read, give it what another log's `take` returned. */
  constructor(private values: Float64Array = new Float64Array(0)) {}

  /** `spentMs` is the time that this one epoch took. */
  write(selection: Selection, spentMs: number): void {
    const { count, indices, levels } = selection;
    const needed = this.length + FIXED_LENGTH + count;
    if (needed > this.values.length) {
      const longer = new Float64Array(2 * needed);
      longer.set(this.values);
      this.values = longer;
    }
    const { values } = this;
    values[this.length++] = OUTCOMES.indexOf(selection.outcome);
    values[this.length++] = Number(selection.proven);
    values[this.length++] = spentMs;
    values[this.length++] = count;
    for (const name of FIGURES) values[this.length++] = selection[name];
    for (const name of LEVELS) values[this.length++] = levels[name];
    for (let k = 0; k < count; k++) values[this.length++] = indices[k];
  }

  /** All that was written, in a buffer of its own that may be transferred. The log is then empty. */
  take(): Float64Array<ArrayBuffer> {
    const written = this.values.slice(0, this.length);
    this.length = 0;
    return written;
  }

  read(selection: SelectionDraft): void {
    const { values } = this;
    if (this.position >= values.length) throw new RangeError('the log has no further selection');
    selection.clear();
    selection.outcome = OUTCOMES[values[this.position++]];
    selection.proven = values[this.position++] === 1;
    selection.elapsedMs += values[this.position++];
    selection.count = values[this.position++] | 0;
    for (const name of FIGURES) selection[name] = values[this.position++];
    for (const name of LEVELS) selection.levels[name] = values[this.position++];
    selection.reserve(selection.count);
    for (let k = 0; k < selection.count; k++) selection.indices[k] = values[this.position++];
  }
}
