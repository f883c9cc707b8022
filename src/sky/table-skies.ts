import type { ClockModel } from '../../algorithms/selector.js';
import { InputError } from '../../parsers/errors.js';
import { NO_SIGNAL } from '../../parsers/gnss/signals.js';
import { formatGpsTime } from '../../parsers/gnss/time.js';
import { TABLE_LIMITS } from '../../parsers/tables/limits.js';
import { repeatRemedy } from '../../parsers/tables/row-time.js';
import { LISTED_STATUSES, type SkyTable } from '../../parsers/tables/sky-table-rows.js';
import { clocksOf, inTieOrder, type Register, registerOf, systemsOfNames } from '../orbits/register.js';
import { Sighting, SkyFiller, type SkyRules } from './filler.js';
import { NO_EPHEMERIS, type Sky, STATUSES } from './sky.js';
import type { SkySource } from './source.js';

/** An epoch's rows are `order[start]` to `order[end - 1]` of its table. */
export interface TableEpoch {
  readonly gpsSeconds: number;
  readonly start: number;
  readonly end: number;
}

function tableRegister({ names, file }: SkyTable, clock: ClockModel): Register {
  const systems = systemsOfNames(names);
  const isPerSystem = clock === 'per-system';
  const most = isPerSystem ? TABLE_LIMITS.clockGroups : TABLE_LIMITS.systems;
  if ((isPerSystem ? clocksOf(systems) : systems).length > most) {
    const cause = `its names begin with ${systems.length} different runs of letters, more than the limit of ${most}${isPerSystem ? ' clocks' : ''}`;
    throw new InputError(cause, 'Name each satellite by letters for its system and a number, such as L0412', { file });
  }
  return registerOf(inTieOrder(names), isPerSystem ? systems : []);
}

/** A sky table's rows in the order of time and satellite. */
export class OrderedTable {
  readonly table: SkyTable;
  readonly register: Register;
  /** By index into the table's names. */
  readonly idOf: Uint32Array;
  readonly order: Uint32Array;
  readonly epochs: TableEpoch[] = [];

  constructor(table: SkyTable, clock: ClockModel) {
    const { gpsSeconds, name, line } = table.rows;
    this.table = table;
    this.register = tableRegister(table, clock);
    const ids = new Map(this.register.names.map((known, id) => [known, id]));
    const idOf = Uint32Array.from(table.names, (known) => ids.get(known) ?? 0);
    this.idOf = idOf;
    const order = new Uint32Array(line.length).map((_, row) => row);
    this.order = order.sort((a, b) => gpsSeconds[a] - gpsSeconds[b] || idOf[name[a]] - idOf[name[b]] || a - b);
    for (let start = 0, end = 1; start < order.length; end++) {
      const [row, next] = [order[end - 1], order[end]];
      if (end === order.length || gpsSeconds[next] !== gpsSeconds[row]) {
        this.epochs.push({ gpsSeconds: gpsSeconds[row], start, end });
        start = end;
      } else if (name[next] === name[row]) throw this.repeated(row, next);
    }
  }

  private repeated(first: number, second: number): InputError {
    const { file, names, rows, lacksSeconds } = this.table;
    const cause = `${names[rows.name[first]]} is listed at ${formatGpsTime(rows.gpsSeconds[first])} on line ${rows.line[first]} too`;
    return new InputError(cause, repeatRemedy(lacksSeconds), { file, line: rows.line[second] });
  }
}

const STATUS_OF_LISTED: readonly number[] = LISTED_STATUSES.map((status) => STATUSES.indexOf(status));

/** The satellites that a table lists. One that it marks as unusable stays so. */
export class TableSkies implements SkySource {
  readonly kind = 'table';
  readonly cn0Source: SkySource['cn0Source'];
  readonly register: Register;
  readonly systems: readonly string[];
  readonly epochCount: number;
  private readonly ordered: OrderedTable;
  private readonly epochs: readonly TableEpoch[];
  /** As the `sky.csv` of observations does, in which a satellite without a signal had no range. */
  private readonly namesSignals: boolean;
  private readonly filler: SkyFiller;
  private readonly sighting: Sighting = new Sighting();

  constructor(ordered: OrderedTable, rules: SkyRules, epochs: readonly TableEpoch[]) {
    this.cn0Source = ordered.table.isCn0Modelled ? 'modelled' : 'table';
    this.register = ordered.register;
    this.systems = rules.systems;
    this.epochCount = epochs.length;
    this.ordered = ordered;
    this.epochs = epochs;
    this.namesSignals = ordered.table.rows.signal.some((signal) => signal !== NO_SIGNAL);
    this.filler = new SkyFiller(ordered.register, rules);
  }

  timeAt(index: number): number {
    return this.epochs[index].gpsSeconds;
  }

  skyAt(index: number): Sky {
    const { filler, sighting } = this;
    const { order, idOf, table } = this.ordered;
    const { rows } = table;
    const { gpsSeconds, start, end } = this.epochs[index];
    filler.begin(gpsSeconds);
    for (let at = start; at < end; at++) {
      const row = order[at];
      sighting.satellite = idOf[rows.name[row]];
      if (!filler.admits(sighting.satellite)) continue;
      sighting.pointAt(rows.azimuthDeg[row], rows.elevationDeg[row]);
      sighting.status = Number.isNaN(sighting.up) ? NO_EPHEMERIS : STATUS_OF_LISTED[rows.status[row]];
      sighting.cn0DbHz = rows.cn0DbHz[row];
      sighting.sigmaM = rows.sigmaM[row];
      sighting.postfitM = rows.postfitM?.[row] ?? Number.NaN;
      sighting.signal = rows.signal[row];
      sighting.hasRange = !this.namesSignals || sighting.signal !== NO_SIGNAL;
      filler.add(sighting);
    }
    return filler.sky;
  }
}
