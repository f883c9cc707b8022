import { DEG_PER_RAD } from '../gnss/coordinates.js';

/** The units that a heading may name, as `headingKey` spells them, each with its size in the column's own unit. */
export interface Quantity {
  /** For the advice on any other unit: `degrees or radians`. */
  readonly wanted: string;
  /** The first is the usual one. */
  readonly units: readonly (readonly [spelling: RegExp, factor: number])[];
}

const DEGREES = '(in)?(decimal|dec)?(deg|degs|degrees?|degres|grados|gradi|graus|graden|d|dd|o|度|град)';
const RADIANS = '(in)?(rad|rads|radians?)';

/** `usual` is what a heading may add that only restates the convention in use. */
function angle(wanted: string, usual: string): Quantity {
  const spelled = (unit: string): RegExp => new RegExp(`^(${usual})*${unit}(${usual})*$`);
  return {
    wanted,
    units: [
      [spelled(`(${DEGREES})?`), 1],
      [spelled(RADIANS), DEG_PER_RAD],
      [spelled('(gon|gons|gradians?)'), 0.9],
      [spelled('semicircles?'), 180],
    ],
  };
}

export const AZIMUTH: Quantity = angle(
  'degrees or radians, clockwise from true north',
  'true|clockwise|cw|(from)?(true)?north|n0|0n|north0|0north|0(to)?360',
);
export const ELEVATION: Quantity = angle('degrees or radians above the horizon', '(above|from)(the)?horizon|0(to)?90');
export const ZENITH_ANGLE: Quantity = angle('degrees or radians', 'fromzenith');

/** Degrees, minutes and seconds: three cells, where blanks part them. */
export const SEXAGESIMAL: RegExp = /^(dms|degminsec)$/;

export const GEODETIC_ANGLE: Quantity = {
  wanted: 'degrees or radians, positive to the north and east',
  units: [...angle('', 'wgs84|north|east|n|e').units, [SEXAGESIMAL, 1], [/^((deg)?e7|1e7(deg)?)$/, 1e-7]],
};

function length(wanted: string, usual: string): Quantity {
  const spelled = (unit: string): RegExp => new RegExp(`^(${usual})*(in)?${unit}(${usual})*$`);
  return {
    wanted,
    units: [
      [spelled('(m|metres?|meters?)?'), 1],
      [spelled('(km|kilometres|kilometers)'), 1000],
      [spelled('cm'), 0.01],
      [spelled('mm'), 0.001],
      [spelled('(ft|feet)'), 0.3048],
    ],
  };
}

export const LENGTH: Quantity = length('metres', 'ecef|wgs84|itrf\\d*');
export const HEIGHT: Quantity = length('metres above the ellipsoid', '(above)?(wgs84|ell|ellipsoid|ellipsoidal)|hae');

/** Receivers and their software write dB for what is dB-Hz. */
export const CARRIER_TO_NOISE: Quantity = {
  wanted: 'dB-Hz',
  units: [
    [/^dbhz$/, 1],
    [/^db$/, 1],
  ],
};
