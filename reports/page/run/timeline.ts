// Turns a recording into what the figures over time and of the sky are drawn from.
import { SYSTEMS } from '../../../parsers/gnss/satellites.js';
import { usualSpacingS } from '../../../src/observations/sequence.js';
import type { Summary } from '../../../src/results/summary.js';
import { systemNames } from '../../text/describe.js';
import { dopColumn, errorColumn, keptColumn, type Look, optimumColumn, type RunTimeline } from '../draw/model.js';
import { satelliteAt, setSatellite } from '../draw/packed-skies.js';
import type { KeptSky } from './kept-skies.js';
import { PLAN_DOPS } from './plan-record.js';
import type { Recording } from './recording.js';
import { rowsToDraw, timesAt, valuesAt } from './reduce.js';
import type { ShownTime } from './shown-time.js';

/** These keep the page small and quick, yet hold every epoch of a 30 s day however many the methods. */
const MOST_VALUES = 300_000;
const LEAST_ROWS = 2881;

export const ALL_USABLE = 'usable';
export const usableColumn = (group: string): string => `usable ${group}`;

// From Paul Tol's palettes, made for colour-blind readers. The first six go to RINEX's systems, in its register's order.
const GROUP_COLOURS = [
  '#4477aa',
  '#ee6677',
  '#228833',
  '#b8a62e',
  '#aa3377',
  '#44b4d8',
  '#ee7733',
  '#332288',
  '#999999',
  '#663333',
  '#44aa99',
  '#000000',
];

/** The first groups keep their colours from run to run. Later ones take, in turn, those that the run leaves free. */
export function groupLooks({ job }: Recording): Look[] {
  const { register, systems } = job.skies;
  const isFixed = (group: string): boolean => register.groups.indexOf(group) < SYSTEMS.length;
  const free = GROUP_COLOURS.filter((_, i) => i >= SYSTEMS.length || !systems.includes(register.groups[i]));
  const later = systems.filter((group) => !isFixed(group));
  return register.groups.map((group, i) => ({
    label: systemNames([group]),
    colour: i < SYSTEMS.length ? GROUP_COLOURS[i] : free[Math.max(0, later.indexOf(group)) % free.length],
  }));
}

/** A catalogue of orbits may have hundreds of systems. */
const MOST_CHARTED_SYSTEMS = 8;

/** The run's systems, or those with the most usable satellites, as indices into the register's groups. */
export function chartedGroups({ job, usableByGroup }: Recording): number[] {
  const groups = job.skies.systems.map((system) => job.skies.register.groups.indexOf(system));
  if (groups.length <= MOST_CHARTED_SYSTEMS) return groups;
  const totals = usableByGroup.map((counts) => counts.reduce((sum, count) => sum + count, 0));
  return groups.sort((a, b) => totals[b] - totals[a]).slice(0, MOST_CHARTED_SYSTEMS);
}

function columnsOf(recording: Recording): [string, ArrayLike<number>][] {
  const { job, usable, usableByGroup, dops, ownSizes, shownErrorsM, plan } = recording;
  const { groups } = job.skies.register;
  const column = (name: string, values: ArrayLike<number>): [string, ArrayLike<number>] => [name, values];
  return [
    column(ALL_USABLE, usable),
    ...chartedGroups(recording).map((group) => column(usableColumn(groups[group]), usableByGroup[group])),
    ...dops.map((values, i) => column(dopColumn(job.methods[i].id), values)),
    ...job.methods.flatMap(({ id }, i) => {
      const own = ownSizes[i];
      return own ? [column(keptColumn(id), own.kept), column(optimumColumn(id), own.optima)] : [];
    }),
    ...shownErrorsM.map((values, i) => column(errorColumn(job.methods[i].id), values)),
    ...(recording.levels?.columns() ?? []),
    ...(plan?.dops.map((values, i) => column(PLAN_DOPS[i], values)) ?? []),
  ];
}

/** Joins the skies, and numbers from zero the satellites that they hold. */
function joined(skies: readonly KeptSky[], recording: Recording): Pick<RunTimeline, 'skies' | 'satellites'> {
  const { shape } = recording.skies;
  const { rowLength, flagsAt } = shape;
  const { names, groupOf } = recording.job.skies.register;
  const rows = new Int16Array(skies.reduce((length, sky) => length + sky.rows.length, 0));
  const ends = new Int32Array(skies.length);
  for (const [i, sky] of skies.entries()) {
    ends[i] = (i > 0 ? ends[i - 1] : 0) + sky.rows.length;
    rows.set(sky.rows, ends[i] - sky.rows.length);
  }
  const numbers = new Int32Array(names.length).fill(-1);
  for (let at = 0; at < rows.length; at += rowLength) numbers[satelliteAt(rows, at, flagsAt)] = 0;
  const satellites: [string, number][] = [];
  for (const [id, name] of names.entries())
    if (numbers[id] === 0) numbers[id] = satellites.push([name, groupOf[id]]) - 1;
  for (let at = 0; at < rows.length; at += rowLength) {
    setSatellite(rows, at, flagsAt, numbers[satelliteAt(rows, at, flagsAt)]);
  }
  return { skies: { ...shape, ends, rows }, satellites };
}

export function timelineOf(recording: Recording, summary: Summary, shownTime: ShownTime): RunTimeline {
  const { job, gpsSeconds } = recording;
  const timesS = gpsSeconds.map((seconds) => shownTime.shownS(seconds));
  const columns = columnsOf(recording);
  const skies = recording.skies.all();
  const rows = rowsToDraw(
    timesS,
    columns.map(([, values]) => values),
    1.5 * usualSpacingS(gpsSeconds),
    Math.max(LEAST_ROWS, MOST_VALUES / columns.length),
    skies.map(({ epoch }) => epoch),
  );
  const rowOfEpoch = new Map(rows.map((epoch, row) => [epoch, row]));
  const indexOf = (sky: KeptSky | undefined): number => (sky ? skies.indexOf(sky) : -1);
  const optimum = job.methods.findIndex(({ role }) => role === 'optimum');
  const askedFor = job.methods.findIndex(({ family }) => family === 'receiver' || family === 'integrity');
  const firstChooser = job.methods.findIndex(({ role }) => role !== 'floor');
  return {
    timeLabel: shownTime.label,
    dopName: summary.options.objective.toUpperCase(),
    maskDeg: summary.options.maskDeg,
    horizon: summary.horizon,
    timesS: new Float64Array(timesAt(timesS, rows)),
    columns: Object.fromEntries(columns.map(([name, values]) => [name, valuesAt(values, rows)])),
    ...joined(skies, recording),
    skyRows: Int32Array.from(skies, ({ epoch }) => rowOfEpoch.get(epoch) ?? 0),
    groups: groupLooks(recording),
    methods: job.methods.map(({ id, colour }, i) => ({
      label: id,
      colour,
      worstSky: indexOf(recording.skies.worst[i]),
      largestErrorSky: indexOf(recording.skies.largestError[i]),
    })),
    featured: [askedFor, optimum, firstChooser, 0].find((method) => method >= 0) ?? 0,
    optimum: job.methods[optimum]?.id,
  };
}
