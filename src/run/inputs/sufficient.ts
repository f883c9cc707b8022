// Whether the files suffice for a run, and which of them are spare.

import { InputError } from '../../../parsers/errors.js';
import { UnreadLogError } from '../../../parsers/formats.js';
import type { Warnings } from '../../../parsers/warnings.js';
import { firstFew } from '../../base/lists.js';
import type { OrbitSource } from '../../orbits/source.js';
import { orbitSources } from '../../orbits/sources.js';
import type { Inputs } from './inputs.js';

/** The first sign of damage, for an error that says why nothing usable was found. */
export function describeDamage(warnings: Warnings, codes: readonly string[]): string {
  const damage = warnings.list().find(({ code }) => codes.includes(code));
  return damage ? ` (${damage.first}: ${damage.message.replace(/\.$/, '')})` : '';
}

export function requireEpochs({ stations, table, spare }: Inputs, warnings: Warnings): void {
  if (stations.length === 0) {
    throw (
      spare[0] ??
      new InputError(
        'No observation file was given',
        'Add one (.YYo, .YYd, _MO.rnx), or use `gnss-select plan --site LAT,LON` to work from orbits alone',
      )
    );
  }
  if (table.epochs.length > 0) return;
  const damage = describeDamage(warnings, ['damaged-epoch', 'skipped-lines', 'truncated']);
  const remedy = 'Look at that place in the file; if it was cut or changed on its way, fetch or export it again';
  throw new InputError(
    `the observation file holds no whole epoch${damage}`,
    damage ? remedy : 'Give one that has epochs',
    {
      file: stations[0].file,
    },
  );
}

const ADD_ORBITS = "Add the day's broadcast navigation file: .YYn for GPS, .YYg for GLONASS, or a mixed _MN.rnx";

export function requireOrbits({ orbitFiles, stations, spare }: Inputs): void {
  if (orbitFiles.length > 0) return;
  const place = stations[0] && { file: stations[0].file };
  throw spare[0] ?? new InputError(`there is no navigation file${place ? ' to go with it' : ''}`, ADD_ORBITS, place);
}

/** `nearS` settles an almanac's week. */
export function usableOrbits(inputs: Inputs, nearS: number | undefined, warnings: Warnings): OrbitSource[] {
  const sources = orbitSources(inputs, nearS, warnings);
  if (sources.length > 0) return sources;
  const damage = describeDamage(warnings, ['damaged-record', 'impossible-orbit', 'truncated']);
  throw new InputError(`the navigation file holds no usable orbit${damage}`, ADD_ORBITS, {
    file: inputs.orbitFiles[0],
  });
}

/** Names the files that hold nothing of use, and those in `unused`, for which this run has none. */
export function passOverSpare({ spare }: Inputs, unused: readonly string[], why: string, warnings: Warnings): void {
  const logs = spare.filter((error) => error instanceof UnreadLogError).map(({ file = '' }) => file);
  if (logs.length > 0) {
    const message = `${firstFew(logs)} is an NMEA log, and is passed over. Name it with --selections to compare the receiver's own choice.`;
    warnings.note('log-unused', message);
  }
  const all = [
    ...spare.filter((error) => !(error instanceof UnreadLogError)),
    ...unused.map((file) => ({ file, reason: why })),
  ];
  const list = firstFew(all.map(({ file, reason }) => `${file} (${reason})`));
  warnings.add('skipped-file', `Passed over, as the other files suffice: ${list}.`, all[0]?.file ?? '', all.length);
}
