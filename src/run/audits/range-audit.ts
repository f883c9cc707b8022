import { listSatellites, SATELLITE_ID_COUNT, SYSTEMS } from '../../../parsers/gnss/satellites.js';
import { formatGpsTime } from '../../../parsers/gnss/time.js';
import type { Warnings } from '../../../parsers/warnings.js';
import type { EpochRanges } from '../../ranges/epoch-ranges.js';
import { findFaultsUnderDoubt, findSystemFault } from '../../ranges/hidden-faults.js';
import { FAULT_M, findLoneFaults, type Verdict } from '../../ranges/lone-faults.js';
import type { MillisecondAmbiguity } from '../../ranges/millisecond-ambiguity.js';
import type { Slots } from '../../ranges/ranges.js';
import type { Solver } from '../../ranges/solver.js';
import { describeFaults, type FaultSpan, FaultSpans, isOfSystem, typicalSizeM } from './fault-spans.js';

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
const FEWEST_RESIDUALS = 10;
const BLUNDER_M = 1000;
/** A range that is expected to be so poor has too little weight to move a fix. */
const FAULT_SIGMAS = 3;
/** The least that such a fault shows in its own residual, unless the fix hangs on that range. */
const SUSPECT_M = 5;
const MOST_FAULTS = 4;
const EVEN_SIGMA_M = 3;
/** A reflection or a false lock seldom lasts so long under an open sky. */
const LASTING_S = 300;
/** An epoch scatters if its sound ranges miss by so much as an RMS, twice an open sky's worst; a run, if this share does. */
const SCATTER_M = 6;
const SCATTER_SHARE = 0.1;

/** What the usable ranges say of each other, epoch by epoch. The truth has no part in it, so it is never mistaken for a satellite. */
export class RangeAudit {
  private readonly ambiguities: Occurrences = new Occurrences();
  private readonly blunders: Occurrences = new Occurrences();
  private readonly faults: FaultSpans = new FaultSpans();
  private readonly residuals: Uint32Array = new Uint32Array(SATELLITE_ID_COUNT);
  private readonly largeResiduals: Uint32Array = new Uint32Array(SATELLITE_ID_COUNT);
  private epochs: number = 0;
  private scatteredEpochs: number = 0;
  private firstS: number = Number.NaN;
  private lastS: number = Number.NaN;

  add({ solver, usable, ranges }: EpochRanges, ambiguities: readonly MillisecondAmbiguity[]): void {
    const { gpsSeconds } = ranges;
    for (const { slot } of ambiguities) this.ambiguities.add(slot, gpsSeconds);
    if (!solver.solve(usable)) return;
    if (this.epochs++ === 0) this.firstS = gpsSeconds;
    this.lastS = gpsSeconds;
    let [worst, worstM] = [0, 0];
    for (let k = 0; k < usable.count; k++) {
      const missM = Math.abs(solver.postfitM(usable.slots[k]));
      if (missM > worstM) [worst, worstM] = [usable.slots[k], missM];
      this.residuals[usable.slots[k]]++;
    }
    if (worstM < SUSPECT_M) return;
    const verdict = this.exclude(solver, usable, worstM);
    if (!verdict) return;
    const { faults, sound } = verdict;
    if (faults.length === 0 && worstM > BLUNDER_M) this.blunders.add(worst, gpsSeconds);
    else this.addSound(solver, sound);
    for (const { slot, sizeM } of faults) {
      const counts = Math.abs(sizeM) > FAULT_M && sizeM * sizeM * ranges.weight[slot] > FAULT_SIGMAS ** 2;
      if (counts) this.faults.add(slot, this.epochs, gpsSeconds, sizeM);
      if (Math.abs(sizeM) > BLUNDER_M) this.blunders.add(slot, gpsSeconds);
      else if (Math.abs(sizeM) > BIAS_M) this.largeResiduals[slot]++;
    }
  }

  close(warnings: Warnings, isRobust: boolean): void {
    const ambiguities = this.ambiguities.describe();
    if (ambiguities) {
      warnings.note(
        'range-slips',
        `Pseudoranges that were whole milliseconds from the others are put right (${ambiguities}).`,
      );
    }
    const advice = isRobust
      ? '--robust weights them down.'
      : '--robust weights such ranges down, and --exclude leaves a satellite out.';
    const scatters = this.scatteredEpochs > SCATTER_SHARE * this.epochs;
    this.reportFaults(warnings, scatters, advice);
    // Wrong times make every range miss, through no fault of its satellite.
    if (warnings.list().some(({ code }) => code === 'time-tags-shifted')) return;
    this.noteBiases(warnings, advice);
    const blunders = this.blunders.describe();
    if (blunders) {
      const effect = isRobust
        ? advice
        : `Fixes reject no outlier, so these rule the RMS error: compare the medians. ${advice}`;
      warnings.note('range-blunders', `Pseudoranges miss by over a kilometre (${blunders}). ${effect}`);
    }
    if (scatters && !isRobust && !warnings.notes().some(({ code }) => code === 'no-atmosphere')) {
      const share = Math.round((100 * this.scatteredEpochs) / this.epochs);
      warnings.note(
        'ranges-scatter',
        `At ${share}% of epochs the ranges contradict each other by over ${SCATTER_M} m, as reflected ones do: try --robust.`,
      );
    }
  }

