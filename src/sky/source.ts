import type { Register } from '../orbits/register.js';
import type { Sky } from './sky.js';

/** Where skies come from: a receiver's observations, orbits alone, a table, or a receiver's NMEA log. */
export interface SkySource {
  readonly kind: 'tracked' | 'visible' | 'table' | 'log';
  readonly cn0Source: 'observed' | 'modelled' | 'table';
  readonly register: Register;
  /** The groups of the register that the skies hold. */
  readonly systems: readonly string[];
  readonly epochCount: number;
  /** GPS seconds, ascending with the index. */
  timeAt(index: number): number;
  /** The same object each time, refilled. An index gives the same sky whatever was asked for before. */
  skyAt(index: number): Sky;
}
