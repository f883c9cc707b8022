// Which figures over time a run has.
import type { Family, Method } from '../../../algorithms/method-table.js';
import type { Summary } from '../../../src/results/summary.js';
import { dopColumn, errorColumn, keptColumn, optimumColumn, type TimeFigure, type TimePanel } from '../draw/model.js';
import type { FigureName } from '../files.js';
import type { Recording } from './recording.js';
import { ALL_USABLE, chartedGroups, groupLooks, usableColumn } from './timeline.js';

interface FamilyFigure {
  readonly name: FigureName;
  readonly words: string;
  /** Left out for the figure of whatever methods no other draws. */
  readonly families?: readonly Family[];
  /** Methods that stay so near the optimum that only their excess tells them from it. */
  readonly isClose?: boolean;
}

const FAMILY_FIGURES: readonly FamilyFigure[] = [
  { name: 'gdop-quasi', words: 'the quasi-optimal methods', families: ['quasi'] },
  { name: 'gdop-recursive', words: 'the recursive methods', families: ['recursive'], isClose: true },
  { name: 'gdop-variance', words: 'the variance methods', families: ['variance'] },
  { name: 'gdop-steady', words: 'steady', families: ['steady'], isClose: true },
  { name: 'gdop-own', words: "users' methods", families: ['own'] },
  { name: 'gdop-conventional', words: 'the conventional methods', families: ['reference', 'conventional'] },
  { name: 'gdop-baselines', words: 'the baselines', families: ['baseline'] },
  { name: 'gdop-other', words: 'the other methods' },
];

function familyFigureOf({ family }: Method): FamilyFigure | undefined {
  return FAMILY_FIGURES.find(({ families }) => families?.includes(family) ?? true);
}

export function dopFigures(methods: readonly Method[], { options }: Summary): TimeFigure[] {
  const dop = options.objective.toUpperCase();
  const optimum = methods.find(({ role }) => role === 'optimum');
  const dopPanel = ({ id, colour }: Method): TimePanel => ({
    label: id,
    colour,
    column: dopColumn(id),
    axis: dop,
    quantity: 'dop',
  });
  const figures = FAMILY_FIGURES.flatMap(({ name, words, isClose }): TimeFigure[] => {
    const members = methods.filter(
      (method) => method !== optimum && !method.hasOwnSize && familyFigureOf(method)?.name === name,
    );
    if (members.length === 0) return [];
    if (!optimum) return [{ kind: 'time', name, title: `${dop} of ${words}`, panels: members.map(dopPanel) }];
    const over = dopColumn(optimum.id);
    if (isClose) {
      const excesses = members.map(
        (method): TimePanel => ({ ...dopPanel(method), over, axis: 'Excess, %', quantity: 'percent' }),
      );
      const title = `${dop} of ${optimum.id}, and the excess of ${words}`;
      return [{ kind: 'time', name, title, panels: [dopPanel(optimum), ...excesses] }];
    }
    const reference = { label: optimum.id, colour: '#d6d6d6', widthPx: 9, column: over };
    const panels = members.map(dopPanel).map((panel, i) => (members[i].role ? { ...panel, colour: '#555555' } : panel));
    return [{ kind: 'time', name, title: `${dop} of ${words}, against ${optimum.id}`, panels, reference }];
  });
  if (figures.length > 0 || !optimum) return figures;
  return [{ kind: 'time', name: 'gdop-conventional', title: `${dop} of ${optimum.id}`, panels: [dopPanel(optimum)] }];
}

/** The receiver keeps as many satellites as it likes, so it is set against the best of as many, not of N. */
export function receiverFigure(methods: readonly Method[], { options }: Summary): TimeFigure | undefined {
  const receiver = methods.find(({ hasOwnSize }) => hasOwnSize);
  if (!receiver) return undefined;
  const { id, colour } = receiver;
  const [dop, column] = [options.objective.toUpperCase(), dopColumn(id)];
  return {
    kind: 'time',
    name: 'gdop-receiver',
    title: "The receiver's own choice, against the best of as many satellites",
    panels: [
      { label: 'satellites used', colour: '#444444', column: keptColumn(id), axis: 'Satellites', quantity: 'count' },
      { label: id, colour, column, axis: dop, quantity: 'dop' },
      { label: 'its excess', colour, column, over: optimumColumn(id), axis: 'Excess, %', quantity: 'percent' },
    ],
  };
}

export function satellitesFigure(recording: Recording): TimeFigure {
  const { systems, register } = recording.job.skies;
  const looks = groupLooks(recording);
  const count = { axis: 'Usable satellites', quantity: 'count', widthPx: 1.2 } as const;
  const total: TimePanel = { ...count, label: 'All systems', colour: '#444444', column: ALL_USABLE };
  const bySystem = chartedGroups(recording).map((group) => ({
    ...count,
    ...looks[group],
    column: usableColumn(register.groups[group]),
  }));
  const panels = systems.length > 1 ? [total, ...bySystem] : bySystem;
  const note =
    systems.length > bySystem.length
      ? `The ${bySystem.length} largest of ${systems.length} systems are drawn.`
      : undefined;
  return { kind: 'time', name: 'satellites', title: 'Usable satellites', note, panels };
}

export function errorTimeFigure(methods: readonly Method[], { position }: Summary): TimeFigure {
  const words = position?.truth?.kind === 'track' ? 'horizontal' : '3-D';
  return {
    kind: 'time',
    name: 'error-time',
    title: `Measured ${words} position error`,
    panels: methods.map(({ id, colour }) => ({
      label: id,
      colour,
      column: errorColumn(id),
      axis: `${words.replace('h', 'H')} error, m`,
      quantity: 'metres',
    })),
  };
}
