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
  /** What is wrong, and what to do about it: the message's two sentences. */
  readonly reason: string;
  readonly remedy: string;

  constructor(cause: string, remedy: string, place?: Place) {
    super(`${place ? `${describePlace(place)}: ` : ''}${cause}. ${remedy}.`);
    this.file = place?.file;
    this.line = place?.line;
    this.reason = cause;
    this.remedy = remedy;
  }
}

/** A known product of another kind, such as IONEX; an archive that is not opened; an empty file; or anything else. */
export type ForeignKind = 'product' | 'archive' | 'empty' | 'other';

/** The file is whole, but is something other than RINEX observations or orbits. */
export class ForeignFileError extends InputError {
  readonly kind: ForeignKind;

  constructor(cause: string, remedy: string, place: Place, kind: ForeignKind) {
    super(cause, remedy, place);
    this.kind = kind;
  }
}
