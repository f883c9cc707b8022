// The ICDs are cited from memory: their texts were not opened.

import { B1I_HZ, L1_HZ, L5_HZ, LIGHT_SPEED_M_PER_S } from '../../../parsers/gnss/constants.js';
import { BEIDOU_LAG_S, DAY_S } from '../../../parsers/gnss/time.js';
import type { KlobucharSet } from '../../../parsers/rinex/navigation/ionosphere.js';
import { RAD_PER_DEG, type Site } from '../../base/geodesy.js';

const NIGHT_DELAY_S = 5e-9;
const PEAK_S = 50_400;
const SHORTEST_PERIOD_S = 72_000;
/** The Earth's radius over that of BeiDou's shell, 375 km up. */
const BEIDOU_RADIUS_RATIO: number = 6378 / 6753;
/** BeiDou's delays are those of B1I. */
const L1_PER_B1I: number = (B1I_HZ / L1_HZ) ** 2;
/** NavIC's are those of L5, by GPS's algorithm. */
const L1_PER_L5: number = (L5_HZ / L1_HZ) ** 2;

/** A receiver in orbit leaves the ionosphere below it between these heights. */
const LAYER_BOTTOM_M = 200_000;
const LAYER_TOP_M = 600_000;

function cubic(coefficients: Float64Array, x: number): number {
  return coefficients[0] + x * (coefficients[1] + x * (coefficients[2] + x * coefficients[3]));
}

/** The time since 14:00 local time, at a longitude in semicircles. */
function sincePeakS(seconds: number, longitude: number): number {
  const localS = seconds + (DAY_S / 2) * longitude;
  return localS - Math.floor(localS / DAY_S) * DAY_S - PEAK_S;
}

/** Factors on the model's two parts: the constant delay of the night, and the day's bulge. */
export interface Strength {
  readonly night: number;
  readonly day: number;
}

/** One set of coefficients, with the algorithm of the system that broadcast it. */
export class Klobuchar {
  private readonly isBeidou: boolean;
  private readonly nightS: number;
  private readonly alpha: Float64Array;
  private readonly beta: Float64Array;

  constructor(
    { system, alpha, beta }: Pick<KlobucharSet, 'system' | 'alpha' | 'beta'>,
    strength: Strength = { night: 1, day: 1 },
  ) {
    this.isBeidou = system === 'C';
    const toL1 = system === 'I' ? L1_PER_L5 : 1;
    this.alpha = Float64Array.from(alpha, (value) => toL1 * strength.day * value);
    this.nightS = toL1 * strength.night * NIGHT_DELAY_S;
    this.beta = Float64Array.from(beta);
  }

  /** The delay at L1 along a unit vector. Directions below the horizon count as on it. */
  delayM(site: Site, gpsSeconds: number, east: number, north: number, up: number): number {
    const shareAbove = Math.min(1, (LAYER_TOP_M - site.heightM) / (LAYER_TOP_M - LAYER_BOTTOM_M));
    if (shareAbove <= 0) return 0;
    const elevationRad = Math.asin(Math.max(0, Math.min(1, up)));
    const perLevel = 1 / (Math.sqrt(east * east + north * north) + 1e-300);
    const delayS = this.isBeidou
      ? this.beidouDelayS(site, gpsSeconds - BEIDOU_LAG_S, elevationRad, east * perLevel, north * perLevel)
      : this.gpsDelayS(site, gpsSeconds, elevationRad / Math.PI, east * perLevel, north * perLevel);
    return shareAbove * LIGHT_SPEED_M_PER_S * delayS;
  }

  /** IS-GPS-200, figure 20-4. Angles are in semicircles. */
  private gpsDelayS(site: Site, seconds: number, elevation: number, sinAzimuth: number, cosAzimuth: number): number {
    const earthAngle = 0.0137 / (elevation + 0.11) - 0.022;
    const latitude = Math.max(-0.416, Math.min(0.416, site.latitudeDeg / 180 + earthAngle * cosAzimuth));
    const longitude = site.longitudeDeg / 180 + (earthAngle * sinAzimuth) / Math.cos(latitude * Math.PI);
    const magneticLatitude = latitude + 0.064 * Math.cos((longitude - 1.617) * Math.PI);
    const periodS = Math.max(SHORTEST_PERIOD_S, cubic(this.beta, magneticLatitude));
    const phase = (2 * Math.PI * sincePeakS(seconds, longitude)) / periodS;
    const amplitudeS = Math.max(0, cubic(this.alpha, magneticLatitude));
    const phase2 = phase * phase;
    const dayS = amplitudeS * (1 - phase2 / 2 + (phase2 * phase2) / 24);
    const low = 0.53 - elevation;
    return (1 + 16 * low * low * low) * (this.nightS + (Math.abs(phase) < 1.57 ? dayS : 0));
  }

  /** BeiDou's B1I interface document, 5.2.4.7: a true pierce point, its geographic latitude and a true cosine. */
  private beidouDelayS(
    site: Site,
    seconds: number,
    elevationRad: number,
    sinAzimuth: number,
    cosAzimuth: number,
  ): number {
    const sinZenith = BEIDOU_RADIUS_RATIO * Math.cos(elevationRad);
    const earthAngleRad = Math.PI / 2 - elevationRad - Math.asin(sinZenith);
    const sinAngle = Math.sin(earthAngleRad);
    const siteRad = site.latitudeDeg * RAD_PER_DEG;
    const latitudeRad = Math.asin(
      Math.sin(siteRad) * Math.cos(earthAngleRad) + Math.cos(siteRad) * sinAngle * cosAzimuth,
    );
    const sinEastward = Math.max(-1, Math.min(1, (sinAngle * sinAzimuth) / Math.cos(latitudeRad)));
    const longitude = site.longitudeDeg / 180 + Math.asin(sinEastward) / Math.PI;
    const latitude = Math.abs(latitudeRad / Math.PI);
    const periodS = Math.max(SHORTEST_PERIOD_S, Math.min(2 * DAY_S, cubic(this.beta, latitude)));
    const phase = (2 * Math.PI * sincePeakS(seconds, longitude)) / periodS;
    const dayS = Math.abs(phase) < Math.PI / 2 ? Math.max(0, cubic(this.alpha, latitude)) * Math.cos(phase) : 0;
    return (L1_PER_B1I * (this.nightS + dayS)) / Math.sqrt(1 - sinZenith * sinZenith);
  }
}
