import type { Command } from 'commander';
import { counted, printable, toJson, wrap } from '../../reports/text/text.js';
import { EXIT } from '../exit.js';
import { parseNumber } from '../flags.js';
import { paletteFor, print } from '../terminal.js';

const EXAMPLES = `
Exits with 0 if the results agree, and with 3 if they differ.

Examples:
  gnss-select compare baseline/ results/
  gnss-select compare baseline/summary.json results/ --tolerance 0.01`;

interface CompareFlags {
  readonly tolerance?: number;
  readonly satellites?: boolean;
  readonly json?: boolean;
}

const MOST_LINES = 100;

function list(heading: string, items: readonly string[]): string[] {
  if (items.length === 0) return [];
  const lines = items.slice(0, MOST_LINES).map((item) => wrap(`  ${printable(item)}`, '    '));
  return [heading, ...lines, ...(items.length > MOST_LINES ? [`  and ${items.length - MOST_LINES} more`] : []), ''];
}

async function compare(baseline: string, result: string, flags: CompareFlags): Promise<void> {
  const { compareResults, DEFAULT_TOLERANCE } = await import('../../reports/compare/compare.js');
  const { tolerance = DEFAULT_TOLERANCE, satellites } = flags;
  const { differences, notes, scope } = await compareResults(baseline, result, { tolerance, satellites });
  if (differences.length > 0) process.exitCode = EXIT.different;
  if (flags.json) {
    process.stdout.write(toJson({ agree: differences.length === 0, tolerance, scope, differences, notes }));
    return;
  }
  const palette = await paletteFor(process.stdout);
  const verdict =
    differences.length === 0
      ? `The results agree within ${tolerance}: ${scope}.`
      : palette.red(`The results differ: ${counted(differences.length, 'difference')} at a tolerance of ${tolerance}.`);
  const sections = [
    ...list(palette.bold('Run differently (baseline -> result)'), notes),
    ...list(palette.bold('Differences (baseline -> result)'), differences),
  ];
  print([...sections, verdict].join('\n'));
}

export function addCompare(program: Command): void {
  program
    .command('compare')
    .summary('regression check of two results')
    .description('Compare two results: their summaries, and epoch by epoch where both have gdop.csv.')
    .argument('<baseline>', "an output folder, its summary.json, or a batch's folder")
    .argument('<result>', 'the same, for the run to check')
    .option('--tolerance <x>', 'the largest change that passes (default: 0.0001)', parseNumber)
    .option('--satellites', 'count a changed subset as a difference, even at the same DOP')
    .option('--json', 'print the findings as JSON')
    .addHelpText('after', EXAMPLES)
    .action(compare);
}
