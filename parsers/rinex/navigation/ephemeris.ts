import type { Place } from '../../errors.js';

/** The group delays and inter-signal corrections that records hold, named as in RINEX 4.02, tables A9 to A30. */
export const DELAY_NAMES = [
  'tgd',
  'iscL1CA',
  'iscL2C',
  'iscL5I5',
  'iscL5Q5',
  'iscL1Cd',
  'iscL1Cp',
  'bgdE5a',
  'bgdE5b',
  'tgd1',
  'tgd2',
  'tgdB1Cp',
  'tgdB2ap',
  'tgdB2bI',
  'iscB1Cd',
  'iscB2ad',
  'deltaTau',
] as const;

export type DelayName = (typeof DELAY_NAMES)[number];

/** A delay that the record leaves blank, or calls unknown, is absent. */
export type DelaysS = Readonly<Partial<Record<DelayName, number>>>;

interface Broadcast {
  readonly satellite: number;
  /** The orbit's reference time. */
  readonly toeGpsSeconds: number;
  /** The clock's reference time. */
  readonly tocGpsSeconds: number;
  /** NaN if a term of the clock, or a delay, is damaged: the record then gives directions but no ranges. */
  readonly clockBiasS: number;
  readonly clockDriftSPerS: number;
  readonly delaysS: DelaysS;
  /** By the main health field, the flags beyond it, and whether an accuracy is predicted. */
  readonly isHealthy: boolean;
  /** The kind of message, as RINEX 4 names it: `LNAV`, `INAV`, `FNAV`, `CNAV`, `FDMA` and so on. */
  readonly message: string;
  /** The record's first line. */
  readonly place: Place;
}

/** A broadcast orbit of GPS, Galileo, BeiDou, QZSS or NavIC, in the symbols of IS-GPS-200, table 20-III (cited from memory). */
export interface KeplerEphemeris extends Broadcast {
  readonly model: 'kepler';
  /** On the system's own time scale. */
  readonly toeSecondOfWeek: number;
  readonly clockDriftRateSPerS2: number;
  /** The span, centred on toe, that a GPS record says it was fitted over; 0 if it does not say. */
  readonly fitIntervalS: number;
  readonly sqrtASqrtM: number;
  readonly eccentricity: number;
  readonly m0Rad: number;
  readonly deltaNRadPerS: number;
  readonly omegaRad: number;
  readonly omega0Rad: number;
  readonly omegaDotRadPerS: number;
  readonly i0Rad: number;
  readonly iDotRadPerS: number;
  readonly cucRad: number;
  readonly cusRad: number;
  readonly crcM: number;
  readonly crsM: number;
  readonly cicRad: number;
  readonly cisRad: number;
  /** 0 in the legacy messages. */
  readonly aDotMPerS: number;
  /** 0 in the legacy messages. */
  readonly deltaNDotRadPerS2: number;
}

/** A GLONASS state vector in the Earth-fixed PZ-90 frame. */
export interface GlonassEphemeris extends Broadcast {
  readonly model: 'glonass';
  readonly positionM: readonly number[];
  readonly velocityMPerS: readonly number[];
  /** The pull of the Sun and Moon. */
  readonly accelerationMPerS2: readonly number[];
  /** k, from −7 to 13; NaN if the record has none. */
  readonly frequencyNumber: number;
  /** Whether the health flags of RINEX 3.05 and later say unhealthy, whatever the main field says. */
  readonly isFlaggedUnhealthy: boolean;
}

export type Ephemeris = KeplerEphemeris | GlonassEphemeris;

/** Whether the message is one of the modern civil ones, which carry rates of the axis and mean motion. */
export function isModernMessage(message: string): boolean {
  return message.startsWith('CN');
}
