// The solution file of RTKLIB 2.4 (its manual, appendix B.1).
import { InputError, type Place } from '../errors.js';
import { RAD_PER_DEG, type Site, toEcefM, toSite } from '../gnss/coordinates.js';
import { calendarSeconds, utcToGpsSeconds, WEEK_S } from '../gnss/time.js';
import type { TextFile, TextLine } from '../tables/text-file.js';
import { PLAIN_NUMBER } from '../typed/numbers.js';
import { rtklibGrade } from './quality.js';
import { checkedEcefM, HEIGHT_M, sexagesimalDeg, TrackBuilder } from './track.js';
import type { TrackFile } from './truth-file.js';

const HEADING = /^% *(GPST|UTC|JST)\b.*?(latitude\(d'"\)|latitude\(deg\)|x-ecef\(m\)|e-baseline\(m\))/m;
const DATED_ROW = /^ *(\d{4})\/(\d\d)\/(\d\d) +(\d\d):(\d\d):(\d\d(?:\.\d+)?)(?=[\s,;])/;
const WEEK_ROW = /^ *(\d{1,4})[\s,;]+(\d{1,6}(?:\.\d+)?)(?=[\s,;])/;
const JAPAN_OFFSET_S: number = 9 * 3600;
const AGAIN = 'Write the solution again';
const HIGHEST_QUALITY = 7;

type Form = 'degrees' | 'sexagesimal' | 'ecef' | 'baseline';

const FORM_OF_HEADING: Readonly<Record<string, Form>> = {
  'latitude(deg)': 'degrees',
  'latitude(d\'")': 'sexagesimal',
  'x-ecef(m)': 'ecef',
  'e-baseline(m)': 'baseline',
};

/** Without its header, a solution shows by its rows: a time, three coordinates, a quality and a count of satellites. */
export function looksLikeSolution(head: string): boolean {
  const first = head.split('\n').find((text) => !/^\s*(%|$)/.test(text)) ?? '';
  const isRow = DATED_ROW.test(first) || WEEK_ROW.test(first);
  return HEADING.test(head) || (isRow && /\d\.\d+[\s,]+[1-7][\s,]+\d+([\s,]|$)/.test(first));
}

function fieldsOf(text: string): string[] {
  return text.split(/[\s,;]+/).filter((field) => field !== '');
}

function formOf(fields: readonly string[]): Form {
  if (fields.slice(0, 2).every((field) => /^-?\d+$/.test(field))) return 'sexagesimal';
  return Math.hypot(...fields.slice(0, 3).map(Number)) > HEIGHT_M[1] ? 'ecef' : 'degrees';
}

function fromBaseline(base: Site, [east, north, up]: readonly number[]): Site {
  const [latitude, longitude] = [base.latitudeDeg * RAD_PER_DEG, base.longitudeDeg * RAD_PER_DEG];
  const outward = up * Math.cos(latitude) - north * Math.sin(latitude);
  const [x, y, z] = toEcefM(base);
  return toSite([
    x + outward * Math.cos(longitude) - east * Math.sin(longitude),
    y + outward * Math.sin(longitude) + east * Math.cos(longitude),
    z + up * Math.sin(latitude) + north * Math.cos(latitude),
  ]);
}

function siteOf(fields: readonly string[], form: Form, base: Site | undefined, place: Place): Site {
  const [first, second, third] = fields.map(Number);
  if (form === 'ecef') return toSite(checkedEcefM([first, second, third], place));
  if (form === 'baseline') {
    if (base) return fromBaseline(base, [first, second, third]);
    throw new InputError('the baseline has no "ref pos" in the header', `${AGAIN} as lat/lon/height`, place);
  }
  const site: Site =
    form === 'degrees'
      ? { latitudeDeg: first, longitudeDeg: second, heightM: third }
      : {
          latitudeDeg: sexagesimalDeg(fields),
          longitudeDeg: sexagesimalDeg(fields.slice(3)),
          heightM: Number(fields[6]),
        };
  const isOnEarth = Math.abs(site.latitudeDeg) <= 90 && Math.abs(site.longitudeDeg) <= 360;
  if (isOnEarth && site.heightM >= HEIGHT_M[0] && site.heightM <= HEIGHT_M[1]) return site;
  throw new InputError('this is no latitude, longitude and height', AGAIN, place);
}

class SolutionReader {
  readonly track: TrackBuilder;
  hasHeading: boolean = false;
  private readonly file: string;
  private scale: string = 'GPST';
  private form: Form | undefined;
  private base: Site | undefined;
  private width: number | undefined;

  constructor(file: string) {
    this.file = file;
    this.track = new TrackBuilder(file);
  }

  line({ text, number, isEnded }: TextLine): void {
    const place = { file: this.file, line: number };
    if (text.trimStart().startsWith('%')) this.comment(text.trim(), place);
    else if (text.trim() !== '') {
      try {
        this.row(text, isEnded, place);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.track.skipDamaged(error);
      }
    }
  }

  private comment(text: string, place: Place): void {
    const [, scale, heading] = HEADING.exec(text) ?? [];
    if (scale) {
      this.scale = scale;
      this.form = FORM_OF_HEADING[heading];
      this.hasHeading = true;
      this.width = undefined;
    }
    const base = fieldsOf(/^% *ref pos *:(.*)/.exec(text)?.[1] ?? '');
    if (base.length >= 3) this.base = siteOf(base, formOf(base), undefined, place);
    if (/height=\w+\/geodetic/.test(text)) {
      throw new InputError('its heights are above the geoid', `${AGAIN} with ellipsoidal heights`, place);
    }
    if (/height=Tokyo/.test(text)) throw new InputError('it is on the Tokyo datum', `${AGAIN} on WGS84`, place);
  }

  private row(text: string, isEnded: boolean, place: Required<Place>): void {
    const dated = DATED_ROW.exec(text);
    const time = dated ?? WEEK_ROW.exec(text);
    const [first, second, third, ...clock] = time?.slice(1).map(Number) ?? [];
    const seconds = dated ? calendarSeconds(first, second, third, ...clock) : first * WEEK_S + second;
    const fields = fieldsOf(text.slice(time?.[0].length));
    const form = this.form ?? formOf(fields);
    const qualityAt = form === 'sexagesimal' ? 7 : 3;
    const isSound = fields.length >= qualityAt && fields.slice(0, qualityAt).every((field) => PLAIN_NUMBER.test(field));
    const quality = Number(fields[qualityAt] ?? HIGHEST_QUALITY);
    const isWhole = fields.length === (this.width ?? fields.length) || (!isEnded && fields.length > qualityAt);
    if (Number.isNaN(seconds) || !isSound || !isWhole || !(Number.isInteger(quality) && quality <= HIGHEST_QUALITY)) {
      throw new InputError('this is not a whole row of an RTKLIB solution', AGAIN, place);
    }
    this.width ??= fields.length;
    if (quality === 0) return;
    this.form = form;
    const gpsSeconds =
      this.scale === 'GPST' ? seconds : utcToGpsSeconds(seconds - (this.scale === 'JST' ? JAPAN_OFFSET_S : 0));
    this.track.add(gpsSeconds, siteOf(fields, form, this.base, place), place.line, rtklibGrade(quality));
  }
}

export async function readSolution({ file, lines }: TextFile): Promise<TrackFile> {
  const reader = new SolutionReader(file);
  for await (const batch of lines) for (const line of batch) reader.line(line);
  const remark = !reader.hasHeading && 'with no header, taken as GPS time and ellipsoidal heights';
  return reader.track.finish('RTKLIB', [remark], 'Keep one of them, or write times with more decimals');
}
