import { DAY_S, placeInWeek, utcToGpsSeconds } from '../gnss/time.js';
import type { TrackFile, TrackPoint } from './truth-file.js';

/** The track in GPS seconds. One that lacks its day or week is put where it is nearest `middleGpsSeconds`. */
export function datedTrack(
  { track, isUndated, lacksWeek }: TrackFile,
  middleGpsSeconds: number,
): readonly TrackPoint[] {
  if (lacksWeek) {
    return track
      .map(({ gpsSeconds, site }) => ({ gpsSeconds: placeInWeek(gpsSeconds, middleGpsSeconds), site }))
      .sort((a, b) => a.gpsSeconds - b.gpsSeconds);
  }
  if (!isUndated) return track;
  const middleS = (track[0].gpsSeconds + track[track.length - 1].gpsSeconds) / 2;
  const dayS = Math.round((middleGpsSeconds - middleS) / DAY_S) * DAY_S;
  return track.map(({ gpsSeconds, site }) => ({ gpsSeconds: utcToGpsSeconds(dayS + gpsSeconds), site }));
}
