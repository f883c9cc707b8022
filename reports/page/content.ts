import type { MethodId } from '../../algorithms/method-table.js';
import { SYSTEM_NAMES, SYSTEMS, type System } from '../../parsers/gnss/satellites.js';
import { formatGpsTime, utcToGpsSeconds } from '../../parsers/gnss/time.js';
import { usualSpacingS } from '../../src/observations/sequence.js';
import type { Summary } from '../../src/results/summary.js';
import { describeSite, describeSystems } from '../text/describe.js';
import { needsLogAxis } from './axes.js';
import { methodColour, SYSTEM_COLOURS } from './colours.js';
import type { FigureName } from './files.js';
import type { ExcessChart, Series, TimeChart } from './model.js';
import type { Recording } from './recording.js';

/** The charts of a run, with their data at full resolution. */
export interface Content {
  readonly summary: Summary;
  readonly recording: Recording;
  /** The station or place, and the date. It may hold any character. */
  readonly subject: string;
  /** One line that tells a figure's reader what was analysed. */
  readonly setting: string;
  readonly timeLabel: string;
  /** Seconds from 1970, on the time scale shown. */
  readonly timesS: Float64Array;
  /** More time than this between two epochs is a gap. */
  readonly gapS: number;
  readonly columns: ReadonlyMap<string, ArrayLike<number>>;
  readonly charts: readonly TimeChart[];
  readonly excess: ExcessChart | null;
  /** The method whose choice the sky plots show first. */
  readonly featuredMethod: number;
}

const TOTAL = 'All systems';
const REFERENCES: readonly MethodId[] = ['best-n', 'all-in-view'];

const FAMILIES: readonly { name: FigureName; title: string; has: (method: MethodId) => boolean }[] = [
  { name: 'gdop-quasi', title: 'Quasi-optimal methods', has: (method) => method.startsWith('quasi') },
  { name: 'gdop-recursive', title: 'Recursive quasi-optimal methods', has: (method) => method.startsWith('recursive') },
  {
    name: 'gdop-conventional',
    title: 'Conventional methods',
    has: (method) => !/^(quasi|recursive|best-n)/.test(method),
  },
];

/** Methods often agree exactly, so each is drawn a little thinner than the one under it. */
function layered(methods: readonly MethodId[]): Series[] {
  return methods.map((method, i) => ({
    label: method,
    colour: methodColour(method),
    widthPx: [2.6, 1.6, 1.2][i] ?? 0.9,
  }));
}

function timeCharts({ options: { methods, systems, subset } }: Summary): TimeChart[] {
  const bySystem = systems.map((system) => ({
    label: SYSTEM_NAMES[system as System],
    colour: SYSTEM_COLOURS[system as System],
    widthPx: 1.2,
  }));
  const total = systems.length > 1 ? [{ label: TOTAL, colour: '#444444', widthPx: 1.5 }] : [];
  const best = methods.filter((method) => method === 'best-n');
  const families = FAMILIES.filter(({ has }) => methods.some(has)).map(
    ({ name, title, has }): TimeChart => ({
      name,
      title: best.length > 0 ? `${title} against Best-${subset}` : title,
      quantity: 'GDOP',
      series: layered([...best, ...methods.filter(has)]),
    }),
  );
  const bestAlone: TimeChart = {
    name: 'gdop-conventional',
    title: `Best-${subset}`,
    quantity: 'GDOP',
    series: layered(best),
  };
  return [
    { name: 'satellites', title: 'Usable satellites', quantity: 'Usable satellites', series: [...total, ...bySystem] },
    ...(families.length > 0 ? families : [bestAlone]),
  ];
}

const THRESHOLDS_PER_DECADE = 30;
const LEAST_EXCESS_PCT = 0.01;

