import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../scripts/sample/constellation.js';
import { sweep } from '../../src/index.js';
import { headerLine, sourceOf } from '../support/rinex.js';
import {
  C,
  FORMATS,
  NAVIGATION,
  observe,
  PAIRS,
  preciseOrbits,
  rinex3,
  SATELLITES,
  SITE,
  SITE_TEXT,
} from '../support/six-systems.js';
import { run } from '../support/station.js';

const OPTIONS = { ranges: 'dual', truth: SITE_TEXT, subset: 7, methods: ['best-var'] };
const { G, R, E } = PAIRS;

const dual = (text, options = {}, navigation = NAVIGATION) => run(text, { ...OPTIONS, ...options }, navigation);
const notesOf = ({ notes }) => Object.fromEntries(notes.map(({ code, message }) => [code, message]));
const rowOf = ({ methods }) => methods.find(({ method }) => method === 'best-var');
const rmsM = ({ summary }) => rowOf(summary).measured_rms_m;

/** Of all the ranges, not only those that a method chose. Infinite if one has no residual. */
const worstResidualM = ({ epochs }, isCounted = (_row) => true) =>
  Math.max(
    ...epochs.flatMap(({ sky }) =>
      sky.filter((row) => row.elevationDeg >= 5 && isCounted(row)).map((row) => Math.abs(row.residualM ?? 1 / 0)),
    ),
  );

/** Adds cycles to each frequency's phase from some epoch on, a different one for each satellite. */
const slipBy =
  (cycles, isFlagged = false) =>
  (seen) => {
    const from = 8 + ((7 * Number(seen.name.slice(1))) % 14);
    if (seen.index >= from) seen.cycles += cycles[seen.frequency];
    if (seen.index === from && isFlagged) seen.lock = '1';
  };

const SOUND = observe();
const SOUND_TEXT = rinex3(SOUND);
const SHORT = { signals: { G, R }, count: 30, stepS: 30 };

describe('one frequency of all six systems, simulated without noise', () => {
  const signals = Object.fromEntries(Object.entries(PAIRS).map(([system, [first]]) => [system, [first]]));
  const text = rinex3(observe({ signals, hasStorm: false, count: 12, stepS: 300 }), signals);

  it.each(['common', 'per-system'])('gives centimetres with the %s clock', async (clock) => {
    const result = await dual(text, { ranges: 'single', clock, subset: 12 });
    expect(result.codes).toEqual([]);
    expect(Object.keys(result.summary.position.clockOffsetsM).sort()).toEqual([...'CEGIJR']);
    expect(worstResidualM(result)).toBeLessThan(0.02);
    expect(rmsM(result)).toBeLessThan(0.02);
  });

  it("gives a fix from three of GPS and one of QZSS, which keeps GPS's clock", async () => {
    const named = (satellites, letter) =>
      satellites.map(({ satellite }) => satellite).filter((name) => name[0] === letter);
    const select = ({ satellites }) => [...named(satellites, 'G').slice(0, 3), named(satellites, 'J')[0]];
    const options = { ranges: 'single', clock: 'per-system', subset: 4, methods: [{ id: 'mixed', select }] };
    const row = (await dual(text, options)).summary.methods.find(({ method }) => method === 'mixed');
    expect(row.fixes).toBe(12);
    expect(row.horizontal_median_m).toBeLessThan(0.02 * row.median);
  });

  it.each([
    ['dual', ['one-frequency'], undefined],
    ['auto', [], expect.stringContaining('no satellite of the run has code and phase on two frequencies')],
  ])('stays on one frequency under --ranges %s, and says so', async (ranges, codes, note) => {
    const [asked, single] = [await dual(text, { ranges }), await dual(text, { ranges: 'single' })];
    expect(asked.codes).toEqual(codes);
    expect(notesOf(asked.summary)['ranges-single']).toEqual(note);
    expect(notesOf(single.summary)['two-frequencies']).toBeUndefined();
    expect(asked.summary.position).toEqual({ ...single.summary.position, ranges: 'single', noise: 'standard' });
    expect(asked.epochs).toEqual(single.epochs);
  });
});

