import { type EcefM, type Site, toEcefM, toSite } from '../gnss/coordinates.js';
import { cellNumber, isMissing, type Range } from '../tables/cell-number.js';
import type { ColumnMatch } from '../tables/heading.js';
import type { Row } from '../tables/row.js';
import { RowTimes, repeatRemedy } from '../tables/row-time.js';
import { readTable } from '../tables/table.js';
import { quoted, type TextFile } from '../tables/text-file.js';
import { SEXAGESIMAL } from '../tables/units.js';
import { plainSpelling } from '../typed/value.js';
import { ggaGrade, rtklibGrade, type SolutionGrade, wordGrade } from './quality.js';
import { AXES, hasTime, lackingGeodetic, TRUTH_LAYOUT, type TruthColumn } from './table-layout.js';
import { checkedEcefM, ECEF_M, HEIGHT_M, LATITUDE_DEG, LONGITUDE_DEG, sexagesimalDeg, TrackBuilder } from './track.js';
import type { Marker, TrackFile, TruthFile } from './truth-file.js';

type TruthRow = Row<TruthColumn>;

const SEPARATION_M: Range = [-120, 120];
const SIGNED_ANGLE = /^([NSEW]?) ?([+-]?[\d.]+)(?:[°d: ] ?([\d.]+)(?:['m: ] ?([\d.]+))?)?[°'"]? ?([NSEW]?)$/;
/** Named points that follow one another this closely may be a track's. */
const LONGEST_STEP_S = 300;

function ecefIn(row: TruthRow): EcefM {
  const [x, y, z] = AXES.map((column) => {
    if (/^[+-]?\d([.,]\d{0,5})?e\+?0?[56]$/i.test(row.text(column))) {
      row.refuse(`a spreadsheet has rounded ${column} to ${quoted(row.text(column))}`, 'Save it with all its digits');
    }
    return row.number(column, ECEF_M);
  });
  return checkedEcefM([x, y, z], row.place);
}

/** Gathers the rows of a list of stations, of a track, or of a table that may be either. */
class TruthRows {
  readonly markers: Marker[] = [];
  readonly track: TrackBuilder;
  readonly times: RowTimes = new RowTimes(true);
  columns: ReadonlyMap<TruthColumn, ColumnMatch> = new Map();
  isTimed: boolean = true;
  private isCartesian: boolean = false;
  private isGeodetic: boolean = true;
  private isExplorer: boolean = false;
  private heightColumn: TruthColumn = 'height_m';
  /** A bare `quality` is numbered as in GGA or as in RTKLIB, and only the whole column shows which. */
  private hasBareQuality: boolean = false;
  private hasGgaFixed: boolean = false;

  constructor(file: string) {
    this.track = new TrackBuilder(file);
  }

  start(columns: ReadonlyMap<TruthColumn, ColumnMatch>): void {
    if (columns.size === 0) return;
    const has = (column: TruthColumn): boolean => columns.has(column);
    this.columns = columns;
    this.isTimed = hasTime(has);
    this.isCartesian = AXES.every(has);
    // An altitude may be above the geoid, so X, Y and Z go before it.
    this.isGeodetic = !this.isCartesian || (has('height_m') && lackingGeodetic(has).length === 0);
    this.heightColumn = (['height_m', 'altitude_m'] as const).find(has) ?? 'sea_level_m';
    this.isExplorer = [...columns.values()].some(({ heading }) => /^(H-Ell|H-MSL|X-ECEF)\b/.test(heading));
  }

  add(row: TruthRow): void {
    const { line } = row.place;
    const station = row.text('station').toUpperCase();
    if (this.isTimed) {
      const coordinates = this.isGeodetic ? (['latitude_deg', 'longitude_deg', this.heightColumn] as const) : AXES;
      const blank = coordinates.find((column) => isMissing(row.text(column)));
      const grade = this.gradeOf(row);
      if (blank) this.track.skip(line, `${blank} has no value`);
      else if (coordinates.every((column) => cellNumber(row.text(column)) === 0))
        this.track.skip(line, 'the position is zero');
      else this.track.add(this.times.of(row), this.isGeodetic ? this.siteIn(row) : toSite(ecefIn(row)), line, grade);
      if (blank || station === '') return;
    }
    if (station === '') row.refuse('the station is empty', 'Name it in every row');
    this.markers.push({ station, positionM: this.isCartesian ? ecefIn(row) : toEcefM(this.siteIn(row)), line });
  }

  finishTrack(): TrackFile {
    const { times, columns } = this;
    const remarks = [
      this.isGeodetic && this.heightColumn === 'altitude_m' && 'its altitude taken as height above the ellipsoid',
      times.assumed === 'unix' && 'its times taken as Unix time, in UTC',
      times.assumed === 'week' && "its seconds taken as of the observations' GPS week",
    ];
    if (this.hasBareQuality && !this.hasGgaFixed) this.track.forgetGrades();
    return {
      ...this.track.finish('CSV', remarks, repeatRemedy(times.lacksSeconds)),
      lacksWeek: times.assumed === 'week',
      isDecimeter2021: /^heightAboveWgs84EllipsoidM$/.test(columns.get('height_m')?.heading ?? ''),
    };
  }

  /** Inertial Explorer's Q is a class of accuracy, and the benchmarks use all its rows. */
  private gradeOf(row: TruthRow): SolutionGrade | undefined {
    if (this.isExplorer) return undefined;
    const cell = row.text(row.has('q') ? 'q' : 'quality');
    const code = cell === '' ? Number.NaN : cellNumber(cell);
    if (!Number.isInteger(code)) return wordGrade(cell);
    if (row.has('q')) return rtklibGrade(code);
    if (!/qual/i.test(row.heading('quality'))) return undefined;
    this.hasBareQuality = true;
    this.hasGgaFixed ||= ggaGrade(code) === 'fixed';
    return ggaGrade(code);
  }

  private siteIn(row: TruthRow): Site {
    const separationM = this.heightColumn === 'sea_level_m' ? row.number('separation_m', SEPARATION_M) : 0;
    return {
      latitudeDeg: this.angleDeg(row, 'latitude_deg', LATITUDE_DEG, 'NS'),
      longitudeDeg: this.angleDeg(row, 'longitude_deg', LONGITUDE_DEG, 'EW'),
      heightM: row.number(this.heightColumn, HEIGHT_M) + separationM,
    };
  }

  /** A number, or degrees, minutes and seconds, with a sign or one of `hemispheres`. */
  private angleDeg(row: TruthRow, column: TruthColumn, range: Range, hemispheres: string): number {
    const cell = row.text(column);
    const isSexagesimal = SEXAGESIMAL.test(this.columns.get(column)?.unit ?? '');
    if (!isSexagesimal && !Number.isNaN(cellNumber(cell))) return row.number(column, range);
    const [, before, degrees, minutes, seconds, after] = SIGNED_ANGLE.exec(plainSpelling(cell).replace(',', '.')) ?? [];
    if (degrees === undefined && !isSexagesimal) return row.number(column, range);
    const letter = `${before}${after}`;
    const hasOneSign =
      letter === '' || (letter.length === 1 && hemispheres.includes(letter) && !degrees.startsWith('-'));
    const angleDeg = (letter === hemispheres[1] ? -1 : 1) * sexagesimalDeg([degrees ?? '', minutes, seconds]);
    if (hasOneSign && angleDeg >= range[0] && angleDeg <= range[1] && (seconds !== undefined || !isSexagesimal))
      return angleDeg;
    return row.refuse(`${column} ${quoted(cell)} is no angle in degrees, minutes and seconds`, 'Correct the cell');
  }
}

/**
 * Reads a list of stations or a track. A table with both names and times is a track if one name has every row. Else it
 * is a list, and also a track if its times follow one another closely. `onHeader` is told whether a header is a track's.
 */
export async function readTruthTable(text: TextFile, onHeader?: (isTrack: boolean) => void): Promise<TruthFile> {
  const { file } = text;
  const rows = new TruthRows(file);
  const { markers, track } = rows;
  await readTable(text, TRUTH_LAYOUT, (row) => rows.add(row), {
    onStart: (_, columns) => {
      rows.start(columns);
      onHeader?.(columns.size > 0 && rows.isTimed && !columns.has('station'));
    },
    onBadRow: (error) => {
      if (!rows.isTimed) throw error;
      track.skipDamaged(error);
    },
  });
  const isList = markers.length === 1 || markers.some(({ station }) => station !== markers[0].station);
  if (rows.isTimed && !isList) return rows.finishTrack();
  const asTrack = rows.isTimed && track.isSeries(LONGEST_STEP_S) ? rows.finishTrack() : undefined;
  if (!asTrack && track.damage) throw track.damage;
  return { kind: 'markers', file, format: 'CSV', markers, asTrack };
}
