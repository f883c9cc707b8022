// The files that a report may write, each with the text near its start that proves this tool wrote it.

/** Stands near the start of every page, figure and Markdown file. */
export const GENERATOR_MARK = '<!-- Written by gnss-select -->';
export const TEX_MARK = '% Written by gnss-select';

const RUN_FIGURES = [
  'comparisons',
  'methods',
  'satellites',
  'gdop-quasi',
  'gdop-recursive',
  'gdop-variance',
  'gdop-steady',
  'gdop-own',
  'gdop-conventional',
  'gdop-baselines',
  'gdop-receiver',
  'gdop-other',
  'excess',
  'error-time',
  'error-distribution',
  'error-scatter',
  'residuals',
  'dop',
  'visibility',
  'passes',
  'weights',
  'levels',
  'levels-vpl',
  'levels-ratio',
  'sky-tracks',
] as const;

const SWEEP_FIGURES = [
  'sweep-leaders',
  'sweep-dop',
  'sweep-error',
  'sweep-dop-by-method',
  'sweep-error-by-method',
  'sweep-target',
  'sweep-comparisons',
  'sweep-excess',
  'sweep-handovers',
  'sweep-time',
  'sweep-availability',
  'sweep-vpl',
] as const;

const STUDY_FIGURES = [
  'study-pooled',
  'study-forest',
  'study-error',
  'study-handovers',
  'study-time',
  'study-availability',
] as const;

export type FigureName = (typeof RUN_FIGURES | typeof SWEEP_FIGURES | typeof STUDY_FIGURES)[number];

export function figurePath(name: FigureName): string {
  return `figures/${name}.svg`;
}

function marksOf(figures: readonly FigureName[]): Readonly<Record<string, string>> {
  return {
    'report.html': GENERATOR_MARK,
    'tables.md': GENERATOR_MARK,
    'tables.tex': TEX_MARK,
    ...Object.fromEntries(figures.map((name) => [figurePath(name), GENERATOR_MARK])),
  };
}

export const RUN_REPORT_FILES: Readonly<Record<string, string>> = marksOf(RUN_FIGURES);
export const SWEEP_REPORT_FILES: Readonly<Record<string, string>> = marksOf(SWEEP_FIGURES);
export const STUDY_REPORT_FILES: Readonly<Record<string, string>> = marksOf(STUDY_FIGURES);
