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
    if (lost === 0) return;
    const parts = [...namesByStatus].map(([why, names]) => `${firstFew([...names].sort())} (${REASONS.get(why)})`);
    warnings.note(
      'receiver-unusable',
      `At ${shortEpochs} of ${epochs} epochs the receiver used satellites that this run cannot, ${(lost / shortEpochs).toFixed(1)} on average, and receiver is scored without them: ${parts.join('; ')}.`,
    );
  }
}
