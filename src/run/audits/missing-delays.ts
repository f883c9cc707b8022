import { listSatellites, SYSTEM_NAMES, type System, systemOf } from '../../../parsers/gnss/satellites.js';
import { NO_SIGNAL, signalName } from '../../../parsers/gnss/signals.js';
import type { Warnings } from '../../../parsers/warnings.js';
import { spread } from '../../calibration/sample-fixes.js';
import type { StoredEpoch } from '../../observations/table.js';
import { RecordOrbit } from '../../orbits/broadcast/record-orbit.js';
import type { OrbitCatalogue } from '../../orbits/catalogue.js';
import { orbitForRange } from '../../ranges/usable-range.js';

const SAMPLED_EPOCHS = 24;
/** Most days have a stray satellite on another signal, which moves no result. */
const LEAST_SHARE = 0.05;

/** Names the signals for which no broadcast record gives a group delay, if they make a share of their system's ranges. */
export function noteMissingDelays(
  epochs: readonly StoredEpoch[],
  catalogue: OrbitCatalogue,
  systems: readonly System[],
  warnings: Warnings,
): void {
  const bySignal = new Map<string, number[]>();
  const rangeCounts = new Map<System, number>();
  for (const { block, start, end, gpsSeconds } of spread(epochs, SAMPLED_EPOCHS)) {
    for (let row = start; row < end; row++) {
      const satellite = block.satellites[row];
      const orbit = systems.includes(systemOf(satellite)) && orbitForRange(block, row, catalogue, gpsSeconds);
      if (!(orbit instanceof RecordOrbit)) continue;
      rangeCounts.set(systemOf(satellite), (rangeCounts.get(systemOf(satellite)) ?? 0) + 1);
      for (const signal of [block.signal[row], block.levelling?.secondSignal[row] ?? NO_SIGNAL]) {
        if (signal === NO_SIGNAL || !orbit.lacksDelay(signal)) continue;
        const name = `${SYSTEM_NAMES[systemOf(satellite)]} ${signalName(signal)}`;
        bySignal.set(name, [...(bySignal.get(name) ?? []), satellite]);
      }
    }
  }
  const list = [...bySignal]
    .filter(([, satellites]) => satellites.length >= LEAST_SHARE * (rangeCounts.get(systemOf(satellites[0])) ?? 0))
    .map(([name, satellites]) => `${name} (${listSatellites(new Set(satellites))})`)
    .join('; ');
  if (list === '') return;
  const message = `The navigation records give no group delay for ${list}, so those ranges may be some metres off. A RINEX 4 file with every kind of message, such as DLR's BRD4, has all that are broadcast.`;
  warnings.note('delay-missing', message);
}