describe('two frequencies of all six systems, simulated without noise under a strong ionosphere', () => {
  it('are metres off on one frequency, and a note suggests the other', async () => {
    const result = await dual(SOUND_TEXT, { ranges: undefined });
    expect(rmsM(result)).toBeGreaterThan(3);
    expect(result.summary.position.ranges).toBe('single');
    expect(notesOf(result.summary)['two-frequencies']).toContain('--ranges auto');
  });

  it.each(['common', 'per-system'])('give centimetres through cycle slips with the %s clock', async (clock) => {
    const slips = [
      [1, 0],
      [0, -1],
      [1, 1],
      [0.5, 0],
      [-5000, 321],
    ];
    const alter = (seen) => slipBy(slips[Number(seen.name.slice(1)) % slips.length])(seen);
    const result = await dual(rinex3(observe({ alter, stepS: 30 })), { ranges: 'auto', clock });
    expect(result.codes).toEqual([]);
    expect(result.summary.position).toMatchObject({ ranges: 'dual', noise: 'fitted' });
    expect(Object.keys(result.summary.position.clockOffsetsM)).toHaveLength(6);
    expect(worstResidualM(result)).toBeLessThan(0.03);
    expect(rmsM(result)).toBeLessThan(0.01);
  });

  it.each([
    ['L1 + L5, E1 + E5b and B1I + B2I', { G: ['1C', '5Q'], E: ['1C', '7Q'], C: ['2I', '7I'], J: ['1C', '5Q'] }],
    ['GPS alone', { G }],
  ])('give centimetres from %s', async (_, signals) => {
    const result = await dual(rinex3(observe({ signals, count: 20 }), signals));
    expect(result.summary.position.ranges).toBe('dual');
    expect(worstResidualM(result)).toBeLessThan(0.02);
  });

  it('give centimetres from SP3 alone', async () => {
    const signals = { G, R, E: ['1C', '7Q'] };
    const channels = SATELLITES.filter(({ name }) => name[0] === 'R').map(({ name, channel }) =>
      headerLine(`    ${name} ${String(channel).padStart(2)}`, 'GLONASS SLOT / FRQ #'),
    );
    const result = await dual(rinex3(observe({ signals, count: 20 }), signals, channels.join('')), {}, [
      preciseOrbits(),
    ]);
    expect(notesOf(result.summary)['glonass-channel']).toBeUndefined();
    expect(worstResidualM(result)).toBeLessThan(0.03);
  });

  it('follow a moving receiver', async () => {
    const siteAt = (timeS) => ({ ...SITE, longitudeDeg: SITE.longitudeDeg + timeS / 10_000 });
    const { epochs } = await dual(rinex3(observe({ ...SHORT, siteAt })), { truth: undefined });
    for (const [index, { selections }] of epochs.entries()) {
      const { longitudeDeg, heightM } = selections.find(({ method }) => method === 'best-var').position;
      expect(Math.hypot(1e5 * (longitudeDeg - siteAt(30 * index).longitudeDeg), heightM - SITE.heightM)).toBeLessThan(
        0.02,
      );
    }
  });

  it('show a zenith delay that the standard atmosphere lacks', async () => {
    // Left in, 0.2 m at the zenith would lift every fix by over 0.5 m.
    expect(rmsM(await dual(rinex3(observe({ wetM: 0.2, count: 30, stepS: 120 }))))).toBeLessThan(0.25);
  });
});

describe('an arc', () => {
  it.each([
    ['a slip that leaves the geometry-free phase as it was', slipBy([9, 7])],
    ['half a cycle on the second carrier', slipBy([0, 0.5])],
    ['a slip at the last epoch', (seen) => (seen.cycles += seen.index === 29 && seen.frequency === 0 ? 1 : 0)],
    [
      'a slip within a gap',
      (seen) => (seen.cycles = seen.index === 9 && seen.name < 'G12' ? null : seen.cycles + (seen.index > 9 ? 3 : 0)),
    ],
    [
      'codes that are 30 m off for an epoch',
      (seen) => (seen.codeM += (seen.index + Number(seen.name.slice(1))) % 15 === 7 && seen.frequency === 0 ? 30 : 0),
    ],
  ])('is not spoilt by %s', async (_, alter) => {
    const result = await dual(rinex3(observe({ ...SHORT, alter })));
    expect(worstResidualM(result, ({ sigmaM }) => sigmaM < 5)).toBeLessThan(0.03);
    expect(rmsM(result)).toBeLessThan(0.02);
  });

  describe('of noisy codes', () => {
    const noisy = (alter, conditions = {}) => {
      const random = seededRandom(3);
      const withNoise = (seen) => {
        seen.codeM += (random() - 0.5) / Math.sin(seen.elevation);
        alter(seen);
      };
      return dual(rinex3(observe({ ...SHORT, alter: withNoise, ...conditions })));
    };
    const steady = noisy(() => {});
    const saw = (index) => Math.floor(index / 4) % 3;

    it('averages them', async () => {
      const lost = await noisy((seen) => (seen.lock = '1'));
      expect(lost.codes).toEqual(['short-arcs']);
      expect(rmsM(await steady)).toBeLessThan(rmsM(lost) / 2);
    });

    it.each([
      ['in the code alone', { clockS: (timeS) => saw(timeS / 30) / 1000 }],
      ['in the phase alone', {}],
    ])('goes on through millisecond jumps of the clock %s', async (_, conditions) => {
      const result = await noisy((seen) => (seen.cycles -= (saw(seen.index) * seen.hz) / 1000), conditions);
      expect(result.codes).toEqual([]);
      expect(rmsM(result)).toBeCloseTo(rmsM(await steady), 2);
    });

    it("goes on while the phase's clock drifts from the code's", async () => {
      const result = await noisy((seen) => (seen.cycles += (25 * seen.index * seen.hz) / C));
      expect(result.codes).toEqual([]);
      expect(rmsM(result)).toBeLessThan(1.5 * rmsM(await steady));
    });
  });
});