function excessChart({ options, methods: rows }: Summary, { gdops }: Recording): ExcessChart | null {
  const best = gdops[options.methods.indexOf('best-n')];
  const compared = rows.filter((row) => !REFERENCES.includes(row.method) && row.max_excess_pct !== null);
  if (compared.length === 0) return null;
  const largestPct = Math.max(10, ...compared.map((row) => row.max_excess_pct ?? 0));
  const decades = Math.min(6, Math.ceil(Math.log10(largestPct / LEAST_EXCESS_PCT)));
  const thresholdsPct = Array.from({ length: decades * THRESHOLDS_PER_DECADE + 1 }, (_, i) =>
    Number((LEAST_EXCESS_PCT * 10 ** (i / THRESHOLDS_PER_DECADE)).toPrecision(6)),
  );
  const series = compared.map(({ method }) => {
    const excessPct = gdops[options.methods.indexOf(method)]
      .map((gdop, epoch) => 100 * (gdop / best[epoch] - 1))
      .filter((excess) => !Number.isNaN(excess))
      .sort();
    let within = 0;
    const sharesPct = thresholdsPct.map((thresholdPct) => {
      while (within < excessPct.length && excessPct[within] <= thresholdPct) within++;
      return Math.round((1e4 * within) / excessPct.length) / 100;
    });
    const dashPx = method.endsWith('-el') ? [7, 3] : method.endsWith('-elcnr') ? [2, 3] : undefined;
    return { label: method, colour: methodColour(method), widthPx: 1.8, dashPx, sharesPct };
  });
  return { title: `Distribution of the excess over Best-${options.subset}`, thresholdsPct, series };
}

function describeOffset(offsetS: number): string {
  const [hours, minutes] = [Math.floor(Math.abs(offsetS) / 3600), (Math.abs(offsetS) / 60) % 60].map((n) =>
    String(n).padStart(2, '0'),
  );
  return offsetS === 0 ? 'UTC' : `Local time (UTC${offsetS < 0 ? '−' : '+'}${hours}:${minutes})`;
}

export function gatherContent(summary: Summary, recording: Recording, utcOffsetS: number | undefined): Content {
  const { options, station, span } = summary;
  const { gpsSeconds } = recording;
  const [firstS] = gpsSeconds;
  const leapS = utcToGpsSeconds(firstS) - firstS;
  const shiftS = Date.parse(`${formatGpsTime(0)}Z`) / 1000 + (utcOffsetS === undefined ? 0 : utcOffsetS - leapS);
  const dates = [...new Set([span.first, span.last].map((time) => time.slice(0, 10)))].join(' to ');
  const notes = [
    describeSystems(summary).replaceAll(', ', ' + '),
    `N = ${options.subset}`,
    `mask ${options.maskDeg}°`,
    ...(options.clock === 'common' ? [] : ['one clock a system']),
    ...(summary.cn0Source === 'modelled' ? ['from orbits alone, C/N0 modelled'] : []),
    ...(summary.search?.unprovenEpochs ? ['Best-N not proven at every epoch'] : []),
  ];
  const columns = new Map<string, ArrayLike<number>>([
    [TOTAL, recording.usable],
    ...options.systems.map(
      (system) =>
        [SYSTEM_NAMES[system as System], recording.usableBySystem[SYSTEMS.indexOf(system as System)]] as const,
    ),
    ...options.methods.map((method, i) => [method, recording.gdops[i]] as const),
  ]);
  const subject = `${station ?? describeSite(summary)}, ${dates}`;
  return {
    summary,
    recording,
    subject,
    setting: `${subject}; ${notes.join('; ')}`,
    timeLabel: utcOffsetS === undefined ? 'GPS time' : describeOffset(utcOffsetS),
    timesS: gpsSeconds.map((seconds) => seconds + shiftS),
    gapS: 1.5 * usualSpacingS(gpsSeconds),
    columns,
    charts: timeCharts(summary).map((chart) => ({
      ...chart,
      isLog: chart.quantity === 'GDOP' && needsLogAxis(chart.series.map(({ label }) => columns.get(label) ?? [])),
    })),
    excess: excessChart(summary, recording),
    featuredMethod: Math.max(0, options.methods.indexOf('best-n')),
  };
}
