import { NO_SIGNAL, signalOf } from '../gnss/signals.js';
import type { KnownNote } from '../warnings.js';
import { isMissing } from './cell-number.js';
import {
  checkRemarks,
  elevationDegIn,
  FULL_TURN_RAD,
  RIGHT_ANGLE_RAD,
  radiansError,
  seemRadians,
} from './directions.js';
import { TABLE_LIMITS } from './limits.js';
import type { Row } from './row.js';
import { RowTimes } from './row-time.js';
import { isSafeName, standardName } from './satellite-names.js';
import { nameInSystem } from './satellite-number.js';
import { SKY_LAYOUT, type SkyColumn } from './sky-layout.js';
import { LISTED_STATUSES, type SkyTable } from './sky-table-rows.js';
import { readTable } from './table.js';
import { quoted, type TextFile } from './text-file.js';

function checkedName(row: Row<SkyColumn>): string {
  const name = standardName(nameInSystem(row.text('satellite'), row.text('system'), row.heading('system')));
  if (name === '') row.refuse('the satellite is empty', 'Name it in every row');
  if (!isSafeName(name) || name.length > TABLE_LIMITS.nameCharacters) {
    row.refuse(
      `${quoted(name)} cannot be a satellite's name`,
      `Use up to ${TABLE_LIMITS.nameCharacters} of A-Z a-z 0-9 _ . - / # ( ), and start with a letter or digit`,
    );
  }
  return name;
}

function statusOf(row: Row<SkyColumn>): number {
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

/** RINEX's digit of signal strength runs from 1 to 9. */
const HIGHEST_DIGIT = 9;

/** Refuses angles that are hardly degrees, and says how other doubtful values are read. */
function judgeValues(
  { azimuthDeg, elevationDeg, cn0DbHz }: SkyTable['rows'],
  satellites: number,
  file: string,
): KnownNote[] {
  if (seemRadians(elevationDeg, RIGHT_ANGLE_RAD)) throw radiansError('elevation', RIGHT_ANGLE_RAD, file);
  if (satellites > 3 && seemRadians(azimuthDeg, FULL_TURN_RAD)) throw radiansError('azimuth', FULL_TURN_RAD, file);
  const readings = [
    azimuthDeg.some((angleDeg) => angleDeg < 0) &&
      'Its azimuths, some of them negative, are taken as clockwise from north. If they count from south or east, turn them.',
    cn0DbHz.some((value) => value > 0) &&
      !cn0DbHz.some((value) => value > HIGHEST_DIGIT) &&
      `Its C/N0 is never above ${HIGHEST_DIGIT}, and is taken as dB-Hz. If it is RINEX's digit, multiply it by 6.`,
  ].filter((reading) => reading !== false);
  return readings.length > 0 ? [{ code: 'sky-reading', message: `${file}: ${readings.join(' ')}` }] : [];
}

/** Reads a table of directions, such as `sky.csv` or a simulator's. */
export async function readSkyTable(text: TextFile): Promise<SkyTable> {
  const names: string[] = [];
  const rows: Required<SkyTable['rows']> = {
    line: [],
    gpsSeconds: [],
    name: [],
    azimuthDeg: [],
    elevationDeg: [],
    cn0DbHz: [],
    sigmaM: [],
    status: [],
    signal: [],
    postfitM: [],
  };
  const [indexOfName, indexOfCells] = [new Map<string, number>(), new Map<string, number>()];
  const times = new RowTimes();
  let isCn0Modelled = false;
  const nameIndex = (row: Row<SkyColumn>, cells: string): number => {
    const name = checkedName(row);
    const index = indexOfName.get(name) ?? names.push(name) - 1;
    if (names.length > TABLE_LIMITS.satelliteNames) {
      row.refuse(`there are more than the limit of ${TABLE_LIMITS.satelliteNames} satellites`, 'Split the table');
    }
    indexOfName.set(name, index);
    indexOfCells.set(cells, index);
    return index;
  };
  const onRow = (row: Row<SkyColumn>): void => {
    rows.line.push(row.place.line);
    rows.gpsSeconds.push(times.of(row));
    const cells = row.has('system') ? `${row.text('system')} ${row.text('satellite')}` : row.text('satellite');
    rows.name.push(indexOfCells.get(cells) ?? nameIndex(row, cells));
    const status = statusOf(row);
    const lacksDirection =
      isMissing(row.text('azimuth_deg')) && isMissing(row.text('elevation_deg') || row.text('zenith_deg'));
    if (lacksDirection && status === 0 && !isMissing(row.text('status'))) {
      row.refuse('the satellite is called usable, but has no direction', 'Fill it in, or remove the row');
    }
    const azimuthDeg = lacksDirection ? Number.NaN : row.number('azimuth_deg', [-360, 360]);
    rows.azimuthDeg.push(azimuthDeg);
    rows.elevationDeg.push(lacksDirection ? Number.NaN : elevationDegIn(row));
    // As in RINEX, a C/N0 of zero stands for none.
    rows.cn0DbHz.push(row.optionalNumber('cn0_dbhz', [0, 100]) || Number.NaN);
    rows.sigmaM.push(row.optionalNumber('sigma_m', [0.0001, 1e9]));
    if (row.has('postfit_m')) rows.postfitM.push(row.optionalNumber('postfit_m', [-1e9, 1e9]));
    rows.status.push(status);
    rows.signal.push(signalIn(row.text('signal')));
    isCn0Modelled ||= /^model/i.test(row.text('cn0_source'));
  };
  const { file } = text;
  const notes = await readTable(text, SKY_LAYOUT, onRow, {
    onStart: (start, columns) => checkRemarks(start, columns, file),
  });
  notes.push(...judgeValues(rows, names.length, file));
  const azimuthDeg = rows.azimuthDeg.map((angleDeg) => (angleDeg < 0 ? angleDeg + 360 : angleDeg % 360));
  const postfitM = rows.postfitM.length > 0 ? rows.postfitM : undefined;
  return {
    file,
    names,
    rows: { ...rows, azimuthDeg, postfitM },
    isCn0Modelled,
    lacksSeconds: times.lacksSeconds,
    notes,
  };
}
