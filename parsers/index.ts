// The package's `gnss-select/parsers` subpath.
import type { Ephemeris } from './navigation/ephemeris.js';
import type { ObservationEpoch } from './observation/epoch.js';
import { type Warning, Warnings } from './problems.js';
import { readInto } from './read.js';
import type { Source } from './source.js';

export type { Ephemeris, GlonassEphemeris, KeplerEphemeris } from './navigation/ephemeris.js';
export type { ObservationEpoch } from './observation/epoch.js';
export type { Station } from './observation/header.js';
export { InputError, type Warning, type WarningCode } from './problems.js';
export { satelliteName } from './satellites.js';
export type { Source } from './source.js';
export { formatGpsTime } from './time.js';

export interface RinexHandlers {
  /** Called for each whole epoch, in the file's order. The object is reused: copy what you keep. */
  readonly onEpoch?: (epoch: ObservationEpoch) => void;
  readonly onEphemeris?: (ephemeris: Ephemeris) => void;
}

/** Streams one observation or navigation file, in any container, and resolves to its warnings. */
export async function readRinex(source: Source, handlers: RinexHandlers): Promise<Warning[]> {
  const warnings = new Warnings();
  const ignore = (): void => {};
  const { onEpoch = ignore, onEphemeris = ignore } = handlers;
  await readInto(source, { header: ignore, passOver: ignore, epoch: onEpoch, ephemeris: onEphemeris }, warnings);
  return warnings.list();
}
