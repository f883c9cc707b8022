import { listSatellites, SATELLITE_ID_COUNT } from '../../../parsers/gnss/satellites.js';
import { formatGpsTime } from '../../../parsers/gnss/time.js';
import type { Warnings } from '../../../parsers/warnings.js';
import type { EpochRanges } from '../../ranges/epoch-ranges.js';
import type { MillisecondAmbiguity } from '../../ranges/millisecond-ambiguity.js';

/** The epochs and satellites at which one thing happened. */
class Occurrences {
  private epochs: number = 0;
  private firstS: number = Number.NaN;
  private lastS: number = Number.NaN;
  private readonly satellites: Set<number> = new Set();

  add(satellite: number, gpsSeconds: number): void {
    if (gpsSeconds !== this.lastS && this.epochs++ === 0) this.firstS = gpsSeconds;
    this.lastS = gpsSeconds;
    this.satellites.add(satellite);
  }

  describe(): string | undefined {
    if (this.epochs === 0) return undefined;
    const when = this.epochs === 1 ? 'at' : `at ${this.epochs} epochs from`;
    return `${listSatellites([...this.satellites].sort((a, b) => a - b))}, ${when} ${formatGpsTime(this.firstS)}`;
  }
}

/** Far beyond what the atmosphere leaves in a range. */
const BIAS_M = 50;
const BLUNDER_M = 1000;
const FEWEST_RESIDUALS = 10;

/** What one pass over the epochs met among the usable satellites' ranges. */
export class RangeAudit {
  readonly slips: Occurrences = new Occurrences();
  /** At each epoch with a residual of over a kilometre, the satellite that misses most. */
  readonly blunders: Occurrences = new Occurrences();
  private readonly residuals: Uint32Array = new Uint32Array(SATELLITE_ID_COUNT);
  private readonly largeResiduals: Uint32Array = new Uint32Array(SATELLITE_ID_COUNT);

  add({ solver, usable, ranges }: EpochRanges, ambiguities: readonly MillisecondAmbiguity[]): void {
    for (const { slot } of ambiguities) this.slips.add(slot, ranges.gpsSeconds);
    if (!solver.solve(usable)) return;
    const slots = [...usable.slots.subarray(0, usable.count)];
    const missM = (slot: number): number => Math.abs(solver.postfitM(slot));
    const worst = slots.reduce((a, b) => (missM(b) > missM(a) ? b : a));
    if (missM(worst) > BLUNDER_M) this.blunders.add(worst, ranges.gpsSeconds);
    else {
      for (const slot of slots) {
        this.residuals[slot]++;
        if (missM(slot) > BIAS_M) this.largeResiduals[slot]++;
      }
    }
  }

  close(warnings: Warnings): void {
    const biased = [...this.residuals.keys()].filter(
      (id) => this.largeResiduals[id] >= FEWEST_RESIDUALS && 2 * this.largeResiduals[id] > this.residuals[id],
    );
    // Where most satellites miss, the truth or the times are at fault.
    if (biased.length > 0 && 2 * biased.length < this.residuals.filter((count) => count >= FEWEST_RESIDUALS).length) {
      const advice = 'Reflections, or a wrong clock in the navigation file, do that; --exclude leaves a satellite out.';
      const message = `The pseudoranges of ${listSatellites(biased)} mostly miss by over ${BIAS_M} m, which raises the errors of the methods that choose them. ${advice}`;
      warnings.note('range-biases', message);
    }
    const [slips, blunders] = [this.slips.describe(), this.blunders.describe()];
    if (slips) {
      warnings.note(
        'range-slips',
        `Pseudoranges that were whole milliseconds from the others are put right (${slips}).`,
      );
    }
    if (blunders) {
      const advice = 'Fixes reject no outlier, so these rule the RMS error: compare the medians, or use --exclude.';
      warnings.note('range-blunders', `Pseudoranges miss by over a kilometre (${blunders}). ${advice}`);
    }
  }
}
