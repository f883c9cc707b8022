// Methods against a reference, on the epochs that they share: as a forest plot, and as a table for print.
import type { Objective } from '../../../algorithms/core/objective.js';
import type { MethodId } from '../../../algorithms/method-table.js';
import { type ComparisonRow, compared } from '../../../src/results/comparisons.js';
import type { Measure } from '../../../src/results/paired.js';
import { type Contest, standingBy } from '../../../src/results/standing.js';
import { alike, measureWords, signedPct } from '../../text/figures.js';
import { capitalised } from '../../text/sentences.js';
import type { Estimate, ForestFigure } from '../draw/model.js';
import type { FigureName } from '../files.js';
import { colourOf, receiverNote } from './comparison.js';
import type { MethodLabel } from './method-looks.js';
import { captioned, headed, MISSING, type Table } from './table.js';

/** One contest, by one measure. */
export interface ShownContest {
  readonly contest: Contest;
  readonly measure: Measure;
  /** Such as a study's group. */
  readonly label?: string;
  /** The contests that it pools, if any. */
  readonly parts?: readonly Contest[];
  /** What one of those is; by default `set`. */
  readonly unit?: string;
}

export interface ContestTerms {
  readonly against: MethodId;
  readonly objective: Objective;
  readonly methods: readonly MethodLabel[];
}

/** `3-D RMS error, m`, `Mean GDOP`. */
export function headingOf(measure: Measure, objective: Objective): string {
  return capitalised(measureWords(measure, objective)) + (measure === 'mean_dop' ? '' : ', m');
}

function signed(changePct: number): string {
  return signedPct(changePct).replace('-', '−').replaceAll(',', '');
}

/** Errors of decimetres need a third. */
export function decimalsFor(measure: Measure, values: readonly (number | null | undefined)[]): number {
  return measure === 'mean_dop' || values.some((value) => typeof value === 'number' && value < 0.5) ? 3 : 2;
}

/** Null where the two methods share no epoch. */
export function estimateOf(row: ComparisonRow, colour: string): Estimate | null {
  const { change_pct: changePct, low_pct: lowPct, high_pct: highPct, verdict } = row;
  if (changePct === null) return null;
  const intervalPct = lowPct === null || highPct === null ? undefined : ([lowPct, highPct] as const);
  return { changePct, intervalPct, isClear: verdict !== 'unclear', colour };
}

/** Those that do not choose N satellites, then the others, best first. */
export function inStandingOrder({ contest, measure }: ShownContest): MethodId[] {
  const { ranking } = standingBy(contest, measure);
  const measured = contest.methods.filter((method) => contest.between(method, method, measure));
  return [...new Set([...measured.filter((method) => !ranking.includes(method)), ...ranking, ...contest.methods])];
}

/** Whether a row rests on fewer epochs than the reference has. */
function isShort({ contest, measure }: ShownContest, { epochs, against }: ComparisonRow): boolean {
  return epochs < (contest.between(against, against, measure)?.epochs ?? 0);
}

function estimatesOf(shown: ShownContest, order: readonly MethodId[], terms: ContestTerms): (Estimate | null)[] {
  const { contest, measure, parts } = shown;
  const { against, methods } = terms;
  const rows = order.map((method) => compared(contest, method, against, measure));
  const decimals =
    measure === 'mean_dop'
      ? 2
      : decimalsFor(
          measure,
          rows.map(({ value }) => value),
        );
  return rows.map((row) => {
    const estimate = estimateOf(row, colourOf(row.method, methods));
    return (
      estimate && {
        ...estimate,
        isReference: row.method === against,
        isPooled: parts !== undefined,
        partsPct: parts?.flatMap((part) => compared(part, row.method, against, measure).change_pct ?? []),
        figures: {
          value: isShort(shown, row)
            ? `*${alike([row.value, row.against_value], decimals).join(' vs ')}`
            : alike([row.value], decimals)[0],
          change: row.method === against ? 'reference' : `${signed(estimate.changePct)}%`,
          interval:
            row.method === against
              ? undefined
              : estimate.intervalPct && `(${estimate.intervalPct.map(signed).join(', ')})`,
        },
      }
    );
  });
}