  /** Further tries are spared where they would be needed at most epochs, as in a street. Undefined if a whole system is off. */
  private exclude(solver: Solver, usable: Slots, worstM: number): Verdict | undefined {
    const most = Math.min(MOST_FAULTS, solver.redundancy >> 1);
    const verdict = findLoneFaults(solver, usable, most);
    if (verdict.faults.length > 0 || worstM < FAULT_M / 2 || this.scatteredEpochs > SCATTER_SHARE * this.epochs + 1)
      return verdict;
    const fault = findSystemFault(solver, usable, SCATTER_M);
    if (!fault || Math.abs(fault.sizeM) < FAULT_M)
      return findFaultsUnderDoubt(solver, usable, most, () => EVEN_SIGMA_M);
    this.faults.add(SYSTEMS[fault.system], this.epochs, solver.ranges.gpsSeconds, fault.sizeM);
    return undefined;
  }

  /** The solver holds the fix of these ranges. */
  private addSound(solver: Solver, sound: Slots): void {
    let squaresM2 = 0;
    for (let k = 0; k < sound.count; k++) {
      const missM = solver.postfitM(sound.slots[k]);
      squaresM2 += missM * missM;
      if (Math.abs(missM) > BIAS_M) this.largeResiduals[sound.slots[k]]++;
    }
    if (solver.redundancy > 0 && squaresM2 > solver.redundancy * SCATTER_M ** 2) this.scatteredEpochs++;
  }

  /**
   * A lasting fault among ranges that otherwise agree is a warning. In a street such ranges are the rule, and a system
   * that is off for most of a run is the receiver's way.
   */
  private reportFaults(warnings: Warnings, scatters: boolean, advice: string): void {
    const { all } = this.faults;
    const lastingS = Math.min(LASTING_S, (this.lastS - this.firstS) / 2);
    const isLasting = ({ firstS, lastS, sizesM }: FaultSpan): boolean =>
      sizesM.length >= 3 && lastS - firstS >= lastingS;
    const countOf = (spans: readonly FaultSpan[]): number => spans.reduce((sum, { sizesM }) => sum + sizesM.length, 0);
    const isHabit = 2 * countOf(all.filter(isOfSystem)) > this.epochs;
    const lasting = all.filter((span) => isLasting(span) && !(isHabit && isOfSystem(span)));
    // A fitted constant takes up whichever of a satellite's states lasts longer.
    const doubt = warnings.notes().some(({ code }) => code === 'large-constant')
      ? ' Where a large constant was taken out (see the note), the fault may instead be at all the other epochs.'
      : '';
    const remedyFor = (spans: readonly FaultSpan[]): string =>
      [
        ...(spans.every(isOfSystem) ? [] : [advice]),
        ...(spans.some(isOfSystem) ? ["--clock per-system takes up a whole system's fault."] : []),
      ].join(' ');
    if (lasting.length > 0 && !scatters) {
      const message = `${describeFaults(lasting)} The other ranges agree.${doubt} ${remedyFor(lasting)}`;
      warnings.add('range-fault', message, formatGpsTime(lasting[0].firstS), countOf(lasting));
      return;
    }
    const notable = all.filter((span) => isLasting(span) || (!scatters && typicalSizeM(span.sizesM) > BIAS_M));
    if (notable.length > 0) warnings.note('range-fault', `${describeFaults(notable)}${doubt} ${remedyFor(notable)}`);
  }

  private noteBiases(warnings: Warnings, advice: string): void {
    const biased = [...this.residuals.keys()].filter(
      (id) => this.largeResiduals[id] >= FEWEST_RESIDUALS && 2 * this.largeResiduals[id] > this.residuals[id],
    );
    // Where most satellites miss, the times or the orbits are at fault.
    if (biased.length === 0 || 2 * biased.length >= this.residuals.filter((count) => count >= FEWEST_RESIDUALS).length)
      return;
    const cause = 'Reflections, or a wrong clock in the navigation file, do that.';
    const message = `The pseudoranges of ${listSatellites(biased)} mostly miss by over ${BIAS_M} m, which raises the errors of the methods that choose them.`;
    warnings.note('range-biases', `${message} ${cause} ${advice}`);
  }
}
