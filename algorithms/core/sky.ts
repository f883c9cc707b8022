export const MAX_SATELLITES = 256;
export const MAX_SATELLITE_IDS = 65_536;
export const MAX_CLOCK_GROUPS = 8;

/** The known systems, in tie order. */
export const SYSTEM_LETTERS: readonly string[] = ['G', 'R', 'E', 'C', 'J', 'I'];

/** Three coordinates and a clock: no fewer satellites give a position. */
export const MIN_SUBSET = 4;

/** The usable satellites of one epoch, in tie order. The caller refills one instance each epoch. */
export class UsableSky {
  count = 0;
  /** The same for a satellite at every epoch, and below `MAX_SATELLITE_IDS`. */
  readonly id = new Uint16Array(MAX_SATELLITES);
  /** Satellites of one group share a receiver clock term. Below `MAX_CLOCK_GROUPS`; ignored under the common clock. */
  readonly clockGroup = new Uint8Array(MAX_SATELLITES);
  /** With `north` and `up`, the unit vector from the receiver to the satellite. */
  readonly east = new Float64Array(MAX_SATELLITES);
  readonly north = new Float64Array(MAX_SATELLITES);
  readonly up = new Float64Array(MAX_SATELLITES);
  readonly elevationDeg = new Float64Array(MAX_SATELLITES);
  /** NaN where the satellite has none. */
  readonly cn0DbHz = new Float64Array(MAX_SATELLITES);
  /** The modelled standard deviation of its range: positive and finite. */
  readonly sigmaM = new Float64Array(MAX_SATELLITES).fill(1);
  /** 1 if a fix could use the satellite, else 0. */
  readonly hasRange = new Uint8Array(MAX_SATELLITES).fill(1);
  /** What the all-in-view fix leaves of its range; NaN where there is none. */
  readonly postfitM = new Float64Array(MAX_SATELLITES).fill(Number.NaN);
  gpsSeconds = Number.NaN;
  /** By `id`. */
  names: readonly string[] = [];
  /** The epoch as the outputs write it. */
  time: () => string = () => '';
}
