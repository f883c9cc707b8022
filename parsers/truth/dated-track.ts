import { DAY_S, utcToGpsSeconds } from '../gnss/time.js';
import type { TrackFile, TrackPoint } from './truth-file.js';

/** The track in GPS seconds. An undated one is put on the day where its middle is nearest `middleGpsSeconds`. */
export function datedTrack({ track, isUndated }: TrackFile, middleGpsSeconds: number): readonly TrackPoint[] {
  if (!isUndated) return track;
  const middleS = (track[0].gpsSeconds + track[track.length - 1].gpsSeconds) / 2;
  const dayS = Math.round((middleGpsSeconds - middleS) / DAY_S) * DAY_S;
  return track.map(({ gpsSeconds, site }) => ({ gpsSeconds: utcToGpsSeconds(dayS + gpsSeconds), site }));
}
