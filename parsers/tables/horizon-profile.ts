import type { KnownNote } from '../warnings.js';

/** A skyline, as a horizon file gives it. */
export interface HorizonProfile {
  readonly file: string;
  /**
   * `steps`: an elevation holds up to the next point, and the sky is open before the first and after the last, as in
   * RTKLIB's RTKPLOT. `lines`: straight lines join the points, and go on round north.
   */
  readonly shape: 'steps' | 'lines';
  /** At least one, by ascending azimuth from 0 to 360. Two at one azimuth are the foot and top of a wall. */
  readonly points: readonly (readonly [azimuthDeg: number, elevationDeg: number])[];
  /** Which reading was taken, where the file has two. */
  readonly notes: readonly KnownNote[];
}
