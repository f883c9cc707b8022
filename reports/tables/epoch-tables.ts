import type { Selection } from '../../algorithms/selector.js';
import { SATELLITE_ID_COUNT, satelliteName } from '../../parsers/gnss/satellites.js';
import { formatGpsTime } from '../../parsers/gnss/time.js';
import type { Job } from '../../src/pipeline/job.js';
import type { EpochSink } from '../../src/pipeline/run.js';
import { type Sky, STATUSES } from '../../src/sky/sky.js';
import { ByteWriter, Token } from './byte-writer.js';

const NEWLINE = 10;
const COMMA = 44;
/** More than any row takes, apart from a selection's satellites. */
const ROW_BYTES = 512;
/** From here on, an azimuth would print as 360. */
const FULL_TURN_DEG = 359.9999995;

const NAMES: readonly string[] = Array.from({ length: SATELLITE_ID_COUNT }, (_, satellite) => satelliteName(satellite));
const NAME_CELLS: readonly Token[] = NAMES.map((name) => new Token(`,${name}`));
const SPACED_NAMES: readonly Token[] = NAMES.map((name) => new Token(` ${name}`));

/** Writes `gdop.csv`, `selections.csv` and `sky.csv` as the epochs go by. */
export class EpochTables implements EpochSink {
  private readonly gdop: ByteWriter;
  private readonly selections: ByteWriter;
  private readonly sky: ByteWriter;
  private readonly methodCells: readonly Token[];
  private readonly statusCells: readonly Token[];
  private readonly noResult: Token = new Token(',,,,,,,,\n');

  constructor(job: Job, open: (name: string) => (bytes: Buffer) => void) {
    const table = (name: string, header: string): ByteWriter => {
      const writer = new ByteWriter(open(name));
      writer.text(`${header}\n`);
      return writer;
    };
    const isPlan = job.command === 'plan';
    this.gdop = table('gdop.csv', `time,usable,${job.methods.join(',')}`);
    this.selections = table('selections.csv', 'time,method,satellites,gdop,pdop,hdop,vdop,tdop,weighted_gdop,proven');
    this.sky = table(
      'sky.csv',
      `time,satellite,azimuth_deg,elevation_deg,cn0_dbhz,status${isPlan ? ',cn0_source' : ''}`,
    );
    this.methodCells = job.methods.map((method) => new Token(`,${method}`));
    this.statusCells = STATUSES.map((status) => new Token(`,${status}${isPlan ? ',modelled' : ''}\n`));
  }

  add(sky: Sky, selections: readonly Selection[]): void {
    const time = new Token(formatGpsTime(sky.gpsSeconds));
    this.addGdopRow(time, sky, selections);
    for (let i = 0; i < selections.length; i++) this.addSelectionRow(time, this.methodCells[i], sky, selections[i]);
    for (let row = 0; row < sky.count; row++) this.addSkyRow(time, sky, row);
  }

  flush(): void {
    for (const writer of [this.gdop, this.selections, this.sky]) writer.flush();
  }

  private addGdopRow(time: Token, sky: Sky, selections: readonly Selection[]): void {
    const out = this.gdop;
    out.reserve(ROW_BYTES);
    out.token(time);
    out.byte(COMMA);
    out.wholeNumber(sky.usable.count);
    for (let i = 0; i < selections.length; i++) {
      out.cell(selections[i].outcome === 'selected' ? selections[i].gdop : Number.NaN, 6);
    }
    out.byte(NEWLINE);
  }

  private addSelectionRow(time: Token, method: Token, { usable }: Sky, selection: Selection): void {
    const out = this.selections;
    out.reserve(ROW_BYTES + 4 * usable.count);
    out.token(time);
    out.token(method);
    if (selection.outcome !== 'selected') {
      out.token(this.noResult);
      return;
    }
    for (let i = 0; i < selection.count; i++) {
      out.token((i === 0 ? NAME_CELLS : SPACED_NAMES)[usable.id[selection.indices[i]]]);
    }
    out.cell(selection.gdop, 6);
    out.cell(selection.pdop, 6);
    out.cell(selection.hdop, 6);
    out.cell(selection.vdop, 6);
    out.cell(selection.tdop, 6);
    out.cell(selection.weightedGdop, 6);
    out.byte(COMMA);
    if (selection.method === 'best-n') out.wholeNumber(Number(selection.proven));
    out.byte(NEWLINE);
  }

  private addSkyRow(time: Token, sky: Sky, row: number): void {
    const out = this.sky;
    out.reserve(ROW_BYTES);
    out.token(time);
    out.token(NAME_CELLS[sky.satellites[row]]);
    out.cell(sky.azimuthDeg[row] >= FULL_TURN_DEG ? 0 : sky.azimuthDeg[row], 6);
    out.cell(sky.elevationDeg[row], 6);
    out.cell(sky.cn0DbHz[row], 3);
    out.token(this.statusCells[sky.status[row]]);
  }
}
