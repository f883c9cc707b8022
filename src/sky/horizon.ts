import type { HorizonProfile } from '../../parsers/tables/horizon-profile.js';
import type { Block } from '../../parsers/typed/block.js';

const OPEN_DEG = -90;

type Corner = [azimuthDeg: number, elevationDeg: number];

/** The profile as straight lines that reach past north at both ends. */
function corners({ shape, points }: HorizonProfile): Corner[] {
  const [first, last] = [points[0], points[points.length - 1]];
  if (shape === 'lines') {
    return [[last[0] - 360, last[1]], ...points.map((point): Corner => [...point]), [first[0] + 360, first[1]]];
  }
  const steps = points.flatMap(([azimuthDeg, elevationDeg], at): Corner[] => [
    [azimuthDeg, at === 0 ? OPEN_DEG : points[at - 1][1]],
    [azimuthDeg, at === points.length - 1 ? OPEN_DEG : elevationDeg],
  ]);
  return [[-360, OPEN_DEG], ...steps, [720, OPEN_DEG]];
}

/** What hides the sky at a place: the highest of some blocks and a skyline. A satellite under it is hidden. */
export class Horizon {
  private readonly blocks: readonly Block[];
  private readonly corners: readonly Corner[];

  constructor(blocks: readonly Block[], profile?: HorizonProfile) {
    this.blocks = blocks;
    this.corners = profile ? corners(profile) : [];
  }

  /** -90 where nothing stands. */
  elevationAtDeg(azimuthDeg: number): number {
    const turnedDeg = azimuthDeg >= 0 && azimuthDeg < 360 ? azimuthDeg : ((azimuthDeg % 360) + 360) % 360;
    let elevationDeg = this.skylineAtDeg(turnedDeg);
    for (const { fromDeg, toDeg, elevationDeg: topDeg } of this.blocks) {
      const isInside =
        fromDeg <= toDeg
          ? (turnedDeg >= fromDeg && turnedDeg <= toDeg) || turnedDeg + 360 === toDeg
          : turnedDeg >= fromDeg || turnedDeg <= toDeg;
      if (isInside && topDeg > elevationDeg) elevationDeg = topDeg;
    }
    return elevationDeg;
  }

  /** For drawing: corners from azimuth 0 to 360, joined by lines that are straight in azimuth and elevation. */
  outline(): Corner[] {
    const edgesDeg = [
      ...this.corners.map(([azimuthDeg]) => azimuthDeg),
      ...this.blocks.flatMap(({ fromDeg, toDeg }) => [fromDeg, toDeg]),
      ...this.crossingsDeg(),
    ];
    const inside = [...new Set(edgesDeg)].filter((edgeDeg) => edgeDeg > 0 && edgeDeg < 360).sort((a, b) => a - b);
    const beside = (azimuthDeg: number, side: number): Corner => [
      Number(azimuthDeg.toFixed(3)),
      Number(this.elevationAtDeg(azimuthDeg + side * 1e-9).toFixed(3)),
    ];
    const all = [
      beside(0, 1),
      ...inside.flatMap((edgeDeg) => [beside(edgeDeg, -1), beside(edgeDeg, 1)]),
      beside(360, -1),
    ];
    const distinct = all.filter((point, at) => at === 0 || point[0] !== all[at - 1][0] || point[1] !== all[at - 1][1]);
    return distinct.filter(
      ([, levelDeg], at) => distinct[at - 1]?.[1] !== levelDeg || distinct[at + 1]?.[1] !== levelDeg,
    );
  }

  /** Where a slope of the skyline passes the height of a block. */
  private crossingsDeg(): number[] {
    return this.corners.slice(1).flatMap(([endDeg, endLevelDeg], at) => {
      const [startDeg, startLevelDeg] = this.corners[at];
      return this.blocks
        .map(({ elevationDeg }) => (elevationDeg - startLevelDeg) / (endLevelDeg - startLevelDeg))
        .filter((share) => share > 0 && share < 1)
        .map((share) => startDeg + share * (endDeg - startDeg));
    });
  }

  private skylineAtDeg(azimuthDeg: number): number {
    const { corners } = this;
    if (corners.length === 0) return OPEN_DEG;
    let low = 0;
    let high = corners.length - 1;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (corners[middle][0] <= azimuthDeg) low = middle;
      else high = middle;
    }
    const share = (azimuthDeg - corners[low][0]) / (corners[high][0] - corners[low][0]);
    return corners[low][1] + share * (corners[high][1] - corners[low][1]);
  }
}
