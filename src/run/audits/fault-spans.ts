// Joins the faults of single epochs into spans, and words them.

import { SYSTEM_NAMES, type System, satelliteName } from '../../../parsers/gnss/satellites.js';
import { describeSpan, formatGpsTime } from '../../../parsers/gnss/time.js';
import { groupBy } from '../../base/group-by.js';
import { firstFew } from '../../base/lists.js';
import { median } from '../../base/statistics.js';

/** A satellite's id, or a whole system. */
type Culprit = number | System;

/** A stretch in which some ranges were at fault. */
export interface FaultSpan {
  readonly culprit: Culprit;
  readonly firstS: number;
  lastS: number;
  /** The epoch's count in the run. */
  lastIndex: number;
  /** At each of its epochs. */
  readonly sizesM: number[];
}

/** A fault near the threshold is not found at every epoch. */
const LONGEST_GAP_EPOCHS = 10;
const MOST_DESCRIBED = 3;

export class FaultSpans {
  readonly all: FaultSpan[] = [];
  private readonly latest: Map<Culprit, FaultSpan> = new Map();

  add(culprit: Culprit, index: number, gpsSeconds: number, sizeM: number): void {
    let span = this.latest.get(culprit);
    if (!span || index - span.lastIndex > Math.min(LONGEST_GAP_EPOCHS, 1 + span.sizesM.length)) {
      span = { culprit, firstS: gpsSeconds, lastS: gpsSeconds, lastIndex: index, sizesM: [] };
      this.latest.set(culprit, span);
      this.all.push(span);
    }
    span.lastS = gpsSeconds;
    span.lastIndex = index;
    span.sizesM.push(sizeM);
  }
}

export function isOfSystem({ culprit }: FaultSpan): boolean {
  return typeof culprit === 'string';
}

function nameOf(culprit: Culprit): string {
  return typeof culprit === 'string' ? SYSTEM_NAMES[culprit] : satelliteName(culprit);
}

export function typicalSizeM(sizesM: readonly number[]): number {
  return median(sizesM.map(Math.abs));
}

function describeOne([culprit, spans]: [Culprit, FaultSpan[]]): string {
  const sizesM = spans.flatMap((span) => span.sizesM);
  const sizeM = Number(typicalSizeM(sizesM).toPrecision(2));
  const longShare = sizesM.filter((ownM) => ownM > 0).length / sizesM.length;
  const way = longShare > 0.9 ? 'too long' : longShare < 0.1 ? 'too short' : 'off';
  const [{ firstS }, { lastS }] = [spans[0], spans[spans.length - 1]];
  const when =
    firstS === lastS
      ? `at ${formatGpsTime(firstS).slice(0, 19)}`
      : `at ${sizesM.length} epochs from ${describeSpan(firstS, lastS)}`;
  return `${nameOf(culprit)}'s pseudoranges are about ${sizeM < 10_000 ? `${sizeM} m` : `${sizeM / 1000} km`} ${way} ${when}.`;
}

/** The satellites that do most harm with their span and size, then the names of the rest. */
export function describeFaults(spans: readonly FaultSpan[]): string {
  const harm = (own: readonly FaultSpan[]): number =>
    own.reduce((sum, { sizesM }) => sum + sizesM.length * typicalSizeM(sizesM) ** 2, 0);
  const ranked = [...groupBy(spans, ({ culprit }) => [culprit])].sort((a, b) => harm(b[1]) - harm(a[1]));
  const rest = ranked.slice(MOST_DESCRIBED).map(([culprit]) => nameOf(culprit));
  const others = rest.length > 0 ? [`Those of ${firstFew(rest)} have such faults too.`] : [];
  return [...ranked.slice(0, MOST_DESCRIBED).map(describeOne), ...others].join(' ');
}
