import { expect, it } from 'vitest';
import { utcToGpsSeconds } from '../../parsers/gnss/time.js';

// From the IANA time zone database's leap-seconds.list: when each step began, in seconds since 1900, and TAI − UTC.
// biome-ignore format: a table
const STEPS = [
  [2571782400, 20], [2603318400, 21], [2634854400, 22], [2698012800, 23], [2776982400, 24], [2840140800, 25],
  [2871676800, 26], [2918937600, 27], [2950473600, 28], [2982009600, 29], [3029443200, 30], [3076704000, 31],
  [3124137600, 32], [3345062400, 33], [3439756800, 34], [3550089600, 35], [3644697600, 36], [3692217600, 37],
];
const GPS_EPOCH_SINCE_1900_S = 2_524_953_600;
const TAI_LESS_GPS_S = 19;

it.each(STEPS)('the leap second at %i s since 1900 takes TAI − UTC to %i s', (since1900S, taiLessUtcS) => {
  const startS = since1900S - GPS_EPOCH_SINCE_1900_S;
  const leadsS = [startS - 1, startS].map((utcS) => utcToGpsSeconds(utcS) - utcS + TAI_LESS_GPS_S);
  expect(leadsS).toEqual([taiLessUtcS - 1, taiLessUtcS]);
});
