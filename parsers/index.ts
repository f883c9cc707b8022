// The package's `gnss-select/parsers` subpath.

import type { Source } from './io/source.js';
import { readInto } from './read.js';
import type { Ephemeris } from './rinex/navigation/ephemeris.js';
import type { ObservationEpoch } from './rinex/observation/epoch.js';
import { type Warning, Warnings } from './warnings.js';

export { InputError } from './errors.js';
export { satelliteName } from './gnss/satellites.js';
export { signalName } from './gnss/signals.js';
export { formatGpsTime } from './gnss/time.js';
export type { Source } from './io/source.js';
export type { Ephemeris, GlonassEphemeris, KeplerEphemeris } from './rinex/navigation/ephemeris.js';
export type { ObservationEpoch } from './rinex/observation/epoch.js';
export type { Station } from './rinex/observation/header.js';
export type { Warning, WarningCode } from './warnings.js';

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