describe('two-frequency ranges', () => {
  it('are the same from every format', async () => {
    const epochs = observe({ ...SHORT, count: 12, alter: slipBy([77, 60], true) });
    const expected = (await dual(rinex3(epochs))).epochs.map(({ selections }) => selections);
    for (const [name, write] of Object.entries(FORMATS)) {
      expect(
        (await dual(write(epochs))).epochs.map(({ selections }) => selections),
        name,
      ).toEqual(expected);
    }
  });

  describe('with noise, and biases of the satellites', () => {
    const random = seededRandom(11);
    const alter = (seen) => {
      seen.codeM += (random() - 0.5) / Math.sin(seen.elevation) + Math.sin(Number(seen.name.slice(1)) ** 2);
    };
    const text = rinex3(observe({ signals: { G, R, E }, alter, count: 30, stepS: 120 }));
    const whole = dual(text);
    const withoutErrors = ({ time, sky, selections }) => [
      time,
      sky.map(({ sigmaM, postfitM }) => [sigmaM, postfitM]),
      selections.map(({ satellites, position }) => [satellites, position.latitudeDeg, position.heightM]),
    ];

    it('do not change with the time window', async () => {
      const part = await dual(text, { from: '00:20', to: '00:40', intervalS: 240 });
      const expected = (await whole).epochs.filter((_, index) => [10, 12, 14, 16, 18].includes(index));
      expect(part.epochs.map(withoutErrors)).toEqual(expected.map(withoutErrors));
    });

    it('do not change with the truth', async () => {
      const other = await dual(text, { truth: '22.00002,105,123' });
      expect(other.epochs.map(withoutErrors)).toEqual((await whole).epochs.map(withoutErrors));
    });

    it('take a noise model that is asked for', async () => {
      const { summary, epochs } = await dual(text, { noise: 'equal' });
      expect(summary.position).toMatchObject({ ranges: 'dual', noise: 'equal' });
      const high = epochs.flatMap(({ sky }) => sky.filter(({ elevationDeg }) => elevationDeg > 40));
      expect(new Set(high.map(({ sigmaM }) => sigmaM))).toEqual(new Set([1]));
    });

    it('serve a sweep as they serve a run', async () => {
      const sources = [text, ...NAVIGATION].map((content, i) => sourceOf(content, `file${i}`));
      const { rows } = await sweep(sources, { ...OPTIONS, subset: undefined, subsets: '7' });
      expect(rows.find(({ method }) => method === 'best-var').measured_rms_m).toBe(rmsM(await whole));
    });
  });

  it("lose a satellite's constant bias, which is named if it is large", async () => {
    const alter = (seen) => (seen.codeM += { G13: 40, G22: -3 }[seen.name] ?? 0);
    const result = await dual(rinex3(observe({ signals: { G, E }, alter, count: 30, stepS: 120 })));
    expect(notesOf(result.summary)['large-constant']).toMatch(/of G13 \(\+\d\d m\)\./);
    expect(rmsM(result)).toBeLessThan(0.3);
  });

  it('need the phase', async () => {
    const { codes, summary } = await dual(
      rinex3(observe({ ...SHORT, count: 4, alter: (seen) => (seen.cycles = null) })),
    );
    expect(codes).toContain('one-frequency');
    expect(summary.position.ranges).toBe('single');
  });

  it('are not taken by auto where lock is lost all the time', async () => {
    const alter = (seen) => (seen.lock = seen.index % 5 === 0 ? '1' : ' ');
    const { summary } = await dual(rinex3(observe({ ...SHORT, alter })), { ranges: 'auto' });
    expect(summary.position.ranges).toBe('single');
    expect(notesOf(summary)['ranges-single']).toContain('only 0%');
  });

  it.each([
    ['unknown', '', 'glonass-channel'],
    [
      'wrong',
      SATELLITES.map(({ name }) => headerLine(`    ${name} 13`, 'GLONASS SLOT / FRQ #')).join(''),
      'phase-divergent',
    ],
  ])('leave GLONASS on one frequency, with little weight, where its channels are %s', async (_, extra, code) => {
    const signals = { G, R, E: ['1C', '7Q'] };
    const result = await dual(rinex3(observe({ ...SHORT, signals }), signals, extra), { ranges: 'auto' }, [
      preciseOrbits(),
    ]);
    expect(notesOf(result.summary)[code]).toMatch(/^One frequency is used for R\d\d/);
    expect(result.summary.position.ranges).toBe('dual');
    expect(rmsM(result)).toBeLessThan(0.03);
  });
});
