// Names beside the marks of a plot, none over another.
import { type Box, FAINT, MIDDLE, point, text, widthOf } from './ink.js';
import { gridLabels } from './polar.js';

interface Patch {
  readonly x: number;
  readonly y: number;
  readonly halfWidth: number;
  readonly halfHeight: number;
}

export interface NamedMark {
  readonly x: number;
  readonly y: number;
  readonly radiusPx: number;
  /** Empty for a mark that only takes up room. */
  readonly label: string;
  readonly style: string;
  /** Its name is placed first, at the end of a line if need be. Another goes without one where there is no room. */
  readonly isKey: boolean;
}

/** `STARLINK#44714` as `#44714`: a catalogue number alone tells satellites apart. */
export function shortName(name: string): string {
  return name.replace(/^.+(?=#\w+$)/, '');
}

const HALF_LINE_PX = 5.5;
const CELL_PX = 24;
/** How far from its mark a key name may stand. */
const LEADS_PX: readonly number[] = [0, 9, 18, 30, 45];
/** Above, below, right and left, then the corners. */
const SIDES: readonly (readonly [number, number])[] = [
  [0, -1],
  [0, 1],
  [1, 0],
  [-1, 0],
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];
/** Among more marks, names in the gaps would only hide the key ones. */
const MOST_NAMED = 120;

/** Patches filed by the cells that they touch, so that a test looks only at its neighbours. */
class TakenRoom {
  private readonly cells: Map<number, Patch[]> = new Map();

  add(patch: Patch): void {
    for (const key of this.keysOf(patch)) {
      const cell = this.cells.get(key);
      if (cell) cell.push(patch);
      else this.cells.set(key, [patch]);
    }
  }

  isFree(patch: Patch): boolean {
    const meets = ({ x, y, halfWidth, halfHeight }: Patch): boolean =>
      Math.abs(x - patch.x) < halfWidth + patch.halfWidth && Math.abs(y - patch.y) < halfHeight + patch.halfHeight;
    return !this.keysOf(patch).some((key) => this.cells.get(key)?.some(meets));
  }

  private keysOf({ x, y, halfWidth, halfHeight }: Patch): number[] {
    const keys: number[] = [];
    for (let column = Math.floor((x - halfWidth) / CELL_PX); column * CELL_PX <= x + halfWidth; column++) {
      for (let row = Math.floor((y - halfHeight) / CELL_PX); row * CELL_PX <= y + halfHeight; row++) {
        keys.push(1000 * column + row);
      }
    }
    return keys;
  }
}

function placesAround({ x, y, radiusPx, label, style }: NamedMark, leadPx: number): Patch[] {
  const halfWidth = widthOf(label, style.includes('bold')) / 2 + 1;
  return SIDES.map(([east, south]) => {
    const offPx = (east && south ? 0.7 : 1) * (radiusPx + leadPx) + 0.5;
    const [dx, dy] = [east * (offPx + halfWidth), south * (offPx + HALF_LINE_PX)];
    return { x: x + dx, y: y + dy, halfWidth, halfHeight: HALF_LINE_PX };
  });
}

/** The point of a name that is nearest to a mark. */
function nearestOf(name: Patch, { x, y }: NamedMark): [x: number, y: number] {
  return [
    Math.min(name.x + name.halfWidth, Math.max(name.x - name.halfWidth, x)),
    Math.min(name.y + name.halfHeight, Math.max(name.y - name.halfHeight, y)),
  ];
}

function gapPx(name: Patch, mark: NamedMark): number {
  const [x, y] = nearestOf(name, mark);
  return Math.hypot(x - mark.x, y - mark.y) - mark.radiusPx;
}

/** A name within this of a mark is read as that mark's. One further from its own gets a line. */
const BESIDE_PX = 4;

function leaderOf(mark: NamedMark, name: Patch): string {
  const lengthPx = gapPx(name, mark);
  if (lengthPx < BESIDE_PX) return '';
  const [toX, toY] = nearestOf(name, mark);
  const share = mark.radiusPx / (lengthPx + mark.radiusPx);
  return `M${point(mark.x + share * (toX - mark.x), mark.y + share * (toY - mark.y))}L${point(toX, toY)}`;
}

/** Whether a name there could be taken for another key mark's: it stands beside that one, or its line crosses it. */
function misleads(name: Patch, mark: NamedMark, keys: readonly NamedMark[]): boolean {
  const [toX, toY] = nearestOf(name, mark);
  const [dx, dy] = [toX - mark.x, toY - mark.y];
  return keys.some((other) => {
    if (other === mark) return false;
    const along = ((other.x - mark.x) * dx + (other.y - mark.y) * dy) / (dx * dx + dy * dy);
    const isCrossed =
      along > 0 &&
      along < 1 &&
      Math.hypot(mark.x + along * dx - other.x, mark.y + along * dy - other.y) < other.radiusPx;
    return isCrossed || gapPx(name, other) < Math.min(gapPx(name, mark), 2 * BESIDE_PX);
  });
}

/** Names marks within a box, clear of the texts that stand there already. Earlier marks choose first. */
export function nameMarks(
  marks: readonly NamedMark[],
  box: Box,
  standing: readonly (readonly [label: string, x: number, y: number])[] = [],
): string {
  const [names, keyDots, dots] = [new TakenRoom(), new TakenRoom(), new TakenRoom()];
  for (const [label, x, y] of standing) {
    names.add({ x, y, halfWidth: widthOf(label) / 2, halfHeight: HALF_LINE_PX });
  }
  for (const { x, y, radiusPx, isKey } of marks) {
    (isKey ? keyDots : dots).add({ x, y, halfWidth: radiusPx, halfHeight: radiusPx });
  }
  const isOpen = (patch: Patch): boolean =>
    Math.min(patch.x - box.left, box.right - patch.x) > patch.halfWidth &&
    Math.min(patch.y - box.top, box.bottom - patch.y) > patch.halfHeight &&
    names.isFree(patch) &&
    keyDots.isFree(patch);
  const keys = marks.filter(({ isKey }) => isKey);
  const others = marks.length > MOST_NAMED ? [] : marks.filter(({ isKey }) => !isKey);
  let [leaders, texts] = ['', ''];
  for (const mark of keys.length > MOST_NAMED ? [] : [...keys, ...others]) {
    if (mark.label === '') continue;
    const open = (mark.isKey ? LEADS_PX : [0]).flatMap((leadPx) => placesAround(mark, leadPx)).filter(isOpen);
    const plain = open.filter((patch) => !misleads(patch, mark, keys));
    // In a crowd a key name covers lesser marks rather than stray far from its own.
    const place =
      plain.slice(0, SIDES.length).find((patch) => dots.isFree(patch)) ?? (mark.isKey && (plain[0] ?? open[0]));
    if (!place) continue;
    names.add(place);
    leaders += leaderOf(mark, place);
    texts += text(place.x, place.y + 4, mark.label, mark.style);
  }
  const lines = leaders && `<path d="${leaders}" stroke="${FAINT}" stroke-width=".6"/>`;
  return `${lines}<g ${MIDDLE} stroke="#fff" stroke-width="2" stroke-opacity=".7" paint-order="stroke">${texts}</g>`;
}

/** For a sky of radius `skyPx`, within `reachPx` of its centre. */
export function nameSkyMarks(marks: readonly NamedMark[], skyPx: number, reachPx: number): string {
  return nameMarks(marks, { left: -reachPx, top: -reachPx, right: reachPx, bottom: reachPx }, gridLabels(skyPx));
}
