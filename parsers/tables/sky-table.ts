import { InputError } from '../errors.js';
import { NO_SIGNAL, signalOf } from '../gnss/signals.js';
import { isMissing } from './cell-number.js';
import { TABLE_LIMITS } from './limits.js';
import type { Row } from './row.js';
import { RowTimes } from './row-time.js';
import { isSafeName, standardName } from './satellite-names.js';
import { SKY_LAYOUT, type SkyColumn } from './sky-layout.js';
import { LISTED_STATUSES, type SkyTable } from './sky-table-rows.js';
import { readTable } from './table.js';
import { quoted, type TextFile } from './text-file.js';

type SkyRow = Row<SkyColumn>;

function checkedName(row: SkyRow): string {
  const name = standardName(row.text('satellite'));
  if (name === '') row.refuse('the satellite is empty', 'Name it in every row');
  if (!isSafeName(name) || name.length > TABLE_LIMITS.nameCharacters) {
    row.refuse(
      `${quoted(name)} cannot be a satellite's name`,
      `Use up to ${TABLE_LIMITS.nameCharacters} of A-Z a-z 0-9 _ . - / # ( ), and start with a letter or digit`,
    );
  }
  return name;
}

function statusOf(row: SkyRow): number {
  const cell = row.text('status');
  if (cell === 'usable' || isMissing(cell)) return 0;
  const status = (LISTED_STATUSES as readonly string[]).indexOf(cell.toLowerCase().replace(/[ _]/g, '-'));
  return status >= 0 ? status : row.refuse(`${quoted(cell)} is no status`, `Give one of ${LISTED_STATUSES.join(', ')}`);
}

/** `1C`, or `C1C` as RINEX has it. Any other word says only that there is a range. */
function signalIn(cell: string): number {
  if (isMissing(cell)) return NO_SIGNAL;
  const [, band = '1', attribute = ''] = /^[CLS]?([1-9])([A-Z]?)$/.exec(cell.toUpperCase()) ?? [];
  return signalOf(Number(band), attribute);
}

/** Reads a table of directions, such as `sky.csv` or a simulator's. */
export async function readSkyTable(text: TextFile): Promise<SkyTable> {
  const names: string[] = [];
  const rows: SkyTable['rows'] = {
    line: [],
    gpsSeconds: [],
    name: [],
    azimuthDeg: [],
    elevationDeg: [],
    cn0DbHz: [],
    sigmaM: [],
    status: [],
    signal: [],
  };
  const indexOfCell = new Map<string, number>();
  const times = new RowTimes();
  let isCn0Modelled = false;
  const nameIndex = (row: SkyRow): number => {
    const name = checkedName(row);
    const index = indexOfCell.get(name) ?? names.push(name) - 1;
    if (names.length > TABLE_LIMITS.satelliteNames) {
      row.refuse(`there are more than the limit of ${TABLE_LIMITS.satelliteNames} satellites`, 'Split the table');
    }
    indexOfCell.set(name, index).set(row.text('satellite'), index);
    return index;
  };
  await readTable(text, SKY_LAYOUT, (row) => {
    rows.line.push(row.place.line);
    rows.gpsSeconds.push(times.of(row));
    rows.name.push(indexOfCell.get(row.text('satellite')) ?? nameIndex(row));
    const status = statusOf(row);
    const lacksDirection = isMissing(row.text('azimuth_deg')) && isMissing(row.text('elevation_deg'));
    if (lacksDirection && status === 0 && !isMissing(row.text('status'))) {
      row.refuse('the satellite is called usable, but has no direction', 'Fill it in, or remove the row');
    }
    const azimuthDeg = lacksDirection ? Number.NaN : row.number('azimuth_deg', [-360, 360]);
    rows.azimuthDeg.push(azimuthDeg < 0 ? azimuthDeg + 360 : azimuthDeg % 360);
    rows.elevationDeg.push(lacksDirection ? Number.NaN : row.number('elevation_deg', [-90, 90]));
    // As in RINEX, a C/N0 of zero stands for none.
    rows.cn0DbHz.push(row.optionalNumber('cn0_dbhz', [0, 100]) || Number.NaN);
    rows.sigmaM.push(row.optionalNumber('sigma_m', [0.0001, 100_000]));
    rows.status.push(status);
    rows.signal.push(signalIn(row.text('signal')));
    isCn0Modelled ||= /^model/i.test(row.text('cn0_source'));
  });
  const directions = rows.azimuthDeg.filter((azimuthDeg) => !Number.isNaN(azimuthDeg)).length;
  if (directions > 3 && !rows.elevationDeg.some((elevationDeg) => Math.abs(elevationDeg) > 1.571)) {
    const cause = 'no elevation is above 1.571, so the angles seem to be radians';
    throw new InputError(cause, 'Give degrees', { file: text.file });
  }
  return { file: text.file, names, rows, isCn0Modelled, lacksSeconds: times.lacksSeconds };
}
