import { SYSTEM_NAMES, type System } from '../../../parsers/gnss/satellites.js';
import type { KlobucharSet } from '../../../parsers/rinex/navigation/ionosphere.js';
import { Klobuchar, type Strength } from './klobuchar.js';

export interface IonosphereSummary {
  /** `typical` where the files hold no coefficients, and `none` in a vacuum. */
  readonly source: 'broadcast' | 'typical' | 'none';
  /** A phrase that names the model and its coefficients. */
  readonly description: string;
}

/** GPS's coefficients are fitted to the whole Earth, the others' to their regions. */
const PREFERENCE: readonly System[] = ['G', 'C', 'J', 'I'];

/** What GPS broadcast on 1 January 2004, between a solar maximum and a minimum. RTKLIB assumes the same. */
const TYPICAL: KlobucharSet = {
  system: 'G',
  alpha: [1.118e-8, -7.451e-9, -5.961e-8, 1.192e-7],
  beta: [1.167e5, -2.294e5, -1.311e5, 1.049e6],
  gpsSeconds: undefined,
};

/** The most that the message's eight-bit fields hold, with room for a file's rounding. */
const LARGEST_ALPHA: readonly number[] = [-23, -20, -17, -17].map((power) => 1.01 * 2 ** power);
const LARGEST_BETA: readonly number[] = [18, 21, 23, 23].map((power) => 1.01 * 2 ** power);

/** Receivers write zeros until they have heard the coefficients. */
function isBroadcast({ alpha, beta }: KlobucharSet): boolean {
  const fits = (values: readonly number[], largest: readonly number[]): boolean =>
    values.some((value) => value !== 0) && largest.every((limit, i) => Math.abs(values[i]) <= limit);
  return fits(alpha, LARGEST_ALPHA) && fits(beta, LARGEST_BETA);
}

function timeOf({ gpsSeconds, fileMiddleS }: KlobucharSet): number {
  return gpsSeconds ?? (fileMiddleS || 0);
}

function valuesOf({ alpha, beta }: KlobucharSet): string {
  return `${alpha} ${beta}`;
}

/** One set a time, in order: of several, the one given most often. The files' order never matters. */
function inOrder(sets: readonly KlobucharSet[]): KlobucharSet[] {
  const tallies = new Map<string, { set: KlobucharSet; key: string; count: number }>();
  for (const set of sets) {
    const key = `${timeOf(set)} ${valuesOf(set)}`;
    tallies.set(key, { set, key, count: (tallies.get(key)?.count ?? 0) + 1 });
  }
  return [...tallies.values()]
    .sort((a, b) => timeOf(a.set) - timeOf(b.set) || b.count - a.count || (a.key < b.key ? -1 : 1))
    .map(({ set }) => set)
    .filter((set, i, all) => i === 0 || timeOf(set) !== timeOf(all[i - 1]));
}

/** The typical set's two parts, each alone. */
export const TYPICAL_NIGHT: Klobuchar = new Klobuchar(TYPICAL, { night: 1, day: 0 });
export const TYPICAL_DAY: Klobuchar = new Klobuchar(TYPICAL, { night: 0, day: 1 });

/** The coefficients in force at each time. One system's serve all satellites, as their signals cross one ionosphere. */
export class Ionosphere {
  readonly summary: IonosphereSummary;
  private readonly spans: readonly { readonly fromS: number; readonly model: Klobuchar }[];
  private index: number = 0;

  constructor(given: readonly KlobucharSet[], strength?: Strength) {
    const usable = given.filter(isBroadcast);
    const system = PREFERENCE.find((candidate) => usable.some((set) => set.system === candidate));
    const sets = system ? inOrder(usable.filter((set) => set.system === system)) : [TYPICAL];
    // A record holds from its broadcast, and a header's set wherever it is the nearest.
    this.spans = sets.map((set, i) => ({
      fromS: i > 0 && set.gpsSeconds === undefined ? (timeOf(sets[i - 1]) + timeOf(set)) / 2 : timeOf(set),
      model: new Klobuchar(set, strength),
    }));
    const scaled = strength
      ? `, scaled to fit the ranges (night × ${strength.night.toFixed(2)}, day × ${strength.day.toFixed(2)})`
      : '';
    this.summary = system
      ? {
          source: 'broadcast',
          description: `Klobuchar's model with the coefficients that ${SYSTEM_NAMES[system]} broadcast`,
        }
      : {
          source: 'typical',
          description: `Klobuchar's model with typical coefficients, as the files give none${scaled}`,
        };
  }

  at(gpsSeconds: number): Klobuchar {
    const { spans } = this;
    while (this.index > 0 && gpsSeconds < spans[this.index].fromS) this.index--;
    while (this.index + 1 < spans.length && gpsSeconds >= spans[this.index + 1].fromS) this.index++;
    return spans[this.index].model;
  }
}
