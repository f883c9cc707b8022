/** Earth-centred, Earth-fixed coordinates in metres. */
export type EcefM = readonly [number, number, number];

/** A place on WGS 84, with its height above the ellipsoid. */
export interface Site {
  readonly latitudeDeg: number;
  readonly longitudeDeg: number;
  readonly heightM: number;
}
