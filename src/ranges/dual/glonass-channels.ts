import type { Ephemeris } from '../../../parsers/rinex/navigation/ephemeris.js';
import type { Frequencies } from '../../../parsers/rinex/observation/tracked.js';
import type { GlonassChannels } from './combinations.js';

interface Tuning {
  readonly fromS: number;
  readonly channel: number;
}

/**
 * A phase is counted in cycles of its satellite's own carrier, so GLONASS's are of no use without the channel.
 * The navigation records come first, as a header's list is often copied from an older one.
 */
export function glonassChannels(
  ephemerides: readonly Ephemeris[],
  headers: readonly Readonly<Frequencies>[],
): GlonassChannels {
  const tunings: (Tuning[] | undefined)[] = [];
  for (const { glonassChannels: listed } of headers) {
    for (const [satellite, channel] of listed) tunings[satellite] = [{ fromS: 0, channel }];
  }
  const broadcast = new Map<number, Tuning[]>();
  const records = ephemerides.filter((record) => record.model === 'glonass');
  for (const { satellite, toeGpsSeconds, frequencyNumber } of records.sort(
    (a, b) => a.toeGpsSeconds - b.toeGpsSeconds,
  )) {
    if (!Number.isInteger(frequencyNumber)) continue;
    const own = broadcast.get(satellite) ?? [];
    if (own.at(-1)?.channel !== frequencyNumber) own.push({ fromS: toeGpsSeconds, channel: frequencyNumber });
    broadcast.set(satellite, own);
    tunings[satellite] = own;
  }
  return (satellite, gpsSeconds) => {
    const own = tunings[satellite];
    if (!own) return undefined;
    let at = own.length - 1;
    while (at > 0 && own[at].fromS > gpsSeconds) at--;
    return own[at].channel;
  };
}
