import type { Place } from '../../errors.js';
import { type System, systemOf } from '../../gnss/satellites.js';
import { BEIDOU_LAG_S, placeInWeek, utcToGpsSeconds, WEEK_S } from '../../gnss/time.js';
import { delaysOf, LARGEST_DELAY_S } from './delays.js';
import type { Ephemeris, GlonassEphemeris, KeplerEphemeris } from './ephemeris.js';
import { bitsOf, isGlonassFlagged, isKeplerHealthy } from './health.js';
import { LAYOUTS, NO_FIELD, type RecordLayout } from './layouts.js';

/** What a record's heading and first line say, beside its numbers. */
export interface RecordHead {
  readonly satellite: number;
  /** RINEX 4's message name; empty in older files. */
  readonly message: string;
  /** On the system's own time scale. */
  readonly epochSeconds: number;
  readonly place: Place;
}

const UNNAMED_MESSAGE: Readonly<Record<string, string>> = Object.fromEntries(
  Object.entries(LAYOUTS).map(([system, layouts]) => [system, Object.keys(layouts)[0]]),
);

/** Undefined for a message that gives no orbit in use. */
export function layoutFor(satellite: number, message: string): RecordLayout | undefined {
  const system = systemOf(satellite);
  const name = message || UNNAMED_MESSAGE[system];
  return Object.hasOwn(LAYOUTS[system], name) ? LAYOUTS[system][name] : undefined;
}

const GALILEO_MESSAGE_BITS = 0b111;
const FNAV_BIT = 0b010;
const GALILEO_CLOCK_BITS = 0b11_0000_0000;
const E5A_CLOCK_BIT = 0b01_0000_0000;

function unnamedMessage(system: System, sources: number): string {
  const bits = bitsOf(sources, 10);
  const isFnav = (bits & GALILEO_MESSAGE_BITS) === FNAV_BIT || (bits & GALILEO_CLOCK_BITS) === E5A_CLOCK_BIT;
  return isFnav ? 'FNAV' : UNNAMED_MESSAGE[system];
}

// Several times what any message has bits for.
const LARGEST_BIAS_S = 1;
const LARGEST_DRIFT_S_PER_S = 1e-6;
const LARGEST_DRIFT_RATE_S_PER_S2 = 1e-11;

/** Table A15 writes an unknown delay as 0.999999999999e9, and writers borrow that for other systems. */
function isUnknown(delayS: number): boolean {
  return Number.isNaN(delayS) || (delayS > 0.99e9 && delayS <= 1e10);
}

/** The index of a clock term or delay that is unreadable or impossible, or −1. */
export function damagedClockField(f: Float64Array, { at, delays }: RecordLayout): number {
  if (!(Math.abs(f[at.af0]) < LARGEST_BIAS_S)) return at.af0;
  if (!(Math.abs(f[at.af1]) < LARGEST_DRIFT_S_PER_S)) return at.af1;
  if (Math.abs(f[at.af2]) > LARGEST_DRIFT_RATE_S_PER_S2) return at.af2;
  for (let i = 0; i < delays.length; i++) {
    const { index } = delays[i];
    if (Math.abs(f[index]) > LARGEST_DELAY_S && !isUnknown(f[index])) return index;
  }
  return -1;
}

/** IS-GPS-200N, table 20-XII (from memory), and the longer ones of earlier editions. Writers also put a flag of 0 or 1 here. */
const FIT_HOURS: readonly number[] = [4, 6, 8, 14, 26, 50, 74, 98, 122, 146];

