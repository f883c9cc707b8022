import type { Objective } from '../../algorithms/core/objective.js';
import { parseGpsTime } from '../../parsers/gnss/time.js';
import { missingFromDay } from '../../src/archive/completeness.js';
import { checkEnd, checkStart } from '../../src/options/values.js';
import { COLUMN_NAMES, type MethodSummary } from '../../src/results/columns.js';
import type { Summary } from '../../src/results/summary.js';
import { type PairedDay, pairedDay } from '../../src/study/network-contest.js';
import { describeRanges } from '../text/describe.js';

/** Stands for a column that the row does not have; NaN stands for null. */
const ABSENT = Number.NEGATIVE_INFINITY;

/** Copies of it share one shape, which keeps two million rows quick to make and read. */
const BLANK_ROW: Readonly<Record<string, undefined>> = Object.fromEntries(
  ['method', ...COLUMN_NAMES].map((name) => [name, undefined]),
);

/** What a batch's tables need of a finished day. Its rows are packed, as a network's year has two million. */
export class DayResult {
  readonly formatVersion: number;
  readonly marker: string;
  readonly epochs: number;
  readonly missingEpochs: number | null;
  readonly subset: number;
  readonly systems: string;
  readonly objective: Objective;
  readonly maskDeg: number;
  readonly clock: string;
  readonly meanUsable: number;
  readonly warningCodes: readonly string[];
  readonly truthSource: string | undefined;
  /** In words; undefined without positions. */
  readonly ranges: string | undefined;
  readonly isSimulated: boolean;
  readonly isUnproven: boolean;
  readonly methods: readonly string[];
  readonly paired: PairedDay;
  readonly integrity: Summary['integrity'];
  /** The file of its support values. */
  readonly ism: string | undefined;
  private readonly cells: Float64Array;

  constructor(summary: Summary, date: string) {
    const { station, span, options, usable, methods, ...rest } = summary;
    const from = options.from === null ? undefined : checkStart(options.from);
    const to = options.to === null ? undefined : checkEnd(options.to);
    this.formatVersion = rest.formatVersion;
    this.marker = station ?? '';
    this.epochs = span.epochs;
    this.missingEpochs = missingFromDay(span, parseGpsTime(`${date}T00:00`), { from, to });
    this.subset = options.subset;
    this.systems = options.systems.join('');
    this.objective = options.objective;
    this.maskDeg = options.maskDeg;
    this.clock = options.clock;
    this.meanUsable = usable.mean;
    this.warningCodes = rest.warnings.map(({ code }) => code);
    this.truthSource = rest.position?.truth?.source;
    this.ranges = rest.position ? describeRanges(rest.position) : undefined;
    this.isSimulated = rest.isSimulated;
    this.isUnproven = (rest.search?.unprovenEpochs ?? 0) > 0;
    this.methods = methods.map(({ method }) => method);
    this.paired = pairedDay(summary);
    this.integrity = rest.integrity;
    this.ism = options.ism;
    this.cells = new Float64Array(methods.length * COLUMN_NAMES.length);
    let at = 0;
    for (const row of methods) {
      for (const name of COLUMN_NAMES) this.cells[at++] = row[name] === undefined ? ABSENT : (row[name] ?? Number.NaN);
    }
  }

  /** Undefined for a method that did not run on this day. */
  row(method: string): MethodSummary | undefined {
    let at = this.methods.indexOf(method) * COLUMN_NAMES.length;
    if (at < 0) return undefined;
    const row: Record<string, string | number | null | undefined> = { ...BLANK_ROW };
    row.method = method;
    for (const name of COLUMN_NAMES) {
      const cell = this.cells[at++];
      if (cell !== ABSENT) row[name] = Number.isNaN(cell) ? null : cell;
    }
    return row as MethodSummary;
  }

  rows(): MethodSummary[] {
    return this.methods.flatMap((method) => this.row(method) ?? []);
  }
}
