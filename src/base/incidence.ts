import { formatGpsTime } from '../../parsers/gnss/time.js';
import type { WarningCode, Warnings } from '../../parsers/warnings.js';

/** How often something happened over the epochs, and when first. */
export class Incidence {
  count: number = 0;
  private firstS: number = Number.NaN;

  add(gpsSeconds: number, count: number = 1): void {
    if (this.count === 0) this.firstS = gpsSeconds;
    this.count += count;
  }

  warn(warnings: Warnings, code: WarningCode, message: () => string): void {
    if (this.count > 0) warnings.add(code, message(), formatGpsTime(this.firstS), this.count);
  }
}
