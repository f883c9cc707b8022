// Carriers are those of RINEX 4.02, tables 10 to 16. A delay is subtracted from the satellite's clock.
// The ICDs' sections are cited from memory: their texts were not opened.

import { B1I_HZ, L1_HZ, L2_HZ, L5_HZ } from '../../../parsers/gnss/constants.js';
import { type System, systemOf } from '../../../parsers/gnss/satellites.js';
import { attributeOf, bandOf } from '../../../parsers/gnss/signals.js';
import type { DelayName, DelaysS, Ephemeris } from '../../../parsers/rinex/navigation/ephemeris.js';

const E5B = 1207.14e6;
const E5 = 1191.795e6;
const E6 = 1278.75e6;
const S_BAND = 2492.028e6;

/** By RINEX band number. GLONASS's first two are those of frequency number 0. */
const CARRIERS_HZ: Readonly<Record<System, Readonly<Record<number, number>>>> = {
  G: { 1: L1_HZ, 2: L2_HZ, 5: L5_HZ },
  R: { 1: 1602e6, 2: 1246e6, 3: 1202.025e6, 4: 1600.995e6, 6: 1248.06e6 },
  E: { 1: L1_HZ, 5: L5_HZ, 6: E6, 7: E5B, 8: E5 },
  C: { 1: L1_HZ, 2: B1I_HZ, 5: L5_HZ, 6: 1268.52e6, 7: E5B, 8: E5 },
  J: { 1: L1_HZ, 2: L2_HZ, 5: L5_HZ, 6: E6 },
  I: { 1: L1_HZ, 5: L5_HZ, 9: S_BAND },
};
const GLONASS_STEPS_HZ: Readonly<Record<number, number>> = { 1: 562_500, 2: 437_500 };

export function nominalCarrierHz(satellite: number, signal: number): number {
  return CARRIERS_HZ[systemOf(satellite)][bandOf(signal)] ?? Number.NaN;
}

/** An unknown GLONASS frequency number is taken as 0, which changes the ionosphere's delay by 0.5% at most. */
export function carrierHz(record: Ephemeris, signal: number): number {
  const band = bandOf(signal);
  const nominalHz = nominalCarrierHz(record.satellite, signal);
  return record.model === 'glonass'
    ? nominalHz + (record.frequencyNumber || 0) * (GLONASS_STEPS_HZ[band] ?? 0)
    : nominalHz;
}

function interSignalCorrectionS(delays: DelaysS, band: number, attribute: string): number | undefined {
  if (band === 5) return attribute === 'I' ? delays.iscL5I5 : delays.iscL5Q5;
  const isCivil = attribute !== '' && 'CSLXE'.includes(attribute);
  if (band === 2) return isCivil && attribute !== 'C' ? delays.iscL2C : undefined;
  if (band !== 1 || !(isCivil || attribute === '')) return undefined;
  if (attribute === 'S') return delays.iscL1Cd ?? delays.iscL1CA;
  return attribute === 'L' || attribute === 'X' ? (delays.iscL1Cp ?? delays.iscL1CA) : delays.iscL1CA;
}

/** IS-GPS-200N, 20.3.3.3.3.2 and 30.3.3.3.1.1.1: TGD less the signal's ISC; without one, TGD scaled to the band. */
function gpsDelayS(delays: DelaysS, signal: number, hz: number): number {
  const { tgd = 0 } = delays;
  const iscS = interSignalCorrectionS(delays, bandOf(signal), attributeOf(signal));
  return iscS === undefined ? (L1_HZ / hz) ** 2 * tgd : tgd - iscS;
}

/** Galileo OS SIS ICD 2.1, 5.1.5. The clock is that of E1 with E5b in I/NAV, and with E5a in F/NAV. */
function galileoDelayS({ bgdE5a = 0, bgdE5b = 0 }: DelaysS, message: string, band: number): number {
  const e1S = message === 'FNAV' ? bgdE5a : bgdE5b;
  if (band === 7) return e1S + ((L1_HZ / E5B) ** 2 - 1) * bgdE5b;
  return band === 5 || band === 8 ? e1S + ((L1_HZ / L5_HZ) ** 2 - 1) * bgdE5a : e1S;
}

