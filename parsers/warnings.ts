import { describePlace, type Place } from './errors.js';

export const WARNING_CODES = [
  'truncated',
  'trailing-bytes',
  'skipped-member',
  'skipped-file',
  'header',
  'irregular-format',
  'damaged-epoch',
  'skipped-lines',
  'satellite-count',
  'skipped-satellite',
  'unreadable-value',
  'cn0-out-of-range',
  'cn0-coarse',
  'cn0-scale',
  'damaged-record',
  'impossible-orbit',
  'conflicting-orbit',
  'conflicting-health',
  'contradicted-orbit',
  'ranges-contradict-orbits',
  'empty-file',
  'duplicate-epoch',
  'conflicting-epoch',
  'out-of-order',
  'stray-epoch',
  'outside-day',
  'missing-navigation',
  'system-not-tracked',
  'exclude-unseen',
  'no-ephemeris',
  'stale-ephemeris',
  'position-missing',
  'position-wrong',
  'position-ambiguous',
  'position-unchecked',
  'position-changes',
  'receiver-moving',
  'site-mismatch',
  'implausible-sky',
  'cn0-missing',
  'too-few-satellites',
  'singular-geometry',
  'search-unproven',
  'truth-incomplete',
  'truth-mismatch',
  'truth-unused',
  'selections-missing',
] as const;

export type WarningCode = (typeof WARNING_CODES)[number];

export interface Warning {
  readonly code: WarningCode;
  readonly count: number;
  /** The first place: `file:line`, a file, or a GPS time. */
  readonly first: string;
  /** What happened at the first place. */
  readonly message: string;
}

/** Something that a reader should know, but that is no fault of the input. It never fails `--strict`. */
export interface Note {
  readonly code: string;
  readonly message: string;
}

/** Gathers warnings by kind, keeping a count and the first of each, and notes. */
export class Warnings {
  private readonly byCode: Map<WarningCode, { count: number; first: string; message: string }> = new Map();
  private readonly notesByCode: Map<string, string> = new Map();

  add(code: WarningCode, message: string, first: Place | string, count: number = 1): void {
    if (count === 0) return;
    const known = this.byCode.get(code);
    if (known) known.count += count;
    else this.byCode.set(code, { count, first: typeof first === 'string' ? first : describePlace(first), message });
  }

  /** Of several notes with one code, the first stands. */
  note(code: string, message: string): void {
    if (!this.notesByCode.has(code)) this.notesByCode.set(code, message);
  }

  notes(): Note[] {
    return Array.from(this.notesByCode, ([code, message]) => ({ code, message }));
  }

  /** Adds all that another has gathered. */
  absorb(other: Warnings): this {
    for (const [code, { message, first, count }] of other.byCode) this.add(code, message, first, count);
    for (const [code, message] of other.notesByCode) this.note(code, message);
    return this;
  }

  list(): Warning[] {
    return WARNING_CODES.flatMap((code) => {
      const entry = this.byCode.get(code);
      return entry ? [{ code, ...entry }] : [];
    });
  }
}
