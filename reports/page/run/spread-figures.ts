// Figures of how a run's excesses, errors and residuals are spread.
import { quantile } from '../../../src/base/statistics.js';
import type { Summary } from '../../../src/results/summary.js';
import { sortedFinite } from '../draw/axes.js';
import type { Axis, BoxFigure, Curve, GridFigure, GridPanel, Look } from '../draw/model.js';
import { FEWER_EPOCHS } from '../draw/model.js';
import { shareBehind } from '../parts/comparison.js';
import type { Bins, ResidualRecord } from './error-record.js';
import type { Recording } from './recording.js';
import { groupLooks } from './timeline.js';

/** Four figures are more than a drawing shows, and keep the page's data short. */
function brief(value: number): number {
  return Number(value.toPrecision(4));
}

const THRESHOLDS_PER_DECADE = 15;
const LEAST_EXCESS_PCT = 0.01;

/** For each method, the share of epochs within each excess over the optimum. */
export function excessFigure({ job, dops, ownSizes }: Recording, summary: Summary): GridFigure | undefined {
  const optimum = job.methods.findIndex(({ role }) => role === 'optimum');
  const compared = [...job.methods.keys()].filter(
    (i) => job.methods[i].role === undefined && summary.methods[i].max_excess_pct !== null,
  );
  if (compared.length === 0 || optimum < 0) return undefined;
  const largestPct = Math.max(10, ...compared.map((i) => summary.methods[i].max_excess_pct ?? 0));
  const decades = Math.min(5, Math.ceil(Math.log10(largestPct / LEAST_EXCESS_PCT)));
  const xs = Array.from({ length: decades * THRESHOLDS_PER_DECADE + 1 }, (_, step) =>
    brief(LEAST_EXCESS_PCT * 10 ** (step / THRESHOLDS_PER_DECADE)),
  );
  const { id: best } = job.methods[optimum];
  const dop = summary.options.objective.toUpperCase();
  const panels = compared.map((i): GridPanel => {
    const { id, colour } = job.methods[i];
    const optima = ownSizes[i]?.optima ?? dops[optimum];
    const excessesPct = sortedFinite(dops[i].map((value, epoch) => 100 * (value / optima[epoch] - 1)));
    let within = 0;
    const ys = xs.map((thresholdPct) => {
      while (within < excessesPct.length && excessesPct[within] <= thresholdPct) within++;
      return brief((100 * within) / excessesPct.length);
    });
    return {
      heading: ownSizes[i] ? `${id}, over the best of as many` : id,
      x: { label: `${dop} excess over ${best}, %`, scale: 'log', range: [xs[0] / 1.5, xs[xs.length - 1] * 1.5] },
      y: { label: 'Epochs within it, %', scale: 'linear', range: [-4, 104] },
      curves: [{ label: id, colour, widthPx: 2, xs, ys }],
    };
  });
  return {
    kind: 'grid',
    name: 'excess',
    title: `How near each method stays to ${best}`,
    note: 'A curve that is higher, or further left, is nearer the optimum.',
    legend: [],
    panels,
    leastPanelPx: 100,
  };
}

/** The five values of a box and its whiskers, or none. */
export function boxOf(values: ArrayLike<number>): number[] {
  const sorted = sortedFinite(values);
  return sorted.length > 0 ? [0.05, 0.25, 0.5, 0.75, 0.95].map((share) => brief(quantile(sorted, share))) : [];
}

export function distributionFigure({ job, errors }: Recording, { methods }: Summary): BoxFigure {
  const isShort = methods.map((row) => shareBehind(row, methods, 'measured_rms_m') < 1);
  return {
    kind: 'boxes',
    name: 'error-distribution',
    title: 'Spread of the measured error, by method',
    note: `A box holds half of the fixes, with the median across it; whiskers reach 5% and 95%. Log scale.${isShort.includes(true) ? ` ${FEWER_EPOCHS}` : ''}`,
    rows: job.methods.map(({ id, colour }, i) => ({ label: isShort[i] ? `*${id}` : id, colour })),
    columns: [
      { heading: 'Horizontal error, m', boxes: errors.map(({ horizontalM }) => boxOf(horizontalM)) },
      { heading: '3-D error, m', boxes: errors.map(({ totalM }) => boxOf(totalM)) },
    ],
  };
}

