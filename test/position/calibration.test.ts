import { describe, expect, it } from 'vitest';
import { signalOf } from '../../parsers/gnss/signals.js';
import { seededRandom } from '../../scripts/sample/constellation.js';
import { Absorption } from '../../src/calibration/absorption.js';
import { estimateOffsets } from '../../src/calibration/clock-offsets.js';
import { fitDelays } from '../../src/calibration/precise-delays.js';
import { systemBandOf } from '../../src/ranges/system-band.js';

const [L1, L2] = [signalOf(1, 'C'), signalOf(2, 'W')];

describe('the delays that SP3 lacks', () => {
  const delayM = (satellite) => (satellite % 2 === 0 ? 2 : -2);

  /** Fixes every ten minutes under made-up skies, with half the typical ionosphere by day and all of it by night. */
  function sampleFixes(count, spacingS = 600) {
    const random = seededRandom(3);
    return Array.from({ length: count }, (_, at) => {
      const ranges = Array.from({ length: 12 }, (_, i) => {
        const [azimuth, up] = [2 * Math.PI * random(), 0.1 + 0.9 * random()];
        const direction = [Math.sin(azimuth), Math.cos(azimuth)].map((part) => part * Math.sqrt(1 - up * up));
        const ionosphereM = [1.5, 6 * random()].map((zenithM) => zenithM / Math.sqrt(0.11 + 0.89 * up * up));
        return {
          satellite: i + 1,
          signal: L1,
          band: 1,
          secondSignal: 0,
          isPrecise: true,
          weight: 2,
          direction: [...direction, up],
          ionosphereM,
        };
      });
      const errorsM = ranges.map(({ satellite, ionosphereM }) => delayM(satellite) - 0.5 * ionosphereM[1]);
      const absorption = new Absorption();
      absorption.take(ranges);
      absorption.apply(errorsM);
      const missM = (i) => errorsM[i] / ranges[i].weight;
      return {
        epoch: { gpsSeconds: spacingS * at },
        ranges: ranges.map((range, i) => ({ ...range, missM: missM(i) })),
      };
    });
  }

  it('are recovered from a day, and serve only SP3 orbits', () => {
    const { delays, strength } = fitDelays(sampleFixes(144), true);
    for (const satellite of [1, 2, 7])
      expect(delays.delayM({ kind: 'precise' }, satellite, L1)).toBeCloseTo(delayM(satellite), 1);
    expect(delays.delayM({ kind: 'broadcast' }, 1, L1)).toBe(0);
    expect(strength).toEqual({ night: expect.closeTo(1, 1), day: expect.closeTo(0.5, 1) });
  });

  it('stay near nothing on a run of seconds, and leave a broadcast ionosphere alone', () => {
    const { delays, strength } = fitDelays(sampleFixes(3, 1), false);
    expect(Math.abs(delays.delayM({ kind: 'precise' }, 1, L1))).toBeLessThan(0.2);
    expect(strength).toBeUndefined();
  });
});

describe("a second band's clock offset", () => {
  it.each([
    ['is its own where it is steady', 4, 1, 4],
    ['is its own where it is large', -2300, 60, -2300],
    ["is the main band's where reflections swamp it", 30, 60, 0],
  ])('%s', (_, offsetM, scatterM, expectedM) => {
    const sampleFixes = Array.from({ length: 41 }, (_, at) => ({
      sigmaM: 3,
      clocksM: new Map([
        [systemBandOf(1, L1), 1e5 * at],
        [systemBandOf(1, L2), 1e5 * at + offsetM + (scatterM * (at - 20)) / 20],
      ]),
    }));
    const { byBandM, bySystemM } = estimateOffsets([], sampleFixes, { fixAll: () => [], systemsMet: ['G'] });
    expect(byBandM[systemBandOf(1, L2)]).toBeCloseTo(expectedM, 6);
    expect(bySystemM).toEqual({ G: 0 });
  });
});
