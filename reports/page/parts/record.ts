// What the pages of a run and of a sweep both say of their inputs.
import type { Note } from '../../../parsers/warnings.js';
import type { AnySummary } from '../../../src/results/sweep-summary.js';
import { describeSite, type Fact } from '../../text/describe.js';
import { counted, withCommas } from '../../text/text.js';
import type { Figure } from '../draw/model.js';
import { figurePath } from '../files.js';
import { factList, fileList, paragraph, type Section, sideBySide } from './shell.js';
import { headed, tableHtml } from './table.js';

/** The station or place, and the date. It may hold any character. */
export function subjectOf(
  summary: AnySummary,
  dates: readonly string[] = [summary.span.first, summary.span.last],
): string {
  const days = [...new Set(dates.map((time) => time.slice(0, 10)))].join(' to ');
  return `${summary.station ?? describeSite(summary)}, ${days}`;
}

export function badgesOf({ isSimulated, station, cn0Source, search, notes }: AnySummary): string[] {
  return [
    ...(isSimulated ? ['Simulated data'] : []),
    ...(cn0Source === 'modelled' ? [station === null ? 'From orbits alone, C/N0 modelled' : 'C/N0 modelled'] : []),
    ...(notes.some(({ code }) => code === 'ranging-dop') ? ['DOP of ranging, not Doppler'] : []),
    ...(search?.unprovenEpochs ? ['Best-N not proven at every epoch'] : []),
  ];
}

/** The badges, as they stand within a sentence. */
export function cautionsOf(summary: AnySummary): string[] {
  return badgesOf(summary).map((badge) => badge.replace(/^[SF]/, (letter) => letter.toLowerCase()));
}

/** The choices, other than the defaults, that change every figure. */
export function modelChoices({ horizon, options, position }: AnySummary): string[] {
  return [
    horizon !== null && 'with a horizon',
    options.clock !== 'common' && 'one clock a system',
    position?.ranges === 'dual' && 'two frequencies',
    position?.robust === true && 'robust weights',
    position?.atmosphere === 'none' && 'no atmosphere',
  ].filter((words) => words !== false);
}

/** One line that tells the reader of a figure or table what was analysed. */
export function settingOf(summary: AnySummary, subject: string, choices: readonly string[]): string {
  return [subject, ...choices, ...modelChoices(summary), ...cautionsOf(summary)].join('; ');
}

/** Beside a finding there are other tables than the summary. */
export function noteText({ message }: Note): string {
  return message.replace(/^The table /, 'The summary ').replace(/`([^`]*)`/g, '"$1"');
}

/** What a reader of the finding must know: the truth, the orbits' age, the notes, and whether there are warnings. */
export function caveatsHtml({ position, notes, warnings }: AnySummary, facts: readonly Fact[]): string {
  const warned = `<p class="note"><a href="#data">${counted(warnings.length, 'kind')} of warning</a> about the input.</p>`;
  return [
    position?.truth ? paragraph(`Errors are measured against ${position.truth.description}.`, 'note') : '',
    ...facts
      .filter(([label]) => label === 'Orbits' || label === 'Ranges')
      .map(([label, value]) => paragraph(`${label}: ${value}.`, 'note')),
    ...notes.map((note) => paragraph(noteText(note), 'note')),
    warnings.length > 0 ? warned : '',
  ].join('');
}

const FREQUENCIES = {
  single: 'one',
  dual: 'two: ionosphere-free pseudoranges, levelled with the carrier phase over the whole file',
} as const;

export function dataSection({ inputs, warnings, position }: AnySummary, facts: readonly Fact[]): Section {
  const files = inputs.map(({ name, size }) => `${name} (${counted(size, 'byte')})`).join(', ');
  const models: Fact[] = position
    ? [
        ['Frequencies', FREQUENCIES[position.ranges]],
        ['Ionosphere', position.ionosphere.description],
        ['Noise model', position.noise],
      ]
    : [];
  const none: Fact[] = warnings.length > 0 ? [] : [['Warnings', 'none']];
  const table = tableHtml({
    caption: 'Warnings',
    columns: [...headed('text', 'Code'), ...headed('number', 'Count'), ...headed('prose', 'What happened', 'First at')],
    rows: warnings.map(({ code, count, message, first }) => [code, withCommas(count), message, first]),
  });
  const html = factList([...facts, ...models, ['Read from', files], ...none]) + (warnings.length > 0 ? table : '');
  return { id: 'data', title: 'Data', html };
}

export const COMPARISONS_FILE: Fact = ['comparisons.csv', 'Each method against the reference, with 95% intervals'];

export const SUMMARY_FILE: Fact = ['summary.json', 'The results, with the options and warnings'];

/** `tables` are the command's own files. */
export function filesSection(tables: readonly Fact[], figures: readonly Figure[]): Section {
  const files: Fact[] = [
    ...tables,
    ['tables.md', "This page's tables, as Markdown"],
    ['tables.tex', 'The same as LaTeX'],
  ];
  return {
    id: 'files',
    title: 'Files',
    html: sideBySide(fileList(files), fileList(figures.map(({ name, title }) => [figurePath(name), title]))),
  };
}
