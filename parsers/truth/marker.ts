import { InputError } from '../errors.js';
import type { EcefM } from '../gnss/coordinates.js';
import { DAY_S } from '../gnss/time.js';
import { quoted } from '../tables/text-file.js';
import type { Marker, MarkerFile } from './truth-file.js';

const YEAR_S: number = 365.25 * DAY_S;
const LONG_NAME = /^[A-Z\d]{4}\d\d[A-Z]{3}$/;

/** `ESBC` is `ESBC00DNK`, but `ESBC01DNK` is another monument. */
function isShortForm(a: string, b: string): boolean {
  return (LONG_NAME.test(a) && a.slice(0, 4) === b) || (LONG_NAME.test(b) && b.slice(0, 4) === a);
}

/** How far a time lies outside the span of a solution's data. */
function outsideS({ fromS, toS }: Marker, gpsSeconds: number): number {
  return Math.max(0, (fromS ?? gpsSeconds) - gpsSeconds, gpsSeconds - (toS ?? gpsSeconds));
}

function positionAtM({ positionM, velocityMPerYear = [0, 0, 0], referenceS }: Marker, gpsSeconds: number): EcefM {
  const years = (gpsSeconds - (referenceS ?? gpsSeconds)) / YEAR_S;
  const [x, y, z] = positionM.map((metres, axis) => metres + years * velocityMPerYear[axis]);
  return [x, y, z];
}

/**
 * The marker that goes by one of `names`, the earlier first, and where it is at a time.
 * Of a station's several solutions, the one whose data are nearest in time serves.
 */
export function findMarker(
  { file, format, markers }: MarkerFile,
  names: readonly string[],
  gpsSeconds: number,
): { marker: Marker; positionM: EcefM } | undefined {
  const wanted = names.map((name) => name.trim().toUpperCase());
  const named = wanted
    .flatMap((name) => [
      markers.filter(({ station }) => station === name),
      markers.filter(({ station }) => isShortForm(station, name)),
    ])
    .find((matches) => matches.length > 0);
  if (!named) return undefined;
  const marker = named.reduce((best, next) => (outsideS(next, gpsSeconds) < outsideS(best, gpsSeconds) ? next : best));
  const rival = named.find(({ positionM }) =>
    positionM.some((metres, axis) => Math.abs(metres - marker.positionM[axis]) > 0.001),
  );
  if (rival && format === 'CSV') {
    const cause = `${quoted(rival.station)} has another position on line ${marker.line}`;
    throw new InputError(cause, 'Keep one of them', { file, line: rival.line });
  }
  return { marker, positionM: positionAtM(marker, gpsSeconds) };
}
