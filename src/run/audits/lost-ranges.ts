// A system can be in the sky and in the subsets, and yet in no fix.

import { LIGHT_SPEED_M_PER_S } from '../../../parsers/gnss/constants.js';
import { SYSTEM_NAMES, type System, systemOf } from '../../../parsers/gnss/satellites.js';
import { BEIDOU_LAG_S } from '../../../parsers/gnss/time.js';
import type { Warnings } from '../../../parsers/warnings.js';
import { groupBy } from '../../base/group-by.js';
import { median } from '../../base/statistics.js';
import { spread } from '../../calibration/sample-fixes.js';
import type { StoredEpoch } from '../../observations/table.js';
import { FRESH_AGE_S, type OrbitCatalogue } from '../../orbits/catalogue.js';
import { hasClock } from '../../orbits/orbit.js';
import { isPseudorange } from '../../ranges/model.js';
import { hasUsableRange } from '../../ranges/usable-range.js';

type Loss = 'absent' | 'impossible' | 'band' | 'no-clock' | 'damaged' | 'old';

interface TrackedRange {
  readonly system: System;
  readonly pseudorangeM: number;
  readonly loss: Loss | undefined;
}

const SAMPLED_EPOCHS = 24;

const CAUSES: Readonly<Record<Loss, string>> = {
  absent: 'the observation file has no pseudorange for them. Export its code observables too',
  impossible: 'they are far longer than any orbit. Check the converter',
  band: 'they are on a band that the system does not have. Check the types in the header',
  'no-clock': 'their orbits have no clocks. Add the broadcast navigation file',
  damaged: "their records' clocks or group delays are damaged or impossible. Use a navigation file from another source",
  old: 'their records are too far from these epochs for ranges, though not for directions. Add a fuller navigation file',
};

function rangesAt(
  { block, start, end, gpsSeconds }: StoredEpoch,
  catalogue: OrbitCatalogue,
  isDamaged: boolean,
): TrackedRange[] {
  const ranges: TrackedRange[] = [];
  for (let row = start; row < end; row++) {
    const satellite = block.satellites[row];
    const pseudorangeM = block.pseudorangeM[row];
    const orbit = catalogue.orbitAt(satellite, gpsSeconds);
    if (!orbit?.isHealthy) continue;
    const lossOf = (): Loss => {
      if (!isPseudorange(pseudorangeM)) return Math.abs(pseudorangeM) > 0 ? 'impossible' : 'absent';
      if (catalogue.rangeOrbitAt(satellite, gpsSeconds)) return 'band';
      if (isDamaged && orbit.kind === 'broadcast' && orbit.ageS(gpsSeconds) < FRESH_AGE_S / 2) return 'damaged';
      return hasClock(orbit) && orbit.kind === 'broadcast' ? 'old' : 'no-clock';
    };
    const loss = hasUsableRange(block, row, catalogue, gpsSeconds) ? undefined : lossOf();
    ranges.push({ system: systemOf(satellite), pseudorangeM, loss });
  }
  return ranges;
}

function causeOf(loss: Loss, lost: readonly TrackedRange[]): string {
  if (loss !== 'impossible') return CAUSES[loss];
  const seconds = Math.round(median(lost.map(({ pseudorangeM }) => Math.abs(pseudorangeM))) / LIGHT_SPEED_M_PER_S);
  const hint = seconds === BEIDOU_LAG_S ? ", which has probably left in BeiDou time's lag behind GPS time" : '';
  return `they are about ${seconds} s of light time off. Check the converter${hint}`;
}

/** Names each of the run's systems that loses most of its ranges, and why. It is a warning where a file is at fault. */
export function auditLostRanges(
  epochs: readonly StoredEpoch[],
  catalogue: OrbitCatalogue,
  systems: readonly System[],
  warnings: Warnings,
): void {
  const isDamaged = [...warnings.notes(), ...warnings.list()].some(({ code }) =>
    /^(damaged|impossible)-(delay|record)$/.test(code),
  );
  const sample = spread(epochs, SAMPLED_EPOCHS).flatMap((epoch) => rangesAt(epoch, catalogue, isDamaged));
  const findings = systems.flatMap((system) => {
    const own = sample.filter((range) => range.system === system);
    const lost = own.filter(({ loss }) => loss !== undefined);
    if (2 * lost.length <= own.length) return [];
    const [[loss = 'absent', alike]] = [...groupBy(lost, (range) => [range.loss])].sort(
      (a, b) => b[1].length - a[1].length,
    );
    const share =
      lost.length === own.length ? 'All' : `About ${5 * Math.floor((20 * lost.length) / own.length)}% of the`;
    return { loss, text: `${share} ${SYSTEM_NAMES[system]} ranges are lost to the fixes: ${causeOf(loss, alike)}.` };
  });
  if (findings.length === 0) return;
  const message = findings.map(({ text }) => text).join(' ');
  if (findings.some(({ loss }) => loss === 'impossible' || loss === 'damaged')) {
    warnings.add('system-loses-ranges', message, epochs[0].station.file, findings.length);
  } else warnings.note('system-loses-ranges', message);
}
