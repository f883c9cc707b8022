import type { Command } from 'commander';
import type { Criteria } from '../../reports/compare/findings.js';
import { counted, printable, toJson, wrap } from '../../reports/text/text.js';
import { EXIT } from '../exit.js';
import { parseNumber } from '../flags.js';
import { paletteFor, print } from '../terminal.js';

const EXAMPLES = `
Exits with 0 if the results agree, and with 3 if they differ.

Examples:
  gnss-select compare baseline/ results/
  gnss-select compare baseline/summary.json results/ --tolerance 0.01
  gnss-select compare baseline/ results/ --no-worse --tolerance 5%`;

interface CompareFlags {
  readonly tolerance?: Criteria['tolerance'];
  /** False with `--no-worse`. */
  readonly worse: boolean;
  readonly satellites?: boolean;
  readonly json?: boolean;
}

const MOST_LINES = 100;
const MOST_ALLOWED_LINES = 10;

function parseTolerance(text: string): Criteria['tolerance'] {
  return text.endsWith('%') ? `${parseNumber(text.slice(0, -1))}%` : parseNumber(text);
}

function list(heading: string, items: readonly string[], most: number = MOST_LINES): string[] {
  if (items.length === 0) return [];
  const lines = items.slice(0, most).map((item) => wrap(`  ${printable(item)}`, '    '));
  return [heading, ...lines, ...(items.length > most ? [`  and ${items.length - most} more`] : []), ''];
}

async function compare(baseline: string, result: string, flags: CompareFlags): Promise<void> {
  const { compareResults, DEFAULT_TOLERANCE } = await import('../../reports/compare/compare.js');
  const { tolerance = DEFAULT_TOLERANCE, satellites } = flags;
  const { differences, notes, scope, allowed } = await compareResults(baseline, result, {
    tolerance,
    satellites,
    noWorse: !flags.worse,
  });
  if (differences.length > 0) process.exitCode = EXIT.different;
  if (flags.json) {
    process.stdout.write(toJson({ agree: differences.length === 0, tolerance, scope, differences, notes, allowed }));
    return;
  }
  const palette = await paletteFor(process.stdout);
  const [passes, fails] = allowed
    ? ['The result is no worse,', 'The result is worse']
    : ['The results agree', 'The results differ'];
  const verdict =
    differences.length === 0
      ? wrap(`${passes} within ${tolerance}: ${scope}.`, '  ')
      : palette.red(`${fails}: ${counted(differences.length, 'difference')} at a tolerance of ${tolerance}.`);
  const sections = [
    ...list(palette.bold('Run differently (baseline -> result)'), notes),
    ...list(palette.bold('Changed, but no worse (baseline -> result)'), allowed ?? [], MOST_ALLOWED_LINES),
    ...list(palette.bold('Differences (baseline -> result)'), differences),
  ];
  print([...sections, verdict].join('\n'));
}

export function addCompare(program: Command): void {
  program
    .command('compare')
    .summary('regression check of two results')
    .description('Compare two results: their summaries, and epoch by epoch where both have gdop.csv.')
    .argument('<baseline>', "an output folder, its summary.json, or a batch's or study's folder")
    .argument('<result>', 'the same, for the run to check')
    .option(
      '--tolerance <x>',
      'the largest change that passes, or a share such as 5% (default: 0.0001)',
      parseTolerance,
    )
    .option('--no-worse', 'only a rise of a DOP or an error, or a loss of epochs, is a difference')
    .option('--satellites', 'count a changed subset as a difference, even at the same DOP')
    .option('--json', 'print the findings as JSON')
    .addHelpText('after', EXAMPLES)
    .action(compare);
}
