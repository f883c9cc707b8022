// A day of a whole low-orbit constellation, from its elements, against RTKLIB's time for a station day.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Summary } from '../src/results/summary.js';
import { HAS_PUBLIC_DATA, mainDay } from './inputs.js';
import { alternate, ours, PEER_LABEL, printTable, type Row, ratio, rtklib } from './measure.js';

const ROUNDS = 3;
const SITE = '40,116';
/** About as many satellites as Starlink had in April 2026, at its heights and inclinations. */
const SHELLS: readonly string[] = ['53:5040/72/1@500', '43:3360/56/1@490', '70:720/36/1@570', '97.6:1080/12/1@550'];

export function benchStarlink(folder: string): void {
  const elements = join(process.env.GNSS_SELECT_DATA ?? '', 'data', 'leo', 'starlink.tle.gz');
  const orbits = HAS_PUBLIC_DATA
    ? [elements]
    : [...SHELLS.flatMap((shell) => ['--walker', shell]), '--date', '2026-04-27'];
  const flags = ['--site', SITE, '--subset', '12', '--methods', 'best-n,recursive'];
  const variants = [['--no-report'], ['--no-report', '--jobs', '1'], []];
  const outOf = (variant: number): string => join(folder, `starlink-${variant}`);
  const runners = variants.map((more, i) => ours(folder, 'plan', ...orbits, ...flags, ...more, '--out', outOf(i)));
  const [peer, ...own] = alternate([rtklib(folder, mainDay(folder)), ...runners], ROUNDS);
  const rows = own.map((measurement, i): Row => {
    const { search, usable }: Summary = JSON.parse(readFileSync(join(outOf(i), 'summary.json'), 'utf8'));
    const facts = `${Math.round(usable.mean)} usable, ${search?.unprovenEpochs} epochs unproven`;
    return [
      variants[i].join(' ') || 'with the report',
      measurement,
      `${ratio(measurement, peer, 'rnx2rtkp')}; ${facts}`,
    ];
  });
  const title = `${HAS_PUBLIC_DATA ? 'Starlink' : 'Simulated Walker'} day at 30 s, best-n and recursive at N = 12`;
  printTable(title, [[`${PEER_LABEL}, a station day`, peer], ...rows]);
}
