// Where each message keeps its numbers: RINEX 4.02 (1 September 2025), tables A9 to A30. Earlier versions agree.

import type { System } from '../../gnss/satellites.js';
import { DELAY_NAMES, type DelayName } from './ephemeris.js';

export const FIELDS_PER_ROW = 4;
export const MAX_ROWS = 12;
/** The index of a field that a message lacks. A record's array holds a blank there. */
export const NO_FIELD: number = MAX_ROWS * FIELDS_PER_ROW;

/** Without these a record gives no orbit. */
// biome-ignore format: one model a line
const ORBIT_NAMES = [
  'health',
  'toe', 'sqrtA', 'e', 'M0', 'deltaN', 'omega', 'Omega0', 'OmegaDot', 'i0', 'iDot', 'aDot', 'deltaNDot',
  'Cuc', 'Cus', 'Crc', 'Crs', 'Cic', 'Cis',
  'x', 'y', 'z', 'vx', 'vy', 'vz', 'ax', 'ay', 'az',
] as const;
// biome-ignore format: one kind a line
const OTHER_NAMES = [
  'af0', 'af1', 'af2', 'fitHours', 'k', 'sources',
  'accuracyM', 'uraIndex', 'flags', 'integrity', 'status', 'healthFlags',
] as const;

export type FieldName = (typeof ORBIT_NAMES)[number] | (typeof OTHER_NAMES)[number] | DelayName;

/** `-` is a field that is not used, or the epoch. */
type FieldRow = readonly (FieldName | '-')[];

export interface RecordLayout {
  /** How many lines a record may have. */
  readonly rowCounts: readonly number[];
  /** Each name's index among the record's fields. */
  readonly at: Readonly<Record<FieldName, number>>;
  /** The indices of the fields that the orbit needs, in order. */
  readonly needed: readonly number[];
  readonly delays: readonly { readonly name: DelayName; readonly index: number }[];
}

function layoutOf(rows: readonly FieldRow[], rowCounts: readonly number[] = [rows.length]): RecordLayout {
  const at = {} as Record<FieldName, number>;
  for (const name of [...ORBIT_NAMES, ...OTHER_NAMES, ...DELAY_NAMES]) {
    const row = rows.findIndex((names) => names.includes(name));
    at[name] = row < 0 ? NO_FIELD : row * FIELDS_PER_ROW + rows[row].indexOf(name);
  }
  const has = (name: FieldName): boolean => at[name] !== NO_FIELD;
  const needed = ORBIT_NAMES.filter(has).map((name) => at[name]);
  const delays = DELAY_NAMES.filter(has).map((name) => ({ name, index: at[name] }));
  // Filled key by key, `at` is a hash table to V8. Its copy has a fixed shape.
  return {
    rowCounts,
    at: { ...at },
    needed: needed.sort((a, b) => a - b),
    delays,
  };
}

/** The five lines that all Kepler messages begin with. They differ in two fields. */
function keplerRows(aDot: 'aDot' | '-', toe: 'toe' | '-'): FieldRow[] {
  return [
    ['-', 'af0', 'af1', 'af2'],
    [aDot, 'Crs', 'deltaN', 'M0'],
    ['Cuc', 'e', 'Cus', 'sqrtA'],
    [toe, 'Cic', 'Omega0', 'Cis'],
    ['i0', 'Crc', 'omega', 'OmegaDot'],
  ];
}

const LEGACY_ROWS: FieldRow[] = keplerRows('-', 'toe');
// CNAV has one time for orbit and clock, and holds its time of prediction where toe would be.
const CNAV_ROWS: FieldRow[] = [
  ...keplerRows('aDot', '-'),
  ['iDot', 'deltaNDot'],
  ['uraIndex', 'health', 'tgd'],
  ['iscL1CA', 'iscL2C', 'iscL5I5', 'iscL5Q5'],
];
const BEIDOU_CNAV_ROWS: FieldRow[] = [...keplerRows('aDot', 'toe'), ['iDot', 'deltaNDot'], []];

const GPS_LNAV: RecordLayout = layoutOf([...LEGACY_ROWS, ['iDot'], ['accuracyM', 'health', 'tgd'], ['-', 'fitHours']]);
const LNAV: RecordLayout = layoutOf([...LEGACY_ROWS, ['iDot'], ['accuracyM', 'health', 'tgd'], []]);
const CNAV: RecordLayout = layoutOf([...CNAV_ROWS, ['-', '-', 'flags']]);
const CNAV_2: RecordLayout = layoutOf([...CNAV_ROWS, ['iscL1Cd', 'iscL1Cp'], []]);
const GALILEO: RecordLayout = layoutOf([
  ...LEGACY_ROWS,
  ['iDot', 'sources'],
  ['accuracyM', 'health', 'bgdE5a', 'bgdE5b'],
  [],
]);
const BEIDOU: RecordLayout = layoutOf([...LEGACY_ROWS, ['iDot'], ['accuracyM', 'health', 'tgd1', 'tgd2'], []]);
const GLONASS: RecordLayout = layoutOf(
  [
    ['-', 'af0', 'af1'],
    ['x', 'vx', 'ax', 'health'],
    ['y', 'vy', 'ay', 'k'],
    ['z', 'vz', 'az'],
    ['status', 'deltaTau', '-', 'healthFlags'],
  ],
  // RINEX 3.05 added the fifth line, and not every writer followed.
  [4, 5],
);

/** The messages that give an orbit. Each system's first stands for the unnamed records of RINEX 2 and 3. */
export const LAYOUTS: Readonly<Record<System, Readonly<Record<string, RecordLayout>>>> = {
  G: { LNAV: GPS_LNAV, CNAV, CNV2: CNAV_2 },
  R: { FDMA: GLONASS },
  E: { INAV: GALILEO, FNAV: GALILEO },
  C: {
    D1: BEIDOU,
    D2: BEIDOU,
    CNV1: layoutOf([...BEIDOU_CNAV_ROWS, ['iscB1Cd', '-', 'tgdB1Cp', 'tgdB2ap'], ['-', 'health', 'integrity'], []]),
    CNV2: layoutOf([...BEIDOU_CNAV_ROWS, ['-', 'iscB2ad', 'tgdB1Cp', 'tgdB2ap'], ['-', 'health', 'integrity'], []]),
    CNV3: layoutOf([...BEIDOU_CNAV_ROWS, ['-', 'health', 'integrity', 'tgdB2bI'], []]),
  },
  J: { LNAV, CNAV, CNV2: CNAV_2 },
  I: { LNAV },
};
