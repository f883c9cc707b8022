// What is written, and what fails a run. None of these changes a selection or a fix.

import { WARNING_CODES, type WarningCode } from '../../../parsers/warnings.js';
import { checkSwitch, checkText, parseUtcOffsetS, want, wordsOf } from '../values.js';
import type { CommandName, OptionRow } from './row.js';

function checkCodes(value: WarningCode | readonly WarningCode[]): WarningCode[] {
  const known = (word: string): WarningCode =>
    WARNING_CODES.find((code) => code === word.toLowerCase()) ?? want(`some of ${WARNING_CODES.join(', ')}`);
  return [...new Set(wordsOf(value).map(known))].sort();
}

export const OUTPUT_OPTIONS = {
  /** The method that the others are compared with. */
  against: {
    flag: '--against <method>',
    help: 'the method that the others are compared with (default: best-var, else best-n, else the first)',
    group: 'Output',
    check: checkText,
  },
  /** Measures each method on its own, which gives up the work that methods otherwise share. */
  timing: {
    flag: '--timing',
    help: "measure each method's time an epoch, and write timing.json",
    group: 'Output',
    check: checkSwitch,
    fallback: false as boolean,
  },
  /** Whether to write `report.html`, the figures and the tables for print. True unless set, but in a batch. */
  report: {
    flag: '--no-report',
    help: (command: CommandName) => `skip report.html and the figures${command === 'batch' ? ' (default)' : ''}`,
    group: 'Output',
    check: checkSwitch,
    fallback: true as boolean,
  },
  /** `+05:30`: shows the figures' time axis in local time. */
  utcOffset: {
    flag: '--utc-offset <+hh:mm>',
    help: 'show times in figures as local time; --from and --to need their own offset',
    group: 'Output',
    check: (text: string) => ({ text, seconds: parseUtcOffsetS(text) }),
  },
  /** Makes any warning fail the run, with nothing written. */
  strict: {
    flag: '--strict',
    help: 'fail on any warning',
    group: 'Output',
    check: checkSwitch,
    fallback: false as boolean,
  },
  /** Warnings that do not fail `strict`. */
  allow: {
    flag: '--allow <codes>',
    help: 'warnings that do not fail --strict',
    group: 'Output',
    isList: true,
    check: checkCodes,
    fallback: [] as readonly WarningCode[],
  },
} satisfies Record<string, OptionRow>;
