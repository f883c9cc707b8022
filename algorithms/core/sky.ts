/** The most that may be usable at one epoch. Indices into a sky have 16 bits. */
export const MAX_SATELLITES = 4096;
/** Room for a catalogue of 100,000 beside all that RINEX can name. */
export const MAX_SATELLITE_IDS = 131_072;
/** The exact search goes through the sets of clocks, so each further one can double its work. */
export const MAX_CLOCK_GROUPS = 16;

/** The known systems, in tie order. */
export const SYSTEM_LETTERS: readonly string[] = ['G', 'R', 'E', 'C', 'J', 'I'];

/** Three coordinates and a clock: no fewer satellites give a position. */
export const MIN_SUBSET = 4;

/** The usable satellites of one epoch, in tie order. The caller refills one instance each epoch. */
export class UsableSky {
  count = 0;
  /** The same for a satellite at every epoch, and below `MAX_SATELLITE_IDS`. */
  readonly id: Uint32Array;
  /** An index into `systemNames`. */
  readonly system: Uint16Array;
  /** Satellites of one group share a receiver clock term. Below `MAX_CLOCK_GROUPS`; ignored under the common clock. */
  readonly clockGroup: Uint8Array;
  /** With `north` and `up`, the unit vector from the receiver to the satellite. */
  readonly east: Float64Array;
  readonly north: Float64Array;
  readonly up: Float64Array;
  readonly elevationDeg: Float64Array;
  /** NaN where the satellite has none. */
  readonly cn0DbHz: Float64Array;
  /** The modelled standard deviation of its range: positive and finite. */
  readonly sigmaM: Float64Array;
  /** 1 if a fix could use the satellite, else 0. */
  readonly hasRange: Uint8Array;
  /** What the all-in-view fix leaves of its range; NaN where there is none. */
  readonly postfitM: Float64Array;
  gpsSeconds = Number.NaN;
  /** By `id`. */
  names: readonly string[] = [];
  /** RINEX's letters, or such words as STARLINK. */
  systemNames: readonly string[] = SYSTEM_LETTERS;
  /** The epoch as the outputs write it. */
  time: () => string = () => '';

  /** `capacity` is the most satellites that it will be given at once. */
  constructor(readonly capacity: number = MAX_SATELLITES) {
    this.id = new Uint32Array(capacity);
    this.system = new Uint16Array(capacity);
    this.clockGroup = new Uint8Array(capacity);
    this.east = new Float64Array(capacity);
    this.north = new Float64Array(capacity);
    this.up = new Float64Array(capacity);
    this.elevationDeg = new Float64Array(capacity);
    this.cn0DbHz = new Float64Array(capacity);
    this.sigmaM = new Float64Array(capacity).fill(1);
    this.hasRange = new Uint8Array(capacity).fill(1);
    this.postfitM = new Float64Array(capacity).fill(Number.NaN);
  }
}

/** The length to give a buffer that must hold `count` entries. It doubles, so that a growing sky seldom outgrows it. */
export function roomFor(count: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(count, 32)));
}
