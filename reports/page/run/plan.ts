// The parts that only a plan's page has.

import type { Summary } from '../../../src/results/summary.js';
import type { TimeWindow, Windows } from '../../../src/results/windows.js';
import { withCommas } from '../../text/text.js';
import type { Band, BoxFigure, TimeFigure, VisibilityFigure } from '../draw/model.js';
import { fixed, headed, type Table } from '../parts/table.js';
import { PLAN_DOPS, type PlanRecord } from './plan-record.js';
import type { Recording } from './recording.js';
import type { ShownTime } from './shown-time.js';
import { boxOf } from './spread-figures.js';
import { chartedGroups, groupLooks } from './timeline.js';

const KINDS = ['best', 'worst'] as const;
const DOP_COLOURS = ['#000000', '#0072b2', '#882255'];

export function planDopFigure({ windows }: Summary, shownTime: ShownTime): TimeFigure {
  const bands = KINDS.flatMap((kind) =>
    (windows?.[kind] ?? []).map(
      ({ from, to }): Band => ({ kind, fromS: shownTime.shownS(from), toS: shownTime.shownS(to) }),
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

/** More rows would not fit a printed page. */
const MOST_VISIBILITY_ROWS = 180;

/** The groups whose satellites get a row each: the smallest first, while there is room. */
function listedGroups({ job }: Recording, { passes }: PlanRecord): Set<number> {
  const counts = new Map<number, number>();
  for (const id of passes.keys()) {
    const group = job.skies.register.groupOf[id];
    counts.set(group, (counts.get(group) ?? 0) + 1);
  }
  const listed = new Set<number>();
  let rows = 0;
  for (const [group, count] of [...counts].sort(([, a], [, b]) => a - b)) {
    rows += count;
    if (rows <= MOST_VISIBILITY_ROWS) listed.add(group);
  }
  return listed;
}

export function visibilityFigure(
  recording: Recording,
  plan: PlanRecord,
  shownTime: ShownTime,
): VisibilityFigure | undefined {
  const { names, groupOf } = recording.job.skies.register;
  const [looks, listed] = [groupLooks(recording), listedGroups(recording, plan)];
  const rows = [...plan.passes]
    .filter(([id]) => listed.has(groupOf[id]))
    .sort(([a], [b]) => a - b)
    .map(([id, epochs]) => ({
      label: names[id],
      colour: looks[groupOf[id]].colour,
      passesS: epochs.map((epoch) => shownTime.shownS(recording.gpsSeconds[epoch])),
    }));
  if (rows.length === 0) return undefined;
  const others = plan.passes.size - rows.length;
  const note = others > 0 ? `${withCommas(others)} more, of larger systems, are too many to list.` : undefined;
  // A catalogue number does not tell the system, as a letter does.
  const isNumbered = rows.some(({ label }) => label.includes('#'));
  const legend = [...listed].sort((a, b) => a - b).map((group) => ({ ...looks[group], widthPx: 9 }));
  const title = 'When each satellite is usable';
  return { kind: 'visibility', name: 'visibility', title, note, rows, legend: isNumbered ? legend : [] };
}

/** How long passes last, for the systems that have too many satellites for a row each. */
export function passesFigure(recording: Recording, plan: PlanRecord): BoxFigure | undefined {
  const { gpsSeconds, job } = recording;
  const [looks, listed] = [groupLooks(recording), listedGroups(recording, plan)];
  const minutes = looks.map((): number[] => []);
  for (const [id, epochs] of plan.passes) {
    for (let at = 0; at < epochs.length; at += 2) {
      const [first, last] = [epochs[at], epochs[at + 1]];
      const isWhole = first > 0 && last < gpsSeconds.length - 1;
      if (isWhole) minutes[job.skies.register.groupOf[id]].push((gpsSeconds[last + 1] - gpsSeconds[first]) / 60);
    }
  }
  const groups = chartedGroups(recording).filter((group) => !listed.has(group) && minutes[group].length > 0);
  if (groups.length === 0) return undefined;
  const boxes = groups.map((group) => boxOf(minutes[group]));
  return {
    kind: 'boxes',
    name: 'passes',
    title: 'How long a satellite stays usable',
    note: 'Of the passes that begin and end within the plan, to the nearest epoch. A box holds half of them, with the median across it; whiskers reach 5% and 95%. Log scale.',
    rows: groups.map((group) => ({
      ...looks[group],
      label: `${looks[group].label}, passes: ${withCommas(minutes[group].length)}`,
    })),
    columns: [{ heading: 'Length of a pass, minutes', boxes }],
  };
}

/** `14:30 to 15:30`, with the date if the plan has several. */
function describeWindow({ from, to }: TimeWindow, { span }: Summary, shownTime: ShownTime): string {
  const isOneDay = shownTime.minute(span.first).slice(0, 10) === shownTime.minute(span.last).slice(0, 10);
  return `${shownTime.minute(from).slice(isOneDay ? 11 : 5)} to ${shownTime.minute(to).slice(11)}`;
}

export function windowsTable(windows: Windows, summary: Summary, shownTime: ShownTime): Table {
  const shown = (pdop: number | null): string => (pdop === null ? 'no fix' : fixed(pdop, 2));
  return {
    caption: 'Best and worst windows',
    columns: [
      ...headed('text', 'Window', shownTime.label),
      ...headed('number', 'Max PDOP', 'Mean PDOP', 'Fewest usable'),
    ],
    rows: KINDS.flatMap((kind) =>
      windows[kind].map((window) => [
        kind,
        describeWindow(window, summary, shownTime),
        shown(window.maxPdop),
        shown(window.meanPdop),
        String(window.fewestUsable),
      ]),
    ),
    note: 'With all satellites in view, ranked by the highest PDOP.',
  };
}
