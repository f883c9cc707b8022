import { InputError } from '../errors.js';
import type { EcefM } from '../gnss/coordinates.js';
import { DAY_S } from '../gnss/time.js';
import { quoted } from '../tables/text-file.js';
import type { Marker, MarkerFile } from './truth-file.js';

const YEAR_S: number = 365.25 * DAY_S;
/** Solutions nearer each other than this give the same errors of a code fix. */
const SAME_MARKER_M = 0.05;
const LONG_NAME = /^[A-Z\d]{4}\d\d[A-Z]{3}$/;

/** `ESBC` is `ESBC00DNK`, but `ESBC01DNK` is another monument. */
function isShortForm(a: string, b: string): boolean {
  return (LONG_NAME.test(a) && a.slice(0, 4) === b) || (LONG_NAME.test(b) && b.slice(0, 4) === a);
}

/** How far a time lies outside the span of a solution's data; without a span, from the solution's epoch. */
function outsideS({ fromS, toS, referenceS }: Marker, gpsSeconds: number): number {
  if (fromS === undefined && toS === undefined) return Math.abs(gpsSeconds - (referenceS ?? gpsSeconds));
  return Math.max(0, (fromS ?? gpsSeconds) - gpsSeconds, gpsSeconds - (toS ?? gpsSeconds));
}

function positionAtM({ positionM, velocityMPerYear = [0, 0, 0], referenceS }: Marker, gpsSeconds: number): EcefM {
  const years = (gpsSeconds - (referenceS ?? gpsSeconds)) / YEAR_S;
  const [x, y, z] = positionM.map((metres, axis) => metres + years * velocityMPerYear[axis]);
  return [x, y, z];
}

/**
 * The marker that goes by one of `names`, the earlier first, and where it is at a time.
 * Of a station's several solutions, the one whose data are nearest in time serves, and of those without a span the
 * last. `doubt` then says how far off the others are, where the file does not settle which holds.
 */
export function findMarker(
  { file, format, markers }: MarkerFile,
  names: readonly string[],
  gpsSeconds: number,
): { marker: Marker; positionM: EcefM; doubt?: { count: number; apartM: number } } | undefined {
  const wanted = names.map((name) => name.trim().toUpperCase());
  const named = wanted
    .flatMap((name) => [
      markers.filter(({ station }) => station === name),
      markers.filter(({ station }) => isShortForm(station, name)),
    ])
    .find((matches) => matches.length > 0);
  if (!named) return undefined;
  const hasSpan = ({ fromS, toS }: Marker): boolean => fromS !== undefined || toS !== undefined;
  const marker = named.reduce((best, next) => {
    const gainS = outsideS(best, gpsSeconds) - outsideS(next, gpsSeconds);
    return gainS > 0 || (gainS === 0 && format === 'SINEX' && !hasSpan(best)) ? next : best;
  });
  const rival = named.find(({ positionM }) =>
    positionM.some((metres, axis) => Math.abs(metres - marker.positionM[axis]) > 0.001),
  );
  if (rival && format === 'CSV') {
    const cause = `${quoted(rival.station)} has another position on line ${marker.line}`;
    throw new InputError(cause, 'Keep one of them', { file, line: rival.line });
  }
  const positionM = positionAtM(marker, gpsSeconds);
  const open = named.filter((other) => !hasSpan(other) || outsideS(other, gpsSeconds) === outsideS(marker, gpsSeconds));
  const apartM = open.reduce((most, other) => {
    const otherM = positionAtM(other, gpsSeconds);
    return Math.max(most, Math.hypot(...positionM.map((metres, axis) => metres - otherM[axis])));
  }, 0);
  return { marker, positionM, doubt: apartM > SAME_MARKER_M ? { count: named.length, apartM } : undefined };
}
