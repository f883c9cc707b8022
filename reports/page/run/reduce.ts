/** In place of an epoch: a break in the data. */
export const GAP = -1;

type EpochValues = ArrayLike<number>;

/** From one stretch of epochs: each column's least, greatest and first missing value, and both sides of the longest gap. */
function extremesOf(timesS: Float64Array, columns: readonly EpochValues[], from: number, to: number): number[] {
  const rows = new Set<number>();
  for (const column of columns) {
    let [least, greatest, missing] = [-1, -1, -1];
    for (let row = from; row < to; row++) {
      if (Number.isNaN(column[row])) missing = missing < 0 ? row : missing;
      else {
        if (least < 0 || column[row] < column[least]) least = row;
        if (greatest < 0 || column[row] > column[greatest]) greatest = row;
      }
    }
    rows.add(least).add(greatest).add(missing);
  }
  let longest = Math.max(from, 1);
  for (let row = longest; row < to; row++) {
    if (timesS[row] - timesS[row - 1] > timesS[longest] - timesS[longest - 1]) longest = row;
  }
  return [...rows.add(longest - 1).add(longest)].filter((row) => row >= 0);
}

/**
 * The epochs to draw, in order, with `GAP` wherever more than `gapS` passes between two. Past about `mostRows` epochs,
 * each stretch of time is represented by its extremes, so no spike and no gap is lost. The `wanted` epochs stay.
 */
export function rowsToDraw(
  timesS: Float64Array,
  columns: readonly EpochValues[],
  gapS: number,
  mostRows: number,
  wanted: readonly number[] = [],
): number[] {
  const count = timesS.length;
  const isKept = new Uint8Array(count).fill(Number(count <= mostRows));
  if (count > mostRows) {
    const stretch = Math.ceil((count * (2 * columns.length + 3)) / mostRows);
    for (let from = 0; from < count; from += stretch) {
      for (const row of extremesOf(timesS, columns, from, Math.min(count, from + stretch))) isKept[row] = 1;
    }
    for (const row of [0, count - 1, ...wanted]) isKept[row] = 1;
  }
  const rows: number[] = [];
  for (let row = 0; row < count; row++) {
    if (!isKept[row]) continue;
    if (row > 0 && isKept[row - 1] && timesS[row] - timesS[row - 1] > gapS) rows.push(GAP);
    rows.push(row);
  }
  return rows;
}

/** A column's values at those rows, with NaN at the gaps. */
export function valuesAt(column: EpochValues, rows: readonly number[]): Float32Array {
  const values = new Float32Array(rows.length);
  for (let i = 0; i < rows.length; i++) values[i] = rows[i] === GAP ? Number.NaN : column[rows[i]];
  return values;
}

/** The times of those rows. A gap lies midway between its neighbours. */
export function timesAt(timesS: Float64Array, rows: readonly number[]): number[] {
  return rows.map((row, i) => (row === GAP ? (timesS[rows[i - 1]] + timesS[rows[i + 1]]) / 2 : timesS[row]));
}