const RING: Look = { label: '95% of the fixes', colour: '#000000', widthPx: 0.9, dashPx: [3, 2] };
const RING_ANGLES_RAD = Array.from({ length: 37 }, (_, step) => (step * Math.PI) / 18);

export function scatterFigure({ job, errors }: Recording, summary: Summary): GridFigure {
  const radiiM = summary.methods.map((row) => row.horizontal_p95_m ?? Number.NaN);
  const sortedM = sortedFinite(radiiM);
  const reachM = 1.2 * Math.max(0.01, ...sortedM.filter((radiusM) => radiusM <= 2 * quantile(sortedM, 0.5)));
  const axis = (label: string): Axis => ({ label, scale: 'linear', range: [-reachM, reachM] });
  const coarse = (metres: number): number => Number(metres.toPrecision(3));
  const panels = job.methods.map(({ id, colour }, i): GridPanel => {
    const { eastM, northM } = errors[i];
    const cloud = { label: id, colour, widthPx: 1.7, isCloud: true, xs: eastM.map(coarse), ys: northM.map(coarse) };
    const [xs, ys] = [Math.sin, Math.cos].map((part) => RING_ANGLES_RAD.map((angle) => brief(radiiM[i] * part(angle))));
    const curves = eastM.length > 0 ? [cloud, { ...RING, xs, ys }] : [];
    return { heading: id, x: axis('East error, m'), y: axis('North error, m'), curves };
  });
  const isThinned = errors.some(({ eastM }, i) => eastM.length < (summary.methods[i].fixes ?? 0));
  return {
    kind: 'grid',
    name: 'error-scatter',
    title: 'Horizontal error, by method',
    note: `The truth is at the centre. ${isThinned ? 'Evenly spaced fixes are drawn, and some' : 'Some fixes'} may lie outside.`,
    legend: [RING],
    panels,
    leastPanelPx: 100,
    isSquare: true,
  };
}

const MEASURED: Look = { label: 'measured', colour: '#0072b2', widthPx: 1, marker: 0 };
const MODELLED: Look = { label: 'modelled', colour: '#000000', dashPx: [5, 3] };

function spreadCurves(bins: Bins): Curve[] {
  const spreads = bins.spreads().filter(({ measuredM }) => measuredM > 0);
  const xs = spreads.map(({ at }) => brief(at));
  return [
    { ...MODELLED, xs, ys: spreads.map(({ modelledM }) => brief(modelledM)) },
    { ...MEASURED, xs, ys: spreads.map(({ measuredM }) => brief(measuredM)) },
  ];
}

/** The pseudoranges' residuals beside the noise model, a row a system. */
export function residualsFigure(
  recording: Recording,
  record: ResidualRecord,
  summary: Summary,
): GridFigure | undefined {
  const looks = groupLooks(recording);
  const groups = [...looks.keys()].filter((group) => spreadCurves(record.byElevation[group])[0].xs.length > 0);
  if (groups.length === 0) return undefined;
  const hasCn0 = groups.some((group) => record.byCn0[group].spreads().length > 0);
  const y: Axis = { label: 'RMS residual, m', scale: 'log' };
  const panels = groups.flatMap((group) => {
    const panel = (x: Axis, bins: Bins): GridPanel => ({
      heading: looks[group].label,
      x,
      y,
      curves: spreadCurves(bins),
    });
    return [
      panel({ label: 'Elevation, °', scale: 'linear', range: [0, 90] }, record.byElevation[group]),
      ...(hasCn0 ? [panel({ label: 'C/N0, dB-Hz', scale: 'whole' }, record.byCn0[group])] : []),
    ];
  });
  const from = summary.position?.truth ? 'the truth, where it is known' : 'the fix with all in view';
  return {
    kind: 'grid',
    name: 'residuals',
    title: `Pseudorange residuals against elevation${hasCn0 ? ' and C/N0' : ''}`,
    note: `Residuals are taken at ${from}. The noise model is “${summary.position?.noise}”.`,
    legend: [MEASURED, MODELLED],
    panels,
    leastPanelPx: 150,
    groupsOf: hasCn0 ? 2 : 1,
  };
}
