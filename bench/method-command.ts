// What it costs to ask a program for each epoch's subset.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { alignColumns } from '../reports/text/text.js';
import { median } from '../src/base/statistics.js';
import { mainDay } from './inputs.js';
import { analysis } from './measure.js';

const ROUNDS = 5;

const ANSWERS_NULL = 'import sys\nfor line in sys.stdin:\n    print("null", flush=True)\n';
const PARSES = 'import json, sys\nfor line in sys.stdin:\n    json.loads(line)\n    print("null", flush=True)\n';

export function benchMethodCommand(folder: string): void {
  const day = mainDay(folder);
  const script = (name: string, code: string): string => {
    writeFileSync(join(folder, name), code);
    return join(folder, name);
  };
  const programs = {
    'the protocol alone: Python answers null': script('null.py', ANSWERS_NULL),
    '  after parsing each line': script('parses.py', PARSES),
    'examples/spread.py': 'examples/spread.py',
  };
  const rows = Object.entries(programs).map(([label, path]) => {
    const flags = ['--no-report', '--timing', '--methods', 'all-in-view', '--method-command', `mine=python3 "${path}"`];
    const timesUs = Array.from({ length: ROUNDS }, () => {
      analysis(folder, day, day.observations, 12, ...flags)();
      const timing: { methods: { microsecondsPerEpoch: number }[] } = JSON.parse(
        readFileSync(join(folder, 'out', 'timing.json'), 'utf8'),
      );
      return timing.methods[1].microsecondsPerEpoch;
    });
    return [label, (median(timesUs) / 1000).toFixed(3)];
  });
  console.log(`\n${alignColumns([[`--method-command on ${day.name}, N = 12`, 'ms an epoch'], ...rows]).join('\n')}`);
}
