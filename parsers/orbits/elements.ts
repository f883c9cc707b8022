// Mean elements for SGP4, as TLE and OMM files give them.

import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';

export interface ElementSet {
  /** Such as `STARLINK-1008`; empty if there is none. */
  readonly title: string;
  readonly catalogueNumber: number;
  /** UTC seconds since 1980-01-06. */
  readonly epochUtcS: number;
  readonly meanMotionRevPerDay: number;
  readonly eccentricity: number;
  readonly inclinationDeg: number;
  readonly nodeDeg: number;
  readonly perigeeDeg: number;
  readonly meanAnomalyDeg: number;
  /** SGP4's drag term, B*. */
  readonly dragPerEarthRadius: number;
  /** `file:line`, or the file and the place in its list. */
  readonly origin: string;
}

/** A set that cannot be used. */
export interface RejectedSet {
  readonly title: string;
  /** NaN if that cannot be read either. */
  readonly catalogueNumber: number;
  readonly origin: string;
  readonly fault: 'bad-checksum' | 'damaged-record' | 'impossible-orbit';
  /** As it reads after "it". */
  readonly cause: string;
}

/** The system of satellites whose sets have no title. */
const UNTITLED_SYSTEM = 'SAT';
const LONGEST_WORD = 24;

/**
 * A title's first word, less the number that may close it: `STARLINK` for `STARLINK-1008`, `GSAT` for `GSAT0234`. A
 * single letter would pass for a RINEX system, so it takes the next word too.
 */
export function systemOfTitle(title: string): string {
  const [first = '', second = ''] = title.toUpperCase().match(/[A-Z\d]+/g) ?? [];
  const stem = (word: string): string => word.slice(0, LONGEST_WORD).replace(/\d+$/, '');
  const system = stem(first).length === 1 ? stem(first + second) : stem(first);
  return system.length > 1 ? system : UNTITLED_SYSTEM;
}

/** `STARLINK#44714`. */
export function nameOfSet({ title, catalogueNumber }: Pick<ElementSet, 'title' | 'catalogueNumber'>): string {
  return `${systemOfTitle(title)}#${catalogueNumber}`;
}

/** An orbit that grazes the ground makes 17.04 turns a day, and the Moon 0.037. */
const MEAN_MOTION_REV_PER_DAY = [0.02, 17.1] as const;

function impossibility({ meanMotionRevPerDay, eccentricity, inclinationDeg }: ElementSet): string | undefined {
  const [slowest, fastest] = MEAN_MOTION_REV_PER_DAY;
  if (meanMotionRevPerDay < slowest || meanMotionRevPerDay > fastest) {
    return `has ${meanMotionRevPerDay} turns a day, which no satellite of the Earth makes`;
  }
  if (eccentricity < 0 || eccentricity >= 1) return `has an eccentricity of ${eccentricity}`;
  return inclinationDeg < 0 || inclinationDeg > 180 ? `has an inclination of ${inclinationDeg}°` : undefined;
}

/** What a file of elements holds. Its faults are reported by the run, which knows the systems that are wanted. */
export class ElementsFile {
  readonly file: string;
  readonly sets: ElementSet[] = [];
  readonly rejected: RejectedSet[] = [];

  constructor(file: string) {
    this.file = file;
  }

  add(set: ElementSet): void {
    const cause = impossibility(set);
    if (cause) this.reject(set, 'impossible-orbit', cause);
    else this.sets.push(set);
    this.requireFew();
  }

  reject(
    { title, catalogueNumber, origin }: Omit<RejectedSet, 'fault' | 'cause'>,
    fault: RejectedSet['fault'],
    cause: string,
  ): void {
    this.rejected.push({ title, catalogueNumber, origin, fault, cause });
    this.requireFew();
  }

  private requireFew(): void {
    if (this.sets.length + this.rejected.length <= LIMITS.elementSets) return;
    const cause = `the file has more than the limit of ${LIMITS.elementSets} sets of elements`;
    throw new InputError(cause, 'Give fewer satellites, or fewer days of them', { file: this.file });
  }
}
