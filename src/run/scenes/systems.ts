import { InputError } from '../../../parsers/errors.js';
import { SYSTEM_NAMES, SYSTEMS, type System } from '../../../parsers/gnss/satellites.js';
import { describeSpan } from '../../../parsers/gnss/time.js';
import type { Warnings } from '../../../parsers/warnings.js';
import type { OrbitCatalogue } from '../../orbits/catalogue.js';

const USUAL_FILE: Readonly<Record<System, string>> = {
  G: '.YYn or _GN.rnx',
  R: '.YYg or _RN.rnx',
  E: '.YYl or _EN.rnx',
  C: '.YYf or _CN.rnx',
  J: '.YYq or _JN.rnx',
  I: '.YYi or _IN.rnx',
};

export interface Demand {
  /** From `--systems`. */
  readonly asked: readonly string[] | undefined;
  /** What the receiver tracked; undefined for a plan. */
  readonly tracked: readonly System[] | undefined;
  readonly firstS: number;
  readonly lastS: number;
  /** The observation file, for a warning's place. */
  readonly file: string;
}

function names(systems: readonly System[]): string {
  return systems.map((system) => SYSTEM_NAMES[system]).join(', ');
}

/** The systems to analyse: those asked for, else all that are tracked and have orbits. */
export function chooseSystems(demand: Demand, catalogue: OrbitCatalogue, warnings: Warnings): System[] {
  const { tracked, firstS, lastS, file } = demand;
  const asked = demand.asked && SYSTEMS.filter((system) => demand.asked?.includes(system));
  const span = `the ${tracked ? 'observations span' : 'plan spans'} ${describeSpan(firstS, lastS)}`;
  const served = SYSTEMS.filter((system) => catalogue.serves(system, firstS, lastS));
  if (served.length === 0) {
    const week = warnings.notes().find(({ code }) => code === 'almanac-week');
    throw new InputError(
      `No orbit is within ${catalogue.describeMaxAge()}: ${span}, and the navigation records ${catalogue.describeSpan()}${week ? `. ${week.message.replace(/\.$/, '')}` : ''}`,
      tracked ? 'Give the navigation file of the same day' : 'Give orbits of a nearer day, or raise --max-age',
    );
  }

  const lapsed = SYSTEMS.filter((system) => !served.includes(system) && catalogue.describeSpan(system));
  if (!asked && !tracked && lapsed.length > 0) {
    const message = `${names(lapsed)} is left out: its records are more than ${catalogue.describeMaxAge()} from the plan.`;
    warnings.note('orbits-too-old', `${message} Add newer ones, or raise --max-age.`);
  }

  const wanted = (asked ?? tracked ?? served).filter((system) => tracked?.includes(system) ?? true);
  if (wanted.length === 0) {
    const cause = `the receiver tracked ${asked ? `no satellite of ${names(asked)}` : 'no satellite'} in this span`;
    const remedy = tracked?.length ? `Choose --systems from ${tracked.join(',')}` : 'Check the file';
    throw new InputError(cause, remedy, { file });
  }
  const untracked = (asked ?? []).filter((system) => !wanted.includes(system));
  warnings.add(
    'system-not-tracked',
    `The receiver tracked no satellite of ${names(untracked)}.`,
    file,
    untracked.length,
  );

  const missing = wanted.filter((system) => !served.includes(system));
  if (missing.length === 0) return wanted;
  const isRejected = (system: System): boolean => warnings.concerns(['damaged-record', 'impossible-orbit'], system);
  const reasons = missing.map((system) => {
    const recordSpan = catalogue.describeSpan(system);
    const absence = isRejected(system)
      ? 'all its records are damaged or impossible'
      : `usually in ${USUAL_FILE[system]}`;
    const detail = recordSpan ? `its records span ${recordSpan}, and ${span}` : absence;
    return `${SYSTEM_NAMES[system]} (${detail})`;
  });
  const cause = `There are no orbits for ${reasons.join(', ')}`;
  const remedy = missing.every(isRejected)
    ? 'Add a navigation file from another source'
    : 'Add the navigation file, or a mixed _MN.rnx';
  if (asked || missing.length === wanted.length) throw new InputError(cause, `${remedy}, or change --systems`);
  warnings.add(
    'missing-navigation',
    `${cause}, so those tracked satellites are left out. ${remedy}.`,
    file,
    missing.length,
  );
  return wanted.filter((system) => served.includes(system));
}
