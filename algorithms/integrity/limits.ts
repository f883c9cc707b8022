import { LPV_200, type ProtectionLevels } from './levels.js';

/** `'lpv-200'`, or the limits of VPL, HPL, EMT and vertical accuracy in metres, by name or in that order. */
export type GivenLimits = 'lpv-200' | readonly number[] | ProtectionLevels;

const NAMES = ['vplM', 'hplM', 'emtM', 'accuracyM'] as const;
const [LEAST_M, MOST_M] = [0.001, 1_000_000];

export const LIMITS_WANTED: string = `lpv-200, or four limits from ${LEAST_M} to ${MOST_M} m: VPL, HPL, EMT and vertical accuracy`;

/** Undefined for a value that gives no limits. */
export function limitsOf(value: unknown): ProtectionLevels | undefined {
  if (typeof value === 'string') return /^lpv[-_ ]?200$/i.test(value) ? LPV_200 : undefined;
  if (typeof value !== 'object' || value === null || Object.keys(value).length !== NAMES.length) return undefined;
  const limits: unknown[] = Array.isArray(value) ? value : NAMES.map((name) => (value as ProtectionLevels)[name]);
  if (!limits.every((limit) => typeof limit === 'number' && limit >= LEAST_M && limit <= MOST_M)) return undefined;
  const [vplM, hplM, emtM, accuracyM] = limits as number[];
  return { vplM, hplM, emtM, accuracyM };
}
