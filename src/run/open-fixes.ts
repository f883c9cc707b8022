// The fix of any subset at any epoch, for callers who search or score subsets themselves.

import { ArgumentError } from '../../algorithms/argument-error.js';
import { InputError } from '../../parsers/errors.js';
import { formatGpsTime, parseGpsTime } from '../../parsers/gnss/time.js';
import type { Note, Warning } from '../../parsers/warnings.js';
import { type PositionResult, positionResult, type SatelliteResult, toEpochResult } from '../results/epoch-result.js';
import { Fix } from '../results/fix.js';
import type { Sky } from '../sky/sky.js';
import type { Job } from './job.js';
import { enforceStrict } from './strict.js';

/** Files that are read and calibrated. Epochs may be taken in any order. */
export interface Fixes {
  /** GPS times, such as `2020-06-25T00:00:30.000`. */
  readonly times: readonly string[];
  /** Those of reading and calibrating. */
  readonly warnings: readonly Warning[];
  readonly notes: readonly Note[];
  skyAt(time: string): readonly SatelliteResult[];
  /** Null if these usable satellites give no position. */
  fixAt(time: string, satellites: Iterable<string>): PositionResult | null;
}

export function fixesOf({ skies, positioning, warnings, settings, epochCount }: Job): Fixes {
  if (!positioning) {
    const why = warnings
      .notes()
      .find(({ code }) => code === 'no-positions')
      ?.message.replace(/\.$/, '');
    throw new InputError(
      `There are no fixes${why ? `. ${why}` : ''}`,
      'Give observations and broadcast orbits, without --no-position',
    );
  }
  enforceStrict(settings, warnings.list());
  const times = Array.from({ length: epochCount }, (_, index) => formatGpsTime(skies.timeAt(index)));
  const indexOf = new Map(times.map((time, index) => [time, index]));
  const fix = new Fix();
  let latest: { index: number; sky: Sky } | undefined;

  const load = (time: string): Sky => {
    const gpsSeconds = parseGpsTime(String(time));
    const index = Number.isNaN(gpsSeconds) ? undefined : indexOf.get(formatGpsTime(gpsSeconds));
    if (index === undefined) throw new ArgumentError('time', time, `one of \`times\`, such as '${times[0]}'`);
    if (latest?.index === index) return latest.sky;
    const sky = skies.skyAt(index);
    positioning.load(index, sky);
    positioning.screen(sky);
    positioning.scoreRanges(sky);
    latest = { index, sky };
    return sky;
  };

  return {
    times,
    warnings: warnings.list(),
    notes: warnings.notes(),
    skyAt: (time) => toEpochResult([], load(time), [], []).sky,
    fixAt(time, satellites) {
      const { usable, names } = load(time);
      const usableNames = Array.from(usable.id.subarray(0, usable.count), (id) => names[id]);
      const indices = [...new Set(satellites)].map((name) => {
        if (usableNames.includes(name)) return usableNames.indexOf(name);
        throw new ArgumentError('satellites', name, 'usable', `${String(name)} is not a usable satellite at ${time}`);
      });
      positioning.solve(usable, { count: indices.length, indices: indices.sort((a, b) => a - b) }, fix);
      return fix.isFixed ? positionResult(fix) : null;
    },
  };
}
