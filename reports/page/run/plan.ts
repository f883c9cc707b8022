// The parts that only a plan's page has.
import type { Summary } from '../../../src/results/summary.js';
import type { TimeWindow, Windows } from '../../../src/results/windows.js';
import type { Band, TimeFigure, VisibilityFigure } from '../draw/model.js';
import { fixed, headed, type Table } from '../parts/table.js';
import { PLAN_DOPS, type PlanRecord } from './plan-record.js';
import type { Recording } from './recording.js';
import type { TimeScale } from './time-scale.js';
import { groupLooks } from './timeline.js';

const KINDS = ['best', 'worst'] as const;
const DOP_COLOURS = ['#000000', '#0072b2', '#882255'];

export function planDopFigure({ windows }: Summary, timeScale: TimeScale): TimeFigure {
  const bands = KINDS.flatMap((kind) =>
    (windows?.[kind] ?? []).map(
      ({ from, to }): Band => ({ kind, fromS: timeScale.shownS(from), toS: timeScale.shownS(to) }),
    ),
  );
  return {
    kind: 'time',
    name: 'dop',
    title: 'PDOP, HDOP and VDOP with all in view',
    note: 'Lower is better. A gap is a time with no fix.',
    bands,
    panels: PLAN_DOPS.map((column, i) => ({
      label: column.toUpperCase(),
      colour: DOP_COLOURS[i],
      column,
      axis: 'Dilution of precision',
      quantity: 'dop',
    })),
  };
}

export function visibilityFigure(recording: Recording, { passes }: PlanRecord, timeScale: TimeScale): VisibilityFigure {
  const { names, groupOf } = recording.job.skies.register;
  const looks = groupLooks(recording);
  const rows = [...passes]
    .sort(([a], [b]) => a - b)
    .map(([id, epochs]) => ({
      label: names[id],
      colour: looks[groupOf[id]].colour,
      passesS: epochs.map((epoch) => timeScale.shownS(recording.gpsSeconds[epoch])),
    }));
  return { kind: 'visibility', name: 'visibility', title: 'When each satellite is usable', rows };
}

/** `14:30 to 15:30`, with the date if the plan has several. */
function describeWindow({ from, to }: TimeWindow, { span }: Summary, timeScale: TimeScale): string {
  const isOneDay = timeScale.minute(span.first).slice(0, 10) === timeScale.minute(span.last).slice(0, 10);
  return `${timeScale.minute(from).slice(isOneDay ? 11 : 5)} to ${timeScale.minute(to).slice(11)}`;
}

export function windowsTable(windows: Windows, summary: Summary, timeScale: TimeScale): Table {
  const shown = (pdop: number | null): string => (pdop === null ? 'no fix' : fixed(pdop, 2));
  return {
    caption: 'Best and worst windows',
    columns: [
      ...headed('text', 'Window', timeScale.label),
      ...headed('number', 'Max PDOP', 'Mean PDOP', 'Fewest usable'),
    ],
    rows: KINDS.flatMap((kind) =>
      windows[kind].map((window) => [
        kind,
        describeWindow(window, summary, timeScale),
        shown(window.maxPdop),
        shown(window.meanPdop),
        String(window.fewestUsable),
      ]),
    ),
    note: 'With all satellites in view, ranked by the highest PDOP.',
  };
}

/** When to observe, in a sentence or two. */
export function windowsFinding(summary: Summary, timeScale: TimeScale): string {
  const [best, worst] = KINDS.map((kind) => summary.windows?.[kind][0]);
  if (!best || !worst) return '';
  const scale = timeScale.label.replace(/^Local time.*/, 'local time');
  const outlook = ({ maxPdop, fewestUsable }: TimeWindow, verb: string): string =>
    maxPdop === null
      ? `there is at times no fix, with as few as ${fewestUsable} usable`
      : `PDOP ${verb} ${fixed(maxPdop, 2)}, with at least ${fewestUsable} satellites`;
  return (
    `The best time to observe is ${describeWindow(best, summary, timeScale)} ${scale}, when ${outlook(best, 'is at most')}. ` +
    `The worst is ${describeWindow(worst, summary, timeScale)}, when ${outlook(worst, 'reaches')}.`
  );
}
