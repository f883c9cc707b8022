// Joins the faults of single epochs into spans, and words them.

import { listSatellites, satelliteName } from '../../../parsers/gnss/satellites.js';
import { describeSpan, formatGpsTime } from '../../../parsers/gnss/time.js';
import { groupBy } from '../../base/group-by.js';
import { median } from '../../base/statistics.js';

/** A stretch in which one satellite's ranges were at fault. */
export interface FaultSpan {
  readonly satellite: number;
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
  private readonly latest: Map<number, FaultSpan> = new Map();

  add(satellite: number, index: number, gpsSeconds: number, sizeM: number): void {
    let span = this.latest.get(satellite);
    if (!span || index - span.lastIndex > Math.min(LONGEST_GAP_EPOCHS, 1 + span.sizesM.length)) {
      span = { satellite, firstS: gpsSeconds, lastS: gpsSeconds, lastIndex: index, sizesM: [] };
      this.latest.set(satellite, span);
      this.all.push(span);
    }
    span.lastS = gpsSeconds;
    span.lastIndex = index;
    span.sizesM.push(sizeM);
  }
}

export function typicalSizeM(sizesM: readonly number[]): number {
  return median(sizesM.map(Math.abs));
}

function describeOne([satellite, spans]: [number, FaultSpan[]]): string {
  const sizesM = spans.flatMap((span) => span.sizesM);
  const sizeM = Number(typicalSizeM(sizesM).toPrecision(2));
  const longShare = sizesM.filter((ownM) => ownM > 0).length / sizesM.length;
  const way = longShare > 0.9 ? 'too long' : longShare < 0.1 ? 'too short' : 'off';
  const [{ firstS }, { lastS }] = [spans[0], spans[spans.length - 1]];
  const when =
    firstS === lastS
      ? `at ${formatGpsTime(firstS).slice(0, 19)}`
      : `at ${sizesM.length} epochs from ${describeSpan(firstS, lastS)}`;
  return `${satelliteName(satellite)}'s pseudoranges are about ${sizeM < 10_000 ? `${sizeM} m` : `${sizeM / 1000} km`} ${way} ${when}.`;
}

/** The satellites that do most harm with their span and size, then the names of the rest. */
export function describeFaults(spans: readonly FaultSpan[]): string {
  const harm = (own: readonly FaultSpan[]): number =>
    own.reduce((sum, { sizesM }) => sum + sizesM.length * typicalSizeM(sizesM) ** 2, 0);
  const ranked = [...groupBy(spans, ({ satellite }) => [satellite])].sort((a, b) => harm(b[1]) - harm(a[1]));
  const rest = ranked.slice(MOST_DESCRIBED).map(([satellite]) => satellite);
  const others = rest.length > 0 ? [`Those of ${listSatellites(rest)} have such faults too.`] : [];
  return [...ranked.slice(0, MOST_DESCRIBED).map(describeOne), ...others].join(' ');
}
