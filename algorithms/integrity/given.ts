// The options of integrity as a caller of the library gives them.

import { ArgumentError, ArgumentTypeError, checkKeys } from '../argument-error.js';
import { Araim } from './araim.js';
import type { Integrity, SystemSupport } from './levels.js';
import { type GivenLimits, LIMITS_WANTED, limitsOf } from './limits.js';
import { SUPPORT_RANGES, supportOf, systemKey } from './support.js';

/** A value that is left out is the system's default. */
export type GivenSupport = Pick<SystemSupport, 'system'> & Partial<SystemSupport>;

export interface IntegrityOptions {
  /** The limits that 'best-araim' chooses for. With them, every result has its protection levels. */
  readonly integrity?: GivenLimits;
  /** Integrity support values, a row a system, in place of the assumed ones. */
  readonly ism?: readonly GivenSupport[];
}

const VALUES = Object.keys(SUPPORT_RANGES) as (keyof typeof SUPPORT_RANGES)[];

function checkRow(row: GivenSupport, label: string): SystemSupport {
  if (typeof row?.system !== 'string')
    throw new ArgumentTypeError(`${label}.system`, row?.system, "a string such as 'G'");
  checkKeys(row, ['system', ...VALUES]);
  const support = { ...supportOf([], systemKey(row.system)) };
  for (const name of VALUES) {
    const value = row[name] ?? support[name];
    const [least, most] = SUPPORT_RANGES[name];
    if (typeof value !== 'number') throw new ArgumentTypeError(`${label}.${name}`, value, 'a number');
    if (!(value >= least && value <= most))
      throw new ArgumentError(`${label}.${name}`, value, `from ${least} to ${most}`);
    support[name] = value;
  }
  return support;
}

export function checkSupport(ism: readonly GivenSupport[] = []): SystemSupport[] {
  if (!Array.isArray(ism)) throw new ArgumentTypeError('ism', ism, "an array such as [{ system: 'G', pSystem: 1e-4 }]");
  const rows = Array.from(ism, (row, i) => checkRow(row, `ism[${i}]`));
  const twin = rows.findIndex(({ system }, i) => rows.findIndex((row) => row.system === system) < i);
  if (twin >= 0) throw new ArgumentError(`ism[${twin}].system`, rows[twin].system, 'a system that has no row yet');
  return rows;
}

/** Undefined unless integrity is asked for. */
export function givenIntegrity({ integrity, ism }: IntegrityOptions): Integrity | undefined {
  if (integrity === undefined && ism === undefined) return undefined;
  const limits = limitsOf(integrity);
  if (limits === undefined) throw new ArgumentError('integrity', integrity, LIMITS_WANTED);
  return new Araim({ limits, support: checkSupport(ism) });
}
