import { parseDegrees } from './numbers.js';
import { plainSpelling, TypedValueError } from './value.js';

/** Hides the sky under `elevationDeg`, clockwise from `fromDeg` to `toDeg`, ends included. 0 to 360 is all around. */
export interface Block {
  readonly fromDeg: number;
  readonly toDeg: number;
  readonly elevationDeg: number;
}

const ANGLE = '(-?[\\d.,]*\\d ?°?)';
const BLOCK = new RegExp(`^${ANGLE} ?(?:-|\\.\\.|to) ?${ANGLE} ?: ?${ANGLE}$`, 'i');

/** `150-210:40`, or across north `350-10:25` and `-10-10:25`. */
export function parseBlock(text: string): Block {
  const parts = BLOCK.exec(plainSpelling(text));
  if (!parts) {
    throw new TypedValueError('Give FROM-TO:ELEVATION in degrees, clockwise from north, such as 150-210:40.');
  }
  const [fromDeg, toDeg, elevationDeg] = parts.slice(1).map(parseDegrees);
  if (Math.min(fromDeg, toDeg) < -180 || Math.max(fromDeg, toDeg) > 360 || toDeg - fromDeg > 360) {
    throw new TypedValueError('Give azimuths from 0 to 360 degrees; 350-10 crosses north.');
  }
  if (Math.abs(elevationDeg) > 90) throw new TypedValueError('Give an elevation of at most 90 degrees.');
  if (toDeg - fromDeg === 360) return { fromDeg: 0, toDeg: 360, elevationDeg };
  if ((toDeg - fromDeg) % 360 === 0) {
    throw new TypedValueError('Equal azimuths may mean no sky or all of it. Give two that differ, or 0-360.');
  }
  const turned = (azimuthDeg: number): number => (azimuthDeg < 0 ? azimuthDeg + 360 : azimuthDeg);
  return { fromDeg: turned(fromDeg), toDeg: turned(toDeg), elevationDeg };
}