/** A row a method and a panel a contest, or undefined if there is nothing to compare. */
export function contrastsFigure(
  name: FigureName,
  title: string,
  contests: readonly ShownContest[],
  terms: ContestTerms,
): ForestFigure | undefined {
  const { against, objective } = terms;
  const order = [...new Set(contests.flatMap(inStandingOrder))];
  const own = contests.flatMap(({ contest }) => contest.own);
  const panels = contests
    .map((shown) => ({
      heading: shown.label ?? '',
      measure: headingOf(shown.measure, objective),
      estimates: estimatesOf(shown, order, terms),
    }))
    .filter(({ estimates }) => estimates.some((estimate) => estimate && !estimate.isReference));
  if (panels.length === 0) return undefined;
  const estimates = panels.flatMap((panel) => panel.estimates);
  const [{ unit = 'set' }] = contests;
  const notes = [
    `Each method is compared with ${against} on the epochs that both have.`,
    estimates.some((estimate) => estimate?.figures?.value.startsWith('*')) &&
      `* On fewer epochs than ${against} has; the second value is that of ${against} on those.`,
    receiverNote(terms.methods),
    estimates.includes(null) && 'An empty row has no such epoch.',
    estimates.some((estimate) => estimate?.isPooled) && `Values are geometric means over the ${unit}s.`,
    estimates.some((estimate) => estimate?.partsPct?.length) && `Grey dots are single ${unit}s.`,
  ];
  return {
    kind: 'forest',
    name,
    title,
    note: notes.filter(Boolean).join(' '),
    against,
    rows: order.map((label) => ({ label, isBold: own.includes(label), isShaded: label === against })),
    panels,
    isWide: panels.length > 1,
  };
}

function intervalText({ low_pct: lowPct, high_pct: highPct }: ComparisonRow): string {
  return lowPct === null || highPct === null ? MISSING : `${signed(lowPct)} to ${signed(highPct)}`;
}

/** The rows of `comparisons.csv` for one measure, best first. Undefined if there are none. */
export function contrastsTable(shown: ShownContest, terms: ContestTerms): Table | undefined {
  const { contest, measure, label, parts, unit = 'set' } = shown;
  const { against, objective, methods } = terms;
  const rows = inStandingOrder(shown)
    .filter((method) => method !== against)
    .map((method) => compared(contest, method, against, measure));
  if (rows.every(({ epochs }) => epochs === 0)) return undefined;
  const decimals = decimalsFor(
    measure,
    rows.map(({ value }) => value),
  );
  const cell = (value: number | null): string => (value === null ? MISSING : value.toFixed(decimals));
  const countOf = ({ method, epochs }: ComparisonRow): number =>
    parts ? (contest.between(method, against, measure)?.units ?? 0) : epochs;
  const notes = [
    `Both values are of the epochs that the two methods share${parts ? `, as geometric means over the ${unit}s` : ''}.`,
    receiverNote(methods),
    'A method is better or worse only where its interval excludes zero.',
    rows.some(({ epochs, low_pct }) => epochs > 0 && low_pct === null) &&
      `A dash: too few ${parts ? `${unit}s` : 'independent data'} for an interval.`,
  ];
  return {
    caption: captioned(`${headingOf(measure, objective)}, against ${against}`, label),
    columns: [
      ...headed('text', 'Method'),
      ...headed('number', 'Change,\u00a0%', '95% interval'),
      ...headed('text', 'Verdict'),
      ...headed('number', 'Its value', against, parts ? capitalised(`${unit}s`) : 'Epochs'),
    ],
    rows: rows.map((row) => [
      { text: row.method, colour: colourOf(row.method, methods) },
      row.change_pct === null ? MISSING : signed(row.change_pct),
      intervalText(row),
      row.verdict,
      cell(row.value),
      cell(row.against_value),
      String(countOf(row)),
    ]),
    note: notes.filter(Boolean).join(' '),
  };
}
