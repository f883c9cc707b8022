/** Where in the input something was met. */
export interface Place {
  readonly file: string;
  readonly line?: number;
}

export function describePlace(place: Place): string {
  return place.line === undefined ? place.file : `${place.file}:${place.line}`;
}

/** The input cannot be used. The message gives the place, the cause and what to do. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
  readonly file: string | undefined;
  readonly line: number | undefined;

  constructor(cause: string, remedy: string, place?: Place) {
    super(`${place ? `${describePlace(place)}: ` : ''}${cause}. ${remedy}.`);
    this.file = place?.file;
    this.line = place?.line;
  }
}

/** A known product of another kind, such as SP3; an archive that is not opened; or anything else. */
export type ForeignKind = 'product' | 'archive' | 'other';

/** The file is whole, but is something other than RINEX observations or orbits. */
export class ForeignFileError extends InputError {
  readonly kind: ForeignKind;

  constructor(cause: string, remedy: string, place: Place, kind: ForeignKind) {
    super(cause, remedy, place);
    this.kind = kind;
  }
}

export const WARNING_CODES = [
  'truncated',
  'trailing-bytes',
  'skipped-member',
  'header',
  'damaged-epoch',
  'skipped-lines',
  'satellite-count',
  'skipped-satellite',
  'unreadable-value',
  'cn0-out-of-range',
  'cn0-coarse',
  'damaged-record',
  'impossible-orbit',
  'conflicting-orbit',
  'empty-file',
  'duplicate-epoch',
  'conflicting-epoch',
  'out-of-order',
  'stray-epoch',
  'outside-day',
  'missing-navigation',
  'system-not-tracked',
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

/** Gathers warnings by kind, keeping a count and the first of each. */
export class Warnings {
  private readonly byCode: Map<WarningCode, { count: number; first: string; message: string }> = new Map();

  add(code: WarningCode, message: string, first: Place | string, count: number = 1): void {
    if (count === 0) return;
    const known = this.byCode.get(code);
    if (known) known.count += count;
    else this.byCode.set(code, { count, first: typeof first === 'string' ? first : describePlace(first), message });
  }

  list(): Warning[] {
    return WARNING_CODES.flatMap((code) => {
      const entry = this.byCode.get(code);
      return entry ? [{ code, ...entry }] : [];
    });
  }
}
