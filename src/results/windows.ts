import { methodOf } from '../../algorithms/method-table.js';
import { type ClockModel, Selector } from '../../algorithms/selector.js';
import { formatGpsTime } from '../../parsers/gnss/time.js';
import { rounded } from '../base/statistics.js';
import type { Sky } from '../sky/sky.js';
import type { SkySource } from '../sky/source.js';

/** A stretch of a plan, judged with all satellites in view. Null is a PDOP that some epoch lacks. */
export interface TimeWindow {
  /** GPS time; `to` is not included. */
  readonly from: string;
  readonly to: string;
  readonly fewestUsable: number;
  readonly maxPdop: number | null;
  readonly meanPdop: number | null;
}

export interface Windows {
  readonly best: readonly TimeWindow[];
  readonly worst: readonly TimeWindow[];
}

interface CandidateWindow {
  readonly start: number;
  readonly maxPdop: number;
  readonly meanPdop: number;
}

const WINDOW_S = 3600;
const STARTS_PER_WINDOW = 6;
const MOST_LISTED = 3;

/** Finds a plan's best and worst hours, or quarters of a plan that is shorter than four. */
export class WindowFinder {
  private readonly skies: SkySource;
  private readonly selector: Selector;
  private readonly pdops: Float64Array;
  private readonly usable: Uint16Array;
  private count: number = 0;

  constructor(skies: SkySource, clock: ClockModel) {
    const methods = [methodOf('all-in-view')];
    this.skies = skies;
    this.selector = new Selector({
      methods,
      subset: 4,
      clock,
      objective: 'pdop',
      maxNodes: 1,
      timed: false,
    });
    this.pdops = new Float64Array(skies.epochCount);
    this.usable = new Uint16Array(skies.epochCount);
  }

  add(sky: Sky): void {
    this.selector.select(sky.usable);
    const [{ outcome, pdop }] = this.selector.selections;
    this.usable[this.count] = sky.usable.count;
    this.pdops[this.count++] = outcome === 'selected' ? pdop : Number.POSITIVE_INFINITY;
  }

  /** Ranked by their highest PDOP, and none overlapping another. Null for a plan of under four epochs. */
  close(): Windows | null {
    const { skies, pdops, count } = this;
    if (count < 4) return null;
    const length = Math.max(1, Math.min(Math.round(WINDOW_S / (skies.timeAt(1) - skies.timeAt(0))), count >> 2));
    const step = Math.ceil(length / STARTS_PER_WINDOW);
    const stretches = Array.from({ length: Math.floor((count - length) / step) + 1 }, (_, k): CandidateWindow => {
      const part = pdops.subarray(k * step, k * step + length);
      const meanPdop = part.reduce((sum, pdop) => sum + pdop) / length;
      return { start: k * step, maxPdop: part.reduce((most, pdop) => Math.max(most, pdop)), meanPdop };
    });
    const byPdop = (a: CandidateWindow, b: CandidateWindow): number =>
      a.maxPdop - b.maxPdop || a.meanPdop - b.meanPdop || 0;
    const ranked = [stretches.toSorted(byPdop), stretches.toSorted((a, b) => byPdop(b, a))];
    const [best, worst]: CandidateWindow[][] = [[], []];
    const isFree = ({ start }: CandidateWindow): boolean =>
      [...best, ...worst].every((taken) => Math.abs(taken.start - start) >= length);
    for (let place = 0; place < Math.min(MOST_LISTED, Math.floor(count / (4 * length))); place++) {
      for (const [side, list] of [best, worst].entries()) {
        const next = ranked[side].find(isFree);
        if (next) list.push(next);
      }
    }
    const described = ({ start, maxPdop, meanPdop }: CandidateWindow): TimeWindow => ({
      from: formatGpsTime(skies.timeAt(start)),
      to: formatGpsTime(skies.timeAt(start) + length * (skies.timeAt(1) - skies.timeAt(0))),
      fewestUsable: this.usable.subarray(start, start + length).reduce((least, usable) => Math.min(least, usable)),
      maxPdop: rounded(maxPdop, 3),
      meanPdop: rounded(meanPdop, 3),
    });
    return { best: best.map(described), worst: worst.map(described) };
  }
}
