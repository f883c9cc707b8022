// Which faults a subset must be protected against. That depends only on how many satellites of each system it has.

import type { SystemSupport } from './levels.js';
import { tailInverse } from './normal-tail.js';

/** The allotted chances of hazardously misleading information and of a false alarm, vertical and horizontal. */
const PHMI_V = 9.8e-8;
const PHMI_H = 2e-9;
const PFA_V = 3.9e-6;
const PFA_H = 9e-8;
/** Modes are taken until no more than this chance is left unmonitored. */
const P_THRES = 8e-8;
/** Modes at least this likely count in the effective monitor threshold. */
export const P_EMT = 1e-5;
/** A fault within a system joins the system's own mode if it is less likely than this share of it. */
const MERGED_SHARE = 0.01;
/** Chances that differ by less than this share are equal. */
const SAME_CHANCE = 1e-9;

/** Each mode costs a solution of its own, so this many take some milliseconds for one subset at one epoch. */
export const MAX_FAULT_MODES = 20_000;

/** The fault-free term alone puts the VPL at least this many sigmas out. */
export const fewestVerticalSigmas = (): number => tailInverse(PHMI_V / 2);

/** One system's share of a subset. */
export interface SystemShare extends Pick<SystemSupport, 'pSatellite' | 'pSystem'> {
  readonly count: number;
}

export interface FaultMode {
  readonly chance: number;
  /** The systems that it removes, by their place among the shares. */
  readonly systems: readonly number[];
  /** The other satellites that it removes, numbered through the shares in turn, ascending. */
  readonly satellites: readonly number[];
  /** With no other mode beside it, a level would lie this many sigmas beyond the mode's threshold and bias. */
  readonly verticalSigmas: number;
  readonly horizontalSigmas: number;
}

export interface FaultModes {
  /** The likeliest first. */
  readonly modes: readonly FaultMode[];
  /** Those that remove one system and nothing else, and are likely enough to push the levels out alone. */
  readonly systemModes: readonly FaultMode[];
  /** The risk left for the monitored modes and the fault-free one; the horizontal is that of each axis. */
  readonly verticalRisk: number;
  readonly horizontalRisk: number;
  /** A threshold is this many sigmas of the solution separation. */
  readonly verticalK: number;
  readonly horizontalK: number;
  /** As a mode's, for the fault-free solution. */
  readonly verticalSigmas: number;
  readonly horizontalSigmas: number;
}

/** Makes the error for chances that need more modes than the limit, in the words of whoever gave them. */
export type Refusal = (satelliteCount: number) => Error;

/** All the sets of events that differ only in which of each system's satellites are at fault. */
interface Pattern {
  /** Of one such set. */
  chance: number;
  readonly sets: number;
  /** By share: how many of its satellites are at fault, and whether the system is. */
  readonly satellites: readonly number[];
  readonly systems: readonly boolean[];
}

function binomial(n: number, k: number): number {
  let ways = 1;
  for (let i = 1; i <= k; i++) ways = (ways * (n - k + i)) / i;
  return ways;
}

const odds = (chance: number): number => chance / (1 - chance);
const satelliteCount = (shares: readonly SystemShare[]): number => shares.reduce((sum, { count }) => sum + count, 0);

/** The patterns of so many events that can happen, the likeliest first. */
function patternsOf(shares: readonly SystemShare[], events: number, noFault: number, refusal: Refusal): Pattern[] {
  const patterns: Pattern[] = [];
  const satellites = shares.map(() => 0);
  const systems = shares.map(() => false);
  const extend = (at: number, left: number, chance: number, sets: number): void => {
    if (chance === 0 || (left > 0 && at === shares.length)) return;
    if (left === 0) {
      const made = patterns.push({ chance, sets, satellites: [...satellites], systems: [...systems] });
      if (made > 10 * MAX_FAULT_MODES) throw refusal(satelliteCount(shares));
      return;
    }
    const { count, pSatellite, pSystem } = shares[at];
    for (const whole of [1, 0]) {
      for (let some = Math.min(count, left - whole); some >= 0; some--) {
        systems[at] = whole === 1;
        satellites[at] = some;
        const factor = odds(pSystem) ** whole * odds(pSatellite) ** some;
        extend(at + 1, left - whole - some, chance * factor, sets * binomial(count, some));
      }
    }
  };
  extend(0, events, noFault, 1);
  return patterns.sort((a, b) => b.chance - a.chance);
}

/** The one system that a pattern's faults lie in, or -1. */
function onlySystemOf({ satellites, systems }: Pattern): number {
  const isHit = (count: number, at: number): boolean => count > 0 || systems[at];
  const first = satellites.findIndex(isHit);
  return first === satellites.findLastIndex(isHit) ? first : -1;
}

