import { dop } from '../../../algorithms/library/dop.js';
import { satelliteName } from '../../../parsers/gnss/satellites.js';
import type { LogEpoch, ReceiverLog } from '../../../parsers/nmea/log-rows.js';
import { VIEW_WIDTH } from '../../../parsers/nmea/log-rows.js';
import type { Warnings } from '../../../parsers/warnings.js';
import { firstFew } from '../../base/lists.js';
import { BELOW_MASK, EXCLUDED, NO_EPHEMERIS, type Sky, UNHEALTHY, USABLE } from '../../sky/sky.js';
import type { ReceiverChoice } from '../receiver.js';

const NOT_IN_SKY = -1;
const REASONS: ReadonlyMap<number, string> = new Map([
  [NOT_IN_SKY, 'not among those tracked in the chosen systems'],
  [BELOW_MASK, 'below the mask'],
  [UNHEALTHY, 'unhealthy'],
  [NO_EPHEMERIS, 'with no direction'],
  [EXCLUDED, 'excluded'],
]);

const EPOCHS_TO_COMPARE = 200;
/** A receiver's weights raise its PDOP. Rounding lowers it by less than this. */
const FAR_LOWER_PDOP = 0.8;
const TELLING_SHARE = 0.1;

/** The receiver's own PDOP over that of the satellites that it lists. NaN if either is unknown. */
function statedOverListed({ tracked, used, pdop }: LogEpoch): number {
  if (!tracked || !used) return Number.NaN;
  const sky = Array.from({ length: tracked.length / VIEW_WIDTH }, (_, row) => tracked.subarray(row * VIEW_WIDTH))
    .filter(([id, azimuthDeg]) => used.includes(id) && !Number.isNaN(azimuthDeg))
    .map(([id, azimuthDeg, elevationDeg]) => ({ satellite: satelliteName(id), azimuthDeg, elevationDeg }));
  return sky.length === used.length ? pdop / (dop(sky)?.pdop ?? Number.NaN) : Number.NaN;
}

/** Old NMEA versions have no numbers for some systems, which the receiver then uses and counts in its PDOP unlisted. */
function noteUnlisted({ epochs, hasSystemIds }: ReceiverLog, warnings: Warnings): void {
  if (hasSystemIds) return;
  const step = Math.ceil(epochs.length / EPOCHS_TO_COMPARE);
  const ratios = epochs
    .filter((_, at) => at % step === 0)
    .map(statedOverListed)
    .filter((ratio) => ratio > 0);
  const share = ratios.filter((ratio) => ratio < FAR_LOWER_PDOP).length / ratios.length;
  if (!(share >= TELLING_SHARE)) return;
  warnings.note(
    'receiver-uses-more',
    `At about ${Math.round(100 * share)}% of its fixes the receiver states a far lower PDOP than its listed satellites give. It probably used a system that this log leaves out, so the method receiver understates it. Set it to NMEA 4.10 or later.`,
  );
}

/** Counts the satellites that a receiver used and the run cannot, since the method `receiver` goes without them. */
export class ReceiverAudit {
  private readonly choice: ReceiverChoice;
  private readonly namesByStatus: Map<number, Set<string>> = new Map();
  private epochs: number = 0;
  private shortEpochs: number = 0;
  private lost: number = 0;

  constructor(choice: ReceiverChoice) {
    this.choice = choice;
  }

  add({ gpsSeconds, count, names, satellites, status }: Sky): void {
    const listed = this.choice.listedAt(gpsSeconds);
    if (!listed) return;
    const statusOf = new Map<string, number>();
    for (let row = 0; row < count; row++) statusOf.set(names[satellites[row]], status[row]);
    const unusable = listed.filter((name) => statusOf.get(name) !== USABLE);
    for (const name of unusable) {
      const why = statusOf.get(name) ?? NOT_IN_SKY;
      this.namesByStatus.set(why, (this.namesByStatus.get(why) ?? new Set<string>()).add(name));
    }
    this.epochs++;
    this.shortEpochs += Number(unusable.length > 0);
    this.lost += unusable.length;
  }

  close(warnings: Warnings): void {
    const { namesByStatus, epochs, shortEpochs, lost } = this;
    noteUnlisted(this.choice.log, warnings);
    if (lost === 0) return;
    const parts = [...namesByStatus].map(([why, names]) => `${firstFew([...names].sort())} (${REASONS.get(why)})`);
    warnings.note(
      'receiver-unusable',
      `At ${shortEpochs} of ${epochs} epochs the receiver used satellites that this run cannot, ${(lost / shortEpochs).toFixed(1)} on average, and receiver is scored without them: ${parts.join('; ')}.`,
    );
  }
}
