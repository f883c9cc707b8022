// npm run bench [-- PART...]
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { benchArchive } from './archive.js';
import { benchBatch } from './batch.js';
import { benchDay } from './day.js';
import { benchFalseAlarms } from './false-alarms.js';
import { HAS_PUBLIC_DATA } from './inputs.js';
import { benchIntegrity } from './integrity.js';
import { benchLowOrbit } from './low-orbit.js';
import { benchMethodCommand } from './method-command.js';
import { benchRangeErrors, benchRanges } from './ranges.js';
import { benchReaders } from './readers.js';
import { benchScale } from './scale.js';
import { benchStarlink } from './starlink.js';
import { benchStudy } from './study.js';
import { benchSweep } from './sweep.js';

const PARTS: Readonly<Record<string, (folder: string) => unknown>> = {
  day: benchDay,
  sweep: benchSweep,
  scale: benchScale,
  batch: benchBatch,
  archive: benchArchive,
  study: benchStudy,
  starlink: benchStarlink,
  ranges: benchRanges,
  errors: benchRangeErrors,
  readers: benchReaders,
  protocol: benchMethodCommand,
  integrity: benchIntegrity,
  intervals: benchFalseAlarms,
  skies: (folder) => import('./hard-skies.js').then(() => benchLowOrbit(folder)),
};

const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (!asked.every((name) => name in PARTS)) {
  console.error(`Choose from: ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}`);
if (!HAS_PUBLIC_DATA)
  console.log('GNSS_SELECT_DATA does not point at the public data, so the simulated sample is used.');
for (const name of asked) {
  const folder = mkdtempSync(join(tmpdir(), 'gnss-select-bench-'));
  try {
    await PARTS[name](folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
