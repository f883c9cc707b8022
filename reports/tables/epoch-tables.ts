// The tables with rows for each epoch. Each writes as the epochs go by.

import type { Objective } from '../../algorithms/core/objective.js';
import type { Selection } from '../../algorithms/selector.js';
import { signalName } from '../../parsers/gnss/signals.js';
import { formatGpsTime } from '../../parsers/gnss/time.js';
import type { Fix } from '../../src/results/fix.js';
import type { Job } from '../../src/run/job.js';
import type { EpochSink } from '../../src/run/run.js';
import { type Sky, STATUSES } from '../../src/sky/sky.js';
import { ByteWriter, Token } from './byte-writer.js';
import { HEADERS, LEVEL_COLUMNS } from './files.js';

const NEWLINE = 10;
const SPACE = 32;
const COMMA = 44;
/** More than any row takes, apart from its lists of satellites or methods. */
const ROW_BYTES = 512;
const CELL_BYTES = 32;
/** From here on, an azimuth would print as 360. */
const FULL_TURN_DEG = 359.9999995;
const SIGNAL_COUNT = 256;

export type OpenFile = (name: string) => (content: Buffer | string) => void;

interface EpochTable {
  readonly out: ByteWriter;
  add(time: Token, sky: Sky, selections: readonly Selection[], fixes: readonly Fix[]): void;
}

function begin(open: OpenFile, name: string, header: string): ByteWriter {
  const write = open(name);
  write(`${header}\n`);
  return new ByteWriter(write);
}

function cells(texts: readonly string[]): Token[] {
  return texts.map((text) => new Token(`,${text}`));
}

/** Satellites' names, each made when it is first written: a catalogue may hold 100,000 that never rise. */
class NameTokens {
  private readonly names: readonly string[];
  private readonly tokens: (Token | undefined)[];

  constructor(names: readonly string[]) {
    this.names = names;
    this.tokens = names.map(() => undefined);
  }

  /** Leaves room for the rest of a row. */
  write(out: ByteWriter, before: number, satellite: number): void {
    const token = this.tokens[satellite] ?? this.made(satellite);
    out.reserve(ROW_BYTES + token.length);
    out.byte(before);
    out.token(token);
  }

  private made(satellite: number): Token {
    const token = new Token(this.names[satellite]);
    this.tokens[satellite] = token;
    return token;
  }
}

/** `gdop.csv`, or its like for another objective. */
function dopTable({ methods }: Job, open: OpenFile, objective: Objective): EpochTable {
  const out = begin(open, `${objective}.csv`, HEADERS.dop + methods.map(({ id }) => id).join(','));
  const isGdop = objective === 'gdop';
  const add: EpochTable['add'] = (time, sky, selections) => {
    out.reserve(ROW_BYTES + CELL_BYTES * selections.length);
    out.token(time);
    out.byte(COMMA);
    out.wholeNumber(sky.usable.count);
    for (let i = 0; i < selections.length; i++) out.cell(isGdop ? selections[i].gdop : selections[i].dop, 6);
    out.byte(NEWLINE);
  };
  return { out, add };
}

function selectionsTable({ methods, integrity }: Job, open: OpenFile, names: NameTokens): EpochTable {
  const out = begin(open, 'selections.csv', [HEADERS.selections, ...(integrity ? LEVEL_COLUMNS : [])].join());
  const ids = cells(methods.map(({ id }) => id));
  const add: EpochTable['add'] = (time, { usable }, selections) => {
    for (let method = 0; method < selections.length; method++) {
      const selection = selections[method];
      const { count, indices, proven } = selection;
      out.reserve(ROW_BYTES);
      out.token(time);
      out.token(ids[method]);
      if (count === 0) out.byte(COMMA);
      for (let i = 0; i < count; i++) names.write(out, i === 0 ? COMMA : SPACE, usable.id[indices[i]]);
      out.cell(selection.gdop, 6);
      out.cell(selection.pdop, 6);
      out.cell(selection.hdop, 6);
      out.cell(selection.vdop, 6);
      out.cell(selection.tdop, 6);
      out.cell(selection.weightedGdop, 6);
      out.byte(COMMA);
      if (methods[method].isExact && (count > 0 || !proven)) out.wholeNumber(proven ? 1 : 0);
      if (integrity !== undefined) {
        const { levels } = selection;
        out.cell(levels.vplM, 3);
        out.cell(levels.hplM, 3);
        out.cell(levels.emtM, 3);
        out.cell(levels.accuracyM, 3);
      }
      out.byte(NEWLINE);
    }
  };
  return { out, add };
}

function skyTable({ skies }: Job, open: OpenFile, names: NameTokens): EpochTable {
  const isModelled = skies.cn0Source === 'modelled';
  const out = begin(
    open,
    'sky.csv',
    `${HEADERS.sky}${isModelled ? ',cn0_source' : ''},signal,residual_m,sigma_m,postfit_m`,
  );
  const statuses = cells(STATUSES.map((status) => (isModelled ? `${status},modelled` : status)));
  const signals = cells(Array.from({ length: SIGNAL_COUNT }, (_, signal) => signalName(signal)));
  const add: EpochTable['add'] = (time, sky) => {
    for (let row = 0; row < sky.count; row++) {
      out.reserve(ROW_BYTES);
      out.token(time);
      names.write(out, COMMA, sky.satellites[row]);
      out.cell(sky.azimuthDeg[row] >= FULL_TURN_DEG ? 0 : sky.azimuthDeg[row], 6);
      out.cell(sky.elevationDeg[row], 6);
      out.cell(sky.cn0DbHz[row], 3);
      out.token(statuses[sky.status[row]]);
      out.token(signals[sky.signal[row]]);
      out.cell(sky.residualM[row], 3);
      out.cell(sky.sigmaM[row], 6);
      out.cell(sky.postfitM[row], 3);
      out.byte(NEWLINE);
    }
  };
  return { out, add };
}

function positionsTable({ methods }: Job, open: OpenFile): EpochTable {
  const out = begin(open, 'positions.csv', HEADERS.positions);
  const ids = cells(methods.map(({ id }) => id));
  const add: EpochTable['add'] = (time, _sky, _selections, fixes) => {
    for (let method = 0; method < fixes.length; method++) {
      const fix = fixes[method];
      out.reserve(ROW_BYTES);
      out.token(time);
      out.token(ids[method]);
      out.cell(fix.latitudeDeg, 9);
      out.cell(fix.longitudeDeg, 9);
      out.cell(fix.heightM, 3);
      out.cell(fix.eastErrorM, 3);
      out.cell(fix.northErrorM, 3);
      out.cell(fix.upErrorM, 3);
      out.cell(fix.predictedM, 3);
      out.byte(NEWLINE);
    }
  };
  return { out, add };
}

export class EpochTables implements EpochSink {
  private readonly tables: readonly EpochTable[];

  constructor(job: Job, open: OpenFile) {
    const objectives = [...new Set<Objective>(['gdop', job.settings.objective])];
    const names = new NameTokens(job.skies.register.names);
    this.tables = [
      ...objectives.map((objective) => dopTable(job, open, objective)),
      selectionsTable(job, open, names),
      skyTable(job, open, names),
      ...(job.positioning ? [positionsTable(job, open)] : []),
    ];
  }

  add(sky: Sky, selections: readonly Selection[], fixes: readonly Fix[]): void {
    const time = new Token(formatGpsTime(sky.gpsSeconds));
    for (const table of this.tables) table.add(time, sky, selections, fixes);
  }

  flush(): void {
    for (const { out } of this.tables) out.flush();
  }
}
