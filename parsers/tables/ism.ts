// An integrity support message, as a table with a row for each system.

import type { Place } from '../errors.js';
import type { Source } from '../io/source.js';
import type { Range } from './cell-number.js';
import { type Layout, readTable } from './table.js';
import { quoted, readText } from './text-file.js';

const COLUMNS = {
  system: /^(constellation|gnss)$/,
  sigma_ura_m: /^(sig(ma)?)?uram?$/,
  sigma_ure_m: /^(sig(ma)?)?urem?$/,
  bias_m: /^(bias|bnom|nominalbias)m?$/,
  p_satellite: /^psat$/,
  p_system: /^(psys|pconst(ellation)?)$/,
};

type SupportColumn = keyof typeof COLUMNS;

const NAMES = Object.keys(COLUMNS) as SupportColumn[];

const LAYOUT: Layout<SupportColumn> = {
  what: 'a table of integrity support values',
  remedy: `Give CSV with the header ${NAMES.join(',')} and a row for each system, such as E,1,0.67,0.75,1e-5,1e-4`,
  columns: COLUMNS,
  lacking: (has) => NAMES.filter((column) => !has(column)),
};

export interface IsmRow {
  readonly place: Place;
  /** As `spell` gives it. */
  readonly system: string;
  readonly sigmaUraM: number;
  readonly sigmaUreM: number;
  readonly biasM: number;
  readonly pSatellite: number;
  readonly pSystem: number;
}

export type IsmRanges = Readonly<Record<Exclude<keyof IsmRow, 'place' | 'system'>, Range>>;

/** `spell` gives each system one name, however it is written. */
export async function readIsm(source: Source, ranges: IsmRanges, spell: (name: string) => string): Promise<IsmRow[]> {
  const rows = new Map<string, IsmRow>();
  await readText(source, (text) =>
    readTable(text, LAYOUT, (row) => {
      const word = row.text('system').toUpperCase();
      if (!/^[A-Z][A-Z\d_-]{0,39}$/.test(word)) {
        row.refuse(
          `system ${quoted(row.text('system'))} is no system's name`,
          'Give a letter or a name, such as G or GPS',
        );
      }
      if (/^[GRECJI]\d\d$/.test(word)) row.refuse(`${word} is a satellite`, `Give one row for all of ${word[0]}`);
      const system = spell(word);
      const twin = rows.get(system);
      if (twin) row.refuse(`${system} has a row already, on line ${twin.place.line}`, 'Keep one of them');
      rows.set(system, {
        place: row.place,
        system,
        sigmaUraM: row.number('sigma_ura_m', ranges.sigmaUraM),
        sigmaUreM: row.number('sigma_ure_m', ranges.sigmaUreM),
        biasM: row.number('bias_m', ranges.biasM),
        pSatellite: row.number('p_satellite', ranges.pSatellite),
        pSystem: row.number('p_system', ranges.pSystem),
      });
    }),
  );
  return [...rows.values()];
}