function keplerRecord(head: RecordHead, f: Float64Array, layout: RecordLayout, clockBiasS: number): KeplerEphemeris {
  const { satellite, epochSeconds, place } = head;
  const { at } = layout;
  const system = systemOf(satellite);
  const message = head.message || unnamedMessage(system, f[at.sources]);
  const lagS = system === 'C' ? BEIDOU_LAG_S : 0;
  const toeSecondOfWeek = at.toe === NO_FIELD ? epochSeconds % WEEK_S : f[at.toe];
  return {
    model: 'kepler',
    satellite,
    message,
    place,
    isHealthy: isKeplerHealthy(system, message, f, layout),
    tocGpsSeconds: epochSeconds + lagS,
    // The week field is written modulo 1024, or for the time of sending, too often to be trusted.
    toeGpsSeconds: placeInWeek(toeSecondOfWeek, epochSeconds) + lagS,
    toeSecondOfWeek,
    fitIntervalS: FIT_HOURS.includes(f[at.fitHours]) ? f[at.fitHours] * 3600 : 0,
    clockBiasS,
    clockDriftSPerS: f[at.af1],
    clockDriftRateSPerS2: f[at.af2] || 0,
    delaysS: delaysOf(f, layout),
    sqrtASqrtM: f[at.sqrtA],
    aDotMPerS: f[at.aDot] || 0,
    eccentricity: f[at.e],
    m0Rad: f[at.M0],
    deltaNRadPerS: f[at.deltaN],
    deltaNDotRadPerS2: f[at.deltaNDot] || 0,
    omegaRad: f[at.omega],
    omega0Rad: f[at.Omega0],
    omegaDotRadPerS: f[at.OmegaDot],
    i0Rad: f[at.i0],
    iDotRadPerS: f[at.iDot],
    cucRad: f[at.Cuc],
    cusRad: f[at.Cus],
    crcM: f[at.Crc],
    crsM: f[at.Crs],
    cicRad: f[at.Cic],
    cisRad: f[at.Cis],
  };
}

const GLONASS_FRAME_S = 900;

/** Some writers take k for an unsigned byte. Until 1998 it ran up to 24. */
function frequencyNumber(written: number): number {
  const k = written > 128 ? written - 256 : written;
  return Number.isInteger(k) && k >= -7 && k <= 24 ? k : Number.NaN;
}

function glonassRecord(
  { satellite, epochSeconds, place }: RecordHead,
  f: Float64Array,
  layout: RecordLayout,
  clockBiasS: number,
  statedLeapS: number,
): GlonassEphemeris {
  const { at } = layout;
  // The broadcast time is a whole quarter hour of UTC; some writers put it a few seconds off.
  const quarterHourS = Math.round(epochSeconds / GLONASS_FRAME_S) * GLONASS_FRAME_S;
  const utcSeconds = Math.abs(quarterHourS - epochSeconds) <= 30 ? quarterHourS : epochSeconds;
  const toeGpsSeconds = utcToGpsSeconds(utcSeconds, statedLeapS);
  const isFlaggedUnhealthy = isGlonassFlagged(f, layout);
  return {
    model: 'glonass',
    satellite,
    message: 'FDMA',
    place,
    isHealthy: f[at.health] === 0 && !isFlaggedUnhealthy,
    isFlaggedUnhealthy,
    tocGpsSeconds: toeGpsSeconds,
    toeGpsSeconds,
    clockBiasS,
    clockDriftSPerS: f[at.af1],
    delaysS: delaysOf(f, layout),
    frequencyNumber: frequencyNumber(f[at.k]),
    positionM: [f[at.x] * 1000, f[at.y] * 1000, f[at.z] * 1000],
    velocityMPerS: [f[at.vx] * 1000, f[at.vy] * 1000, f[at.vz] * 1000],
    accelerationMPerS2: [f[at.ax] * 1000, f[at.ay] * 1000, f[at.az] * 1000],
  };
}

/** The ephemeris in a record whose needed fields are all numbers. */
export function decodeRecord(
  head: RecordHead,
  fields: Float64Array,
  layout: RecordLayout,
  statedLeapS: number,
): Ephemeris {
  const clockBiasS = damagedClockField(fields, layout) < 0 ? fields[layout.at.af0] : Number.NaN;
  return systemOf(head.satellite) === 'R'
    ? glonassRecord(head, fields, layout, clockBiasS, statedLeapS)
    : keplerRecord(head, fields, layout, clockBiasS);
}
