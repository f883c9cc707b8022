interface Broadcast {
  readonly satellite: number;
  /** The orbit's reference time. */
  readonly toeGpsSeconds: number;
  /** The clock's reference time. */
  readonly tocGpsSeconds: number;
  readonly clockBiasS: number;
  readonly clockDriftSPerS: number;
  readonly isHealthy: boolean;
  /** The kind of message, as RINEX 4 names it: `LNAV`, `INAV`, `FNAV`, `CNAV`, `FDMA` and so on. */
  readonly message: string;
}

/** A broadcast orbit of GPS, Galileo, BeiDou, QZSS or NavIC, in the symbols of IS-GPS-200, table 20-III. */
export interface KeplerEphemeris extends Broadcast {
  readonly model: 'kepler';
  /** On the system's own time scale. */
  readonly toeSecondOfWeek: number;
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
}

export type Ephemeris = KeplerEphemeris | GlonassEphemeris;

/** Whether the message is one of the modern civil ones, which carry rates of the axis and mean motion. */
export function isModernMessage(message: string): boolean {
  return message.startsWith('CN');
}
