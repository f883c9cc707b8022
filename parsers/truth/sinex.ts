import { InputError, type Place } from '../errors.js';
import type { EcefM } from '../gnss/coordinates.js';
import { calendarSeconds, DAY_S } from '../gnss/time.js';
import type { TextFile } from '../tables/text-file.js';
import { checkedEcefM } from './track.js';
import type { Marker, MarkerFile } from './truth-file.js';

const AGAIN = 'Download the file again';
const EPOCH = '(\\d{2,4}:\\d{3}:\\d{5})';
/** Site, point and solution. The point, or both, may be blank. */
const SOLUTION = '(\\S+)(?: +(\\S{1,2}))??(?: +(\\S{1,4}))?';
const ESTIMATE = new RegExp(
  `^ *\\d+ +(STA|VEL)([XYZ]) +${SOLUTION} +${EPOCH} +(\\S+) +\\d +([+-]?\\d*\\.\\d+[ED][+-]\\d+)( +\\S+)? *$`,
  'i',
);
const DATA_SPAN = new RegExp(`^ +${SOLUTION} +\\w +${EPOCH} +${EPOCH}`);

/** `24:035:43200`. All zeros stand for none. */
function epochS(text: string): number | undefined {
  const [year, day, second] = text.split(':').map(Number);
  const seconds = calendarSeconds(year, 1, 1) + (day - 1) * DAY_S + second;
  return day === 0 || Number.isNaN(seconds) ? undefined : seconds;
}

interface Solution {
  readonly station: string;
  readonly line: number;
  readonly referenceS: number | undefined;
  /** By `STAX` to `VELZ`. */
  readonly values: Map<string, number>;
}

function vectorOf({ station, line, values }: Solution, kind: string, file: string): EcefM | undefined {
  const [x, y, z] = [...'XYZ'].map((axis) => values.get(kind + axis));
  if (x !== undefined && y !== undefined && z !== undefined) return [x, y, z];
  if (x === undefined && y === undefined && z === undefined) return undefined;
  throw new InputError(`${station} lacks one of ${kind}X, ${kind}Y and ${kind}Z`, AGAIN, { file, line });
}

function addEstimate(text: string, solutions: Map<string, Solution>, place: Required<Place>): void {
  const parts = ESTIMATE.exec(text);
  if (!parts) throw new InputError('the coordinate cannot be read', AGAIN, place);
  const [, kind, axis, station, point, number, epoch, unit, digits] = parts.map((part) => part?.toUpperCase());
  if (unit !== (kind === 'STA' ? 'M' : 'M/Y')) throw new InputError('the unit is not m or m/y', AGAIN, place);
  const key = `${station} ${point} ${number}`;
  const solution = solutions.get(key) ?? { station, line: place.line, referenceS: epochS(epoch), values: new Map() };
  const value = Number(digits.replace('D', 'E'));
  if ((solution.values.get(kind + axis) ?? value) !== value) {
    throw new InputError(`${station} has two values of ${kind}${axis} in one solution`, AGAIN, place);
  }
  solutions.set(key, solution);
  solution.values.set(kind + axis, value);
}

/** Reads the estimated positions and velocities of a SINEX 2 file. A priori values are passed over. */
export async function readSinex({ file, lines }: TextFile): Promise<MarkerFile> {
  const solutions = new Map<string, Solution>();
  const spans = new Map<string, Pick<Marker, 'fromS' | 'toS'>>();
  let block = '';
  for await (const batch of lines) {
    for (const { text, number } of batch) {
      if (/^[+-][A-Z]+\//.test(text)) block = text[0] === '+' ? text.slice(1).split(/\s/)[0] : '';
      else if (block === 'SOLUTION/ESTIMATE' && /^[^*]*(STA|VEL)[XYZ]/.test(text)) {
        addEstimate(text, solutions, { file, line: number });
      } else if (block === 'SOLUTION/EPOCHS') {
        const [, station, point, solution, from, to] = DATA_SPAN.exec(text.toUpperCase()) ?? [];
        if (station) spans.set(`${station} ${point} ${solution}`, { fromS: epochS(from), toS: epochS(to) });
      }
    }
  }
  if (block === 'SOLUTION/ESTIMATE') throw new InputError('the file stops inside SOLUTION/ESTIMATE', AGAIN, { file });
  const markers = [...solutions].flatMap(([key, solution]): Marker[] => {
    const { station, line, referenceS } = solution;
    const positionM = vectorOf(solution, 'STA', file);
    if (!positionM) return [];
    checkedEcefM(positionM, { file, line });
    return [
      { station, positionM, referenceS, velocityMPerYear: vectorOf(solution, 'VEL', file), ...spans.get(key), line },
    ];
  });
  if (markers.length > 0) return { kind: 'markers', file, format: 'SINEX', markers };
  throw new InputError('this SINEX file has no station positions in SOLUTION/ESTIMATE', 'Give a coordinate solution', {
    file,
  });
}
