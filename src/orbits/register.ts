import { SATELLITE_ID_COUNT, SYSTEMS, satelliteName, systemIndexOf } from '../../parsers/gnss/satellites.js';

/** The satellites that a run can meet, by id. Ids sort in tie order. */
export interface Register {
  readonly names: readonly string[];
  /** The letters that names begin with: the systems', or a sky table's own. */
  readonly groups: readonly string[];
  /** An index into `groups`. */
  readonly groupOf: Uint8Array;
  /** Satellites with one value share a receiver clock. */
  readonly clockOf: Uint8Array;
}

const groupOf: Uint8Array = new Uint8Array(SATELLITE_ID_COUNT).map((_, satellite) => systemIndexOf(satellite));

/** All that RINEX can name. QZSS keeps GPS time. */
export const RINEX_REGISTER: Register = {
  names: Array.from(groupOf, (_, satellite) => satelliteName(satellite)),
  groups: SYSTEMS,
  groupOf,
  clockOf: groupOf.map((group) => (SYSTEMS[group] === 'J' ? SYSTEMS.indexOf('G') : group)),
};
