import { type NoteCode, WARNING_CODES, type WarningCode } from './diagnostics.js';
import { describePlace, type Place } from './errors.js';
import { listSatellites, SYSTEMS, type System, systemOf } from './gnss/satellites.js';

export { WARNING_CODES, type WarningCode };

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

/** One that this release raises. A stored note may have any code. */
export interface KnownNote extends Note {
  readonly code: NoteCode;
}

interface Occurrence {
  count: number;
  readonly first: string;
  readonly message: string;
}

const NO_SATELLITE = -1;

/** Gathers warnings by kind, keeping a count and the first of each, and notes. */
export class Warnings {
  /** For each code, an entry a satellite, in the order met. */
  private readonly byCode: Map<WarningCode, Map<number, Occurrence>> = new Map();
  private readonly notesByCode: Map<NoteCode, string> = new Map();
  private systems: readonly System[] = SYSTEMS;

  add(code: WarningCode, message: string, first: Place | string, count: number = 1): void {
    this.addFor(NO_SATELLITE, code, message, first, count);
  }

  /** A warning about one satellite. The list names all that a code concerns. */
  addFor(satellite: number, code: WarningCode, message: string, first: Place | string, count: number = 1): void {
    if (count === 0) return;
    let entries = this.byCode.get(code);
    if (!entries) {
      entries = new Map();
      this.byCode.set(code, entries);
    }
    const key = Math.max(satellite, NO_SATELLITE);
    const known = entries.get(key);
    if (known) known.count += count;
    else entries.set(key, { count, first: typeof first === 'string' ? first : describePlace(first), message });
  }

  /** Takes back a warning about a satellite, once later evidence has settled the matter. */
  withdraw(code: WarningCode, satellite: number): void {
    this.byCode.get(code)?.delete(satellite);
  }

  /** Whether a warning with one of the codes is about a satellite of the system. */
  concerns(codes: readonly WarningCode[], system: System): boolean {
    return codes
      .flatMap((code) => [...(this.byCode.get(code)?.keys() ?? [])])
      .some((satellite) => satellite !== NO_SATELLITE && systemOf(satellite) === system);
  }

  /** From now on, the list leaves out what concerns other systems' satellites. */
  limitTo(systems: readonly System[]): this {
    this.systems = systems;
    return this;
  }

  /** Of several notes with one code, the first stands. */
  note(code: NoteCode, message: string): void {
    if (!this.notesByCode.has(code)) this.notesByCode.set(code, message);
  }

  notes(): KnownNote[] {
    return Array.from(this.notesByCode, ([code, message]) => ({ code, message }));
  }

  /** Adds all that another has gathered, for every system. */
  absorb(other: Warnings): this {
    for (const [code, entries] of other.byCode) {
      for (const [satellite, { message, first, count }] of entries) this.addFor(satellite, code, message, first, count);
    }
    for (const [code, message] of other.notesByCode) this.note(code, message);
    return this;
  }

  copy(): Warnings {
    return new Warnings().absorb(this).limitTo(this.systems);
  }

  list(): Warning[] {
    return WARNING_CODES.flatMap((code) => {
      const entries = [...(this.byCode.get(code) ?? [])].filter(
        ([satellite]) => satellite === NO_SATELLITE || this.systems.includes(systemOf(satellite)),
      );
      if (entries.length === 0) return [];
      const { first, message } = entries[0][1];
      const count = entries.reduce((sum, [, entry]) => sum + entry.count, 0);
      const satellites = entries.map(([satellite]) => satellite).filter((satellite) => satellite !== NO_SATELLITE);
      const isNamed =
        satellites.length === 0 || (satellites.length === 1 && message.includes(listSatellites(satellites)));
      return [
        { code, count, first, message: isNamed ? message : `${message} This concerns ${listSatellites(satellites)}.` },
      ];
    });
  }
}