/** The clock is B3I's. B1I and B1C lie 14 MHz apart, so where a message lacks the one's delay the other's stands in. */
function beidouDelayS(delays: DelaysS, band: number, attribute: string): number {
  const isData = attribute === 'D';
  if (band === 2) return delays.tgd1 ?? delays.tgdB1Cp ?? 0;
  if (band === 1) return (delays.tgdB1Cp ?? delays.tgd1 ?? 0) + (isData ? (delays.iscB1Cd ?? 0) : 0);
  if (band === 5) return (delays.tgdB2ap ?? 0) + (isData ? (delays.iscB2ad ?? 0) : 0);
  if (band !== 7) return 0;
  const isB2b = isData || attribute === 'P' || attribute === 'Z';
  return (isB2b ? delays.tgdB2bI : delays.tgd2) ?? 0;
}

function gpsDelayNames(band: number, attribute: string): DelayName[] | undefined {
  if (band === 5) return ['tgd', attribute === 'I' ? 'iscL5I5' : 'iscL5Q5'];
  if (band === 6) return undefined;
  const isModern = attribute !== '' && 'SLX'.includes(attribute);
  if (!isModern) return ['tgd'];
  return ['tgd', band === 2 ? 'iscL2C' : attribute === 'S' ? 'iscL1Cd' : 'iscL1Cp'];
}

function beidouDelayNames(band: number, attribute: string): DelayName[] | undefined {
  const isData = attribute === 'D';
  if (band === 1) return isData ? ['tgdB1Cp', 'iscB1Cd'] : ['tgdB1Cp'];
  if (band === 5) return isData ? ['tgdB2ap', 'iscB2ad'] : ['tgdB2ap'];
  if (band === 7) return [isData || attribute === 'P' || attribute === 'Z' ? 'tgdB2bI' : 'tgd2'];
  return band === 2 ? ['tgd1'] : band === 6 ? [] : undefined;
}

/**
 * The delays that a signal needs beside a record's clock; undefined if no message has them. L1 C/A needs TGD alone, as
 * the legacy message tells its users: CNAV's further correction is a few decimetres.
 */
export function delayNames({ satellite, message }: Ephemeris, signal: number): DelayName[] | undefined {
  const [band, attribute] = [bandOf(signal), attributeOf(signal)];
  switch (systemOf(satellite)) {
    case 'G':
    case 'J':
      return gpsDelayNames(band, attribute);
    case 'R':
      return band === 1 ? [] : band === 2 ? ['deltaTau'] : undefined;
    case 'E': {
      const clock = message === 'FNAV' ? 'bgdE5a' : 'bgdE5b';
      return band === 6 ? undefined : band === 1 ? [clock] : [clock, band === 7 ? 'bgdE5b' : 'bgdE5a'];
    }
    case 'C':
      return beidouDelayNames(band, attribute);
    case 'I':
      return band === 1 ? undefined : ['tgd'];
  }
}

/** A record's delay. F/NAV has no BGD E5b, and files write zero in its place. */
export function ownDelayS({ delaysS, message }: Ephemeris, name: DelayName): number | undefined {
  return message === 'FNAV' && name === 'bgdE5b' ? delaysS[name] || undefined : delaysS[name];
}

/** `delaysS` are the record's own, and any that it borrows. */
export function groupDelayS(record: Ephemeris, delaysS: DelaysS, signal: number): number {
  const { message } = record;
  const band = bandOf(signal);
  const hz = carrierHz(record, signal);
  if (Number.isNaN(hz)) return 0;
  switch (systemOf(record.satellite)) {
    case 'G':
    case 'J':
      return gpsDelayS(delaysS, signal, hz);
    case 'R':
      // GLONASS ICD 5.1, 4.4: the clock is L1's, and Δτ is L2's delay less L1's.
      return band === 2 ? (delaysS.deltaTau ?? 0) : 0;
    case 'E':
      return galileoDelayS(delaysS, message, band);
    case 'C':
      return beidouDelayS(delaysS, band, attributeOf(signal));
    case 'I':
      // IRNSS SPS ICD 1.1, 6.2.1.5: TGD is the S band's.
      return (S_BAND / hz) ** 2 * (delaysS.tgd ?? 0);
  }
}