/** Single events, then pairs and so on, until little enough is left. Equally likely ones are taken together. */
function likelyPatterns(
  shares: readonly SystemShare[],
  refusal: Refusal,
): { patterns: Pattern[]; unmonitored: number } {
  const logNoFault = shares.reduce((sum, s) => sum + s.count * Math.log1p(-s.pSatellite) + Math.log1p(-s.pSystem), 0);
  const noFault = Math.exp(logNoFault);
  const patterns: Pattern[] = [];
  const ownModes: (Pattern | undefined)[] = [];
  let unmonitored = -Math.expm1(logNoFault);
  let modeCount = 0;
  for (let events = 1; unmonitored > P_THRES && events <= satelliteCount(shares) + shares.length; events++) {
    let lastChance = Number.POSITIVE_INFINITY;
    for (const pattern of patternsOf(shares, events, noFault, refusal)) {
      const { chance, sets } = pattern;
      if (unmonitored <= P_THRES && chance < lastChance * (1 - SAME_CHANCE)) break;
      lastChance = chance;
      unmonitored -= sets * chance;
      const system = onlySystemOf(pattern);
      if (events === 1 && pattern.systems[system]) ownModes[system] = pattern;
      const own = ownModes[system];
      if (own && chance < MERGED_SHARE * noFault * odds(shares[system].pSystem)) {
        own.chance += sets * chance;
        continue;
      }
      patterns.push(pattern);
      modeCount += sets;
      if (modeCount > MAX_FAULT_MODES) throw refusal(satelliteCount(shares));
    }
  }
  return { patterns, unmonitored };
}

/** Each system that is left spends one satellite on its clock, and the position needs three more. */
function leavesFix(shares: readonly SystemShare[], pattern?: Pattern): boolean {
  const spare = shares.map(({ count }, at) => (pattern?.systems[at] ? 0 : count - (pattern?.satellites[at] ?? 0) - 1));
  return spare.reduce((sum, count) => sum + Math.max(0, count), 0) >= 3;
}

/** Every way to take `size` of the numbers from `first` up to `end`, which is left out. */
function combinations(first: number, end: number, size: number): number[][] {
  if (size === 0) return [[]];
  const heads = Array.from({ length: end - size - first + 1 }, (_, k) => first + k);
  return heads.flatMap((head) => combinations(head + 1, end, size - 1).map((rest) => [head, ...rest]));
}

/** For each of a pattern's sets of events, the satellites that go besides those of its systems. */
function removals(shares: readonly SystemShare[], { satellites, systems }: Pattern): number[][] {
  let lists: number[][] = [[]];
  let first = 0;
  for (const [at, { count }] of shares.entries()) {
    const ways = combinations(first, first + count, satellites[at]);
    lists = lists.flatMap((list) => ways.map((way) => (systems[at] ? list : [...list, ...way])));
    first += count;
  }
  return lists;
}

/**
 * The modes that a subset with these shares monitors.
 *
 * @returns null if no such subset has a protection level.
 */
export function faultModes(shares: readonly SystemShare[], refusal: Refusal): FaultModes | null {
  if (!leavesFix(shares)) return null;
  const likely = likelyPatterns(shares, refusal);
  const monitored = likely.patterns.filter((pattern) => leavesFix(shares, pattern));
  const dropped = likely.patterns.filter((pattern) => !leavesFix(shares, pattern));
  const unmonitored = dropped.reduce((sum, { sets, chance }) => sum + sets * chance, likely.unmonitored);
  const share = 1 - unmonitored / (PHMI_V + PHMI_H);
  if (!(share > 0)) return null;
  const verticalRisk = share * PHMI_V;
  const horizontalRisk = (share * PHMI_H) / 2;
  const modes = monitored
    .sort((a, b) => b.chance - a.chance)
    .flatMap((pattern) => {
      const { chance } = pattern;
      const systems = pattern.systems.flatMap((isOut, at) => (isOut ? [at] : []));
      const verticalSigmas = tailInverse(verticalRisk / chance);
      const horizontalSigmas = tailInverse(horizontalRisk / chance);
      const toMode = (satellites: number[]): FaultMode => ({
        chance,
        systems,
        satellites,
        verticalSigmas,
        horizontalSigmas,
      });
      return removals(shares, pattern).map(toMode);
    });
  return {
    modes,
    systemModes: modes.filter(
      (mode) => mode.systems.length === 1 && mode.satellites.length === 0 && mode.verticalSigmas > 0,
    ),
    verticalRisk,
    horizontalRisk,
    verticalK: tailInverse(PFA_V / (2 * modes.length)),
    horizontalK: tailInverse(PFA_H / (4 * modes.length)),
    verticalSigmas: tailInverse(verticalRisk / 2),
    horizontalSigmas: tailInverse(horizontalRisk / 2),
  };
}
