type NumberColumn = Float64Array | Uint32Array | Uint16Array | Uint8Array;

/** Rows of many epochs, as plain data that a thread can be sent. */
export interface LoggedColumns {
  readonly columns: NumberColumn[];
  /** Where each epoch's rows begin, and where the last one's end. */
  readonly starts: number[];
}

/** The typed arrays among an object's fields, but those that are named. */
export function columnsOf(rows: object, but: readonly string[] = []): NumberColumn[] {
  return Object.entries(rows).flatMap(([name, value]) =>
    ArrayBuffer.isView(value) && !but.includes(name) ? [value as NumberColumn] : [],
  );
}

function longer(like: NumberColumn, length: number, content: NumberColumn | undefined): NumberColumn {
  const column = new (like.constructor as new (length: number) => NumberColumn)(length);
  if (content) column.set(content);
  return column;
}

/** Appends the first `count` rows of some columns. `epochs` is how many such calls to make room for. */
export function logColumns(log: LoggedColumns, columns: readonly NumberColumn[], count: number, epochs: number): void {
  const start = log.starts[log.starts.length - 1];
  const end = start + count;
  for (let k = 0; k < columns.length; k++) {
    if (!(log.columns[k]?.length >= end))
      log.columns[k] = longer(columns[k], end + (count + 4) * epochs, log.columns[k]);
    log.columns[k].set(columns[k].subarray(0, count), start);
  }
  log.starts.push(end);
}

/** Writes one epoch's rows back, and returns their count. */
export function restoreColumns(
  { columns: logged, starts }: LoggedColumns,
  epoch: number,
  columns: readonly NumberColumn[],
): number {
  for (let k = 0; k < columns.length; k++) columns[k].set(logged[k].subarray(starts[epoch], starts[epoch + 1]));
  return starts[epoch + 1] - starts[epoch];
}

export function emptyLog(): LoggedColumns {
  return { columns: [], starts: [0] };
}
