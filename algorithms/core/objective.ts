export const OBJECTIVES = ['gdop', 'pdop', 'hdop', 'vdop'] as const;

/** The DOP that a method minimises. */
export type Objective = (typeof OBJECTIVES)[number];

/** The diagonal of K: 1 for the coordinates whose variances an objective sums, and 0 for the rest. */
export interface Coordinates {
  readonly horizontal: 0 | 1;
  readonly vertical: 0 | 1;
  readonly clocks: 0 | 1;
}

export const COORDINATES: Readonly<Record<Objective, Coordinates>> = {
  gdop: { horizontal: 1, vertical: 1, clocks: 1 },
  pdop: { horizontal: 1, vertical: 1, clocks: 0 },
  hdop: { horizontal: 1, vertical: 0, clocks: 0 },
  vdop: { horizontal: 0, vertical: 1, clocks: 0 },
};
