import { describePlace, InputError, type Place } from '../../errors.js';
import type { EcefM } from '../../gnss/coordinates.js';
import { SYSTEMS, satelliteFromText } from '../../gnss/satellites.js';
import { calendarSeconds, TIME_SCALES, type TimeScale, toGpsSeconds } from '../../gnss/time.js';
import { LIMITS } from '../../limits.js';
import type { Warnings } from '../../warnings.js';
import { type FileType, type HeaderLine, type Label, parseLeapSeconds } from '../header.js';
import { type Columns, chooseColumns } from './columns.js';
import type { Station } from './station.js';
import type { Frequencies } from './tracked.js';

export type { Station };

interface TypeList {
  readonly types: string[];
  readonly statedCount: number;
  readonly place: Place;
}

/** RINEX 2 has one list of types, and one set of scale factors, for all systems. */
const ALL = '*';
const OWN_TIME_SCALE: Readonly<Record<string, TimeScale>> = { R: 'GLO', E: 'GAL', C: 'BDT' };
const TIME_SCALE_ALIASES: Readonly<Record<string, TimeScale>> = { BDS: 'BDT', GST: 'GAL', GLN: 'GLO', GMT: 'UTC' };
/** Real scales, for which the default would be wrong. */
const OTHER_TIME_SCALES: readonly string[] = ['TAI', 'TDT', 'LCL', 'LOC'];
/** The word, unless a denial comes shortly before it in the same clause. */
const SIMULATED =
  /(?<!(\b(NOT?|NON|NEVER|NOTHING|NOR|THAN)|N'T)\b[^.,;:]{0,20})(?<![A-Z])SIMULAT(ED|ION|OR)(?![A-Z])(?! *[:=] *(NO|FALSE|OFF|0)\b)/i;
/** A satellite and its frequency number, which is -7 to 6 today, and was up to 13 until 2005. */
const GLONASS_CHANNEL = /(R[ \d]\d) *(-[1-7]|\+?(?:1[0-3]|0?\d))(?!\d)/g;
const DESCRIPTIONS: readonly (Label | undefined)[] = ['COMMENT', 'MARKER NAME', 'REC # / TYPE / VERS'];

function words(text: string): string[] {
  return text.toUpperCase().match(/\S+/g) ?? [];
}

/** Fields of 14 columns can touch, and some writers keep to no columns at all. NaN where there is no number. */
function threeNumbers(content: string): number[] {
  const byColumn = [0, 14, 28].map((at) => content.slice(at, at + 14));
  const fields = words(content).length === 3 ? words(content) : byColumn;
  return fields.map((field) => (field.trim() === '' ? Number.NaN : Number(field.replace(',', '.').replace(/D/i, 'E'))));
}

/** The header of an observation file. Events change it as the file goes on. */
export class ObservationHeader {
  readonly fileType: FileType;
  station: Station;
  /** By system index; undefined for a system without observation types. */
  columns: readonly (Columns | undefined)[] = [];
  readonly frequencies: Frequencies = { hasPair: false, glonassChannels: new Map() };

  private readonly warnings: Warnings;
  private readonly typeLists: Map<string, TypeList> = new Map();
  private readonly scaleFactors: Map<string, number> = new Map();
  private readonly listsToCheck: Set<TypeList> = new Set();
  private openList: TypeList | undefined = undefined;
  private openScale: { system: string; factor: number } | undefined = undefined;
  private newPositions: EcefM[] | undefined = undefined;
  private timeScale: TimeScale;
  private statedLeapS: number = 0;
  private statedEndS: number = Number.NaN;
  private isFirstBlock: boolean = true;

  constructor(fileType: FileType, file: string, warnings: Warnings) {
    this.fileType = fileType;
    this.warnings = warnings;
    this.timeScale = OWN_TIME_SCALE[fileType.system] ?? 'GPS';
    this.station = {
      file,
      marker: '',
      positionsEcefM: [],
      isFromEvent: false,
      antennaOffsetM: { east: 0, north: 0, up: 0 },
      isSimulated: false,
      intervalS: Number.NaN,
      systems: [],
      statedEndGpsSeconds: Number.NaN,
    };
  }

  /** The letter that a satellite without one has. */
  get blankLetter(): string {
    return this.fileType.system === 'M' ? 'G' : this.fileType.system;
  }

  get isOnlySbas(): boolean {
    const { version, system } = this.fileType;
    return version < 3 ? system === 'S' : this.typeLists.has('S') && this.typeLists.size === 1;
  }

  typeCount(letter: string): number {
    return this.listOf(letter)?.types.length ?? 0;
  }

  toGpsSeconds(seconds: number): number {
    return toGpsSeconds(seconds, this.timeScale, this.statedLeapS);
  }

  apply(line: HeaderLine): void {
    const { label, content } = line;
    if (label === '# / TYPES OF OBSERV') this.addTypes(line, content.slice(0, 6).trim() && ALL, content.slice(0, 6));
    else if (label === 'SYS / # / OBS TYPES') this.addTypes(line, content.charAt(0).trim(), content.slice(1, 6));
    else if (label === 'SYS / SCALE FACTOR') this.addScale(line, content.charAt(0), content.slice(1, 6), 10);
    else if (label === 'OBS SCALE FACTOR') this.addScale(line, ALL, content.slice(0, 6), 12);
    else if (label === 'APPROX POSITION XYZ') this.addPosition(line);
    else if (label === 'TIME OF FIRST OBS') this.setTimeScale(line);
    else if (label === 'LEAP SECONDS') this.statedLeapS = parseLeapSeconds(line);
    else if (label === 'TIME OF LAST OBS') this.setStatedEnd(content);
    else if (label === 'ANTENNA: DELTA H/E/N') this.setAntennaOffset(line);
    else if (label === 'GLONASS SLOT / FRQ #') this.addGlonassChannels(content);
    else if (this.isFirstBlock) this.describe(line);
  }

  /** Ends the header, or an event's lines, and puts them into effect. */
  close(place: Place): void {
    for (const { types, statedCount, place: listPlace } of this.listsToCheck) {
      if (statedCount === types.length) continue;
      const message = `The header's count of observation types disagrees with the ${types.length} that it lists; the list is used.`;
      this.warnings.add('header', message, listPlace);
    }
    this.listsToCheck.clear();
    if (![...this.typeLists.values()].some(({ types }) => types.length > 0)) {
      const label = this.fileType.version < 3 ? '# / TYPES OF OBSERV' : 'SYS / # / OBS TYPES';
      throw new InputError('the header lists no observation types', `Restore its ${label} lines`, place);
    }
    this.columns = SYSTEMS.map((system) => {
      const types = this.listOf(system)?.types;
      if (!types?.length) return undefined;
      return chooseColumns(system, types, this.fileType.version, (type) => this.scaleOf(system, type));
    });
    if (this.newPositions || this.isFirstBlock) {
      const statedEndGpsSeconds = this.toGpsSeconds(this.statedEndS);
      const isListed = (system: string): boolean =>
        this.fileType.version >= 3 || ['M', system].includes(this.fileType.system);
      const systems = SYSTEMS.filter((system) => this.listOf(system) && isListed(system));
      const [positionsEcefM, isFromEvent] = [this.newPositions ?? [], !this.isFirstBlock];
      this.station = { ...this.station, positionsEcefM, isFromEvent, systems, statedEndGpsSeconds };
    }
    this.frequencies.hasPair ||= this.station.systems.some((system) => this.columns[SYSTEMS.indexOf(system)]?.pair);
    this.newPositions = undefined;
    this.isFirstBlock = false;
  }

  private listOf(letter: string): TypeList | undefined {
    return this.typeLists.get(letter) ?? this.typeLists.get(ALL);
  }

  private scaleOf(system: string, type: string): number {
    const factors = this.scaleFactors;
    return factors.get(system + type) ?? factors.get(ALL + type) ?? factors.get(system) ?? factors.get(ALL) ?? 1;
  }

  /** A first list with a blank count or letter can only be for all systems, or for the file's one. */
  private addTypes({ content, place }: HeaderLine, stated: string, countText: string): void {
    const { version, system: only } = this.fileType;
    const implied = version < 3 ? ALL : only.replace('M', '');
    const system = stated || (this.openList ? '' : implied);
    if (system !== '') {
      this.openList = { types: [], statedCount: Number(countText), place };
      this.typeLists.set(system, this.openList);
      this.listsToCheck.add(this.openList);
    }
    if (!this.openList) {
      throw new InputError('a list of observation types lacks its first line', 'Restore the line', place);
    }
    this.openList.types.push(...words(content.slice(6, 60)));
    if (Math.max(this.openList.types.length, this.openList.statedCount) > LIMITS.observationTypes) {
      const cause = `the header has more than the limit of ${LIMITS.observationTypes} observation types for a system`;
      throw new InputError(cause, 'Check the header, or export fewer signals', place);
    }
  }

  private addScale({ content, place }: HeaderLine, system: string, factorText: string, typesColumn: number): void {
    const types = words(content.slice(typesColumn));
    if (factorText.trim() !== '' || /[A-Z]/.test(system)) {
      const factor = this.readFactor(factorText.trim(), place);
      this.openScale = { system, factor };
      if (types.length === 0) this.scaleFactors.set(system, factor);
    }
    if (this.openScale)
      for (const type of types) this.scaleFactors.set(this.openScale.system + type, this.openScale.factor);
  }

  private readFactor(text: string, place: Place): number {
    if (Number(text) > 0) return Number(text);
    if (/[1-9]/.test(text) && Number.isNaN(Number(text))) {
      throw new InputError(`the scale factor "${text}" is no number`, 'Correct it to 1, 10, 100 or 1000', place);
    }
    if (text !== '')
      this.warnings.add('header', `The scale factor "${text}" cannot be one; RINEX's default, 1, is used.`, place);
    return 1;
  }

  private addGlonassChannels(content: string): void {
    for (const [, name, channel] of content.matchAll(GLONASS_CHANNEL)) {
      const satellite = satelliteFromText(name);
      if (satellite >= 0) this.frequencies.glonassChannels.set(satellite, Number(channel));
    }
  }

  private addPosition({ content }: HeaderLine): void {
    const [x, y, z] = threeNumbers(content);
    this.newPositions ??= [];
    if (Number.isFinite(x + y + z)) this.newPositions.push([x, y, z]);
  }

  private setAntennaOffset({ content, place }: HeaderLine): void {
    const statedM = threeNumbers(content);
    const [up, east, north] = statedM.map((valueM) => (Number.isFinite(valueM) ? valueM : 0));
    if (statedM.filter(Number.isFinite).length < Math.min(3, words(content).length)) {
      const message = `A part of the antenna's offset at ${describePlace(place)} is no number, and is taken as 0. Errors measured from a marker include what it should be.`;
      this.warnings.note('antenna-offset', message);
    }
    const old = this.station.antennaOffsetM;
    if (up !== old.up || east !== old.east || north !== old.north) {
      this.station = { ...this.station, antennaOffsetM: { east, north, up } };
    }
  }

  /** What only the file's own header can say. */
  private describe({ label, content }: HeaderLine): void {
    if (label === 'MARKER NAME') this.station = { ...this.station, marker: content.trim() };
    else if (label === 'INTERVAL') {
      const intervalS = Number.parseFloat(content.replace(',', '.'));
      this.station = { ...this.station, intervalS: intervalS > 0 ? intervalS : Number.NaN };
    }
    if (DESCRIPTIONS.includes(label) && SIMULATED.test(content)) this.station = { ...this.station, isSimulated: true };
  }

  private setTimeScale({ content, place }: HeaderLine): void {
    const name = /[A-Z]{3,}/.exec(content.toUpperCase())?.[0].slice(0, 3);
    if (name === undefined) return;
    const scale = TIME_SCALE_ALIASES[name] ?? TIME_SCALES.find((known) => known === name);
    if (OTHER_TIME_SCALES.includes(name)) {
      const remedy = `Convert the file's times to one of ${TIME_SCALES.join(', ')}`;
      throw new InputError(`the time system "${name}" is not one of RINEX's`, remedy, place);
    }
    if (scale) this.timeScale = scale;
    else
      this.warnings.add(
        'header',
        `The time system "${name}" is unknown; the default, ${this.timeScale}, is used.`,
        place,
      );
  }

  private setStatedEnd(content: string): void {
    const [year, month, day, hour, minute, second] = words(content.replace(',', '.')).map(Number);
    this.statedEndS = calendarSeconds(year, month, day, hour, minute, second);
  }
}
