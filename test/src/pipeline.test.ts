import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { sampleFiles } from '../../scripts/sample/day.js';
import { analyze, OptionError, plan, selectSatellites } from '../../src/index.js';
import { sourceOf } from '../support/rinex.js';
import { glonassNav, gpsNav, run, SAMPLE_PATHS, SAMPLE_SITE, simulate, steps } from '../support/station.js';

const DAY = simulate();
const piece = (from, to) => DAY.header + DAY.epochs.slice(from, to).join('');
const clocksOf = ({ epochs }) => epochs.map(({ time }) => time.slice(11).replace('.000', ''));
const resultsOf = async (...args) => (await run(...args)).epochs;

describe('pieces of a day', () => {
  it.each([
    ['several files in any order', [piece(10), piece(0, 10)], {}],
    ['files joined into one', piece(10) + piece(0, 10), {}],
    ['files that overlap', [piece(0, 12), piece(9)], { 'duplicate-epoch': 3 }],
    [
      'epochs out of order',
      piece(0, 3) + DAY.epochs.slice(3).toSpliced(1, 2, DAY.epochs[5], DAY.epochs[4]).join(''),
      { 'out-of-order': 1 },
    ],
    [
      'a repeated time with other data',
      piece(0, 3) + DAY.epochs[9].replace(' 0  4 30.', ' 0  7  0.') + DAY.epochs.slice(3).join(''),
      { 'conflicting-epoch': 1 },
    ],
    [
      'a garbled hour',
      piece(0, 3) + DAY.epochs[9].replace(' 0  4 30.', ' 9  4 30.') + DAY.epochs.slice(3).join(''),
      { 'stray-epoch': 1 },
    ],
    [
      'a file a system',
      [...'GR'].map((letter) => simulate({ alter: (all) => all.filter(({ name }) => name[0] === letter) }).text),
      {},
    ],
    ['a short and a long name of the station', [piece(0, 5), piece(5).replace('TEST     ', 'test00IND')], {}],
  ])('give each epoch once, from %s', async (_, files, counts) => {
    const { epochs, summary } = await run(files);
    expect(epochs).toEqual(await resultsOf(DAY.text));
    expect(Object.fromEntries(summary.warnings.map(({ code, count }) => [code, count]))).toEqual(counts);
  });

  it('of two stations point to batch', async () => {
    await expect(run([DAY.text, DAY.text.replace('TEST', 'ELSE')])).rejects.toThrow(/"ELSE".*"TEST".*batch/);
  });
});

describe('navigation that does not fit', () => {
  it('names both spans when it is of another week', async () => {
    await expect(run(DAY.text, {}, [gpsNav([604_800, 612_000])])).rejects.toThrow(
      /observations span 2012-04-20T00:00:00 to 2012-04-20T00:09:30.* 2012-04-27T00:00:00 to 2012-04-27T02:00:00/,
    );
  });

  it('names a tracked system that has none, and its usual file', async () => {
    const { summary, warnings } = await run(DAY.text, {}, [gpsNav()]);
    expect(summary.options.systems).toEqual(['G']);
    expect(warnings['missing-navigation'].message).toMatch(/GLONASS.*\.YYg/);
    await expect(run(DAY.text, { systems: ['GR'] }, [gpsNav()])).rejects.toThrow(/GLONASS.*\.YYg/);
    expect((await run(DAY.text, { systems: ['gps'] }, [gpsNav()])).codes).toEqual([]);
  });

  it('says which kind of file is missing', async () => {
    await expect(run(DAY.text, {}, [])).rejects.toThrow(/no navigation file.*\.YYn/);
    await expect(run([])).rejects.toThrow(/No observation file.*plan/);
    await expect(run(DAY.header)).rejects.toThrow(/obs0.12o: .*no whole epoch/);
  });
});

describe('status', () => {
  const allUnhealthy = gpsNav().replaceAll('2.800000000000D+00 0.0', '2.800000000000D+00 1.0');
  const statusesOf = async (options, navigation) =>
    Object.fromEntries(
      (await resultsOf(DAY.text, { subset: 4, ...options }, navigation))[0].sky.map((row) => [
        row.satellite,
        row.status,
      ]),
    );

  it('is the first that holds of excluded, no-ephemeris, unhealthy, below-mask and usable', async () => {
    const [excluded, ...rest] = DAY.skies[0];
    const unhealthyUpTo15 = allUnhealthy.replace(/^(1[6-9]|[23]\d) 12.*\n(.*\n){7}/gm, '');
    const truth = ({ name, elevationDeg }) => {
      if (name[0] === 'G') return name > 'G15' ? 'no-ephemeris' : 'unhealthy';
      return elevationDeg < 15 ? 'below-mask' : 'usable';
    };
    const statuses = await statusesOf({ maskDeg: 15, exclude: [excluded.name] }, [unhealthyUpTo15, glonassNav()]);
    expect(statuses).toEqual({
      [excluded.name]: 'excluded',
      ...Object.fromEntries(rest.map((row) => [row.name, truth(row)])),
    });
    expect(new Set(Object.values(statuses)).size).toBe(5);
  });

  it('lets unhealthy satellites in when asked', async () => {
    expect(await statusesOf({ includeUnhealthy: true }, [allUnhealthy, glonassNav()])).toEqual(await statusesOf({}));
  });
});

describe('the choice of epochs', () => {
  it('includes --from and not --to', async () => {
    expect(clocksOf(await run(DAY.text, { from: '00:01', to: '2012-04-20T00:02' }))).toEqual(['00:01:00', '00:01:30']);
    await expect(run(DAY.text, { from: '06:00' })).rejects.toThrow(/No epoch is left.*00:00:00 to .*00:09:30/);
  });

  it('puts clock times on the main day of a file that begins just before midnight', async () => {
    const { text } = simulate({ timesS: steps(86_370, 6, 30) });
    expect(clocksOf(await run(text, { from: '00:01' }, [gpsNav([86_400])]))).toEqual([
      '00:01:00',
      '00:01:30',
      '00:02:00',
    ]);
  });

  it('keeps an even --interval in a file that is off the round times', async () => {
    const { text } = simulate({ timesS: [14.996, 45.004, 75.004, 104.996, 134.996, 165] });
    expect(clocksOf(await run(text, { intervalS: 60 }))).toEqual(['00:00:14.996', '00:01:15.004', '00:02:14.996']);
    expect(clocksOf(await run(simulate({ timesS: [100, 101, 102] }).text, { intervalS: 900 }))).toEqual(['00:01:40']);
  });

  it('keeps to round times through a burst, and after an odd first epoch', async () => {
    const { text } = simulate({ timesS: [15, 30, 60, 61, 62, 90, 120, 150, 180, 210] });
    expect(clocksOf(await run(text, { intervalS: 30, from: '00:01', to: '00:02' }))).toEqual(['00:01:00', '00:01:30']);
    expect(clocksOf(await run(text, { intervalS: 120, from: '00:01', to: '00:00' }))).toEqual(['00:02:00']);
  });

  it('tolerates jitter in --interval', async () => {
    const { text } = simulate({ timesS: [14.996, 30.004, 44.996, 59.996, 75.004, 90.004, 105] });
    expect(clocksOf(await run(text, { intervalS: 30 }))).toEqual(['00:00:30.004', '00:00:59.996', '00:01:30.004']);
  });
});

describe('results', () => {
  const thinned = simulate({
    timesS: steps(0, 40, 170),
    alter: (sightings, i) => (i === 2 ? sightings.slice(0, 6) : sightings),
  });

  it('leave out an epoch with too few satellites, and summarise the rest by the definitions', async () => {
    const { summary, epochs, warnings } = await run(thinned.text, { uereM: 3, truth: SAMPLE_SITE }, [
      gpsNav(),
      glonassNav(steps(900, 4, 1800)),
    ]);
    expect(warnings['too-few-satellites']).toMatchObject({ count: 1, first: '2012-04-20T00:05:40.000' });
    expect(epochs[2].selections.every(({ gdop, satellites }) => gdop === null && satellites.length === 0)).toBe(true);
    const rowsOf = (id) =>
      epochs.toSpliced(2, 1).map(({ selections }) => selections.find(({ method }) => method === id));
    const [rows, best] = [rowsOf('recursive-elcnr'), rowsOf('best-n')];
    const gdops = rows.map(({ gdop }) => gdop).sort((a, b) => a - b);
    const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
    const excess = rows.map(({ gdop }, i) => 100 * (gdop / best[i].gdop - 1));
    const expected = {
      epochs: 39,
      min: gdops[0],
      max: gdops[38],
      mean: mean(gdops),
      std: Math.sqrt((mean(gdops.map((gdop) => (gdop - mean(gdops)) ** 2)) * 39) / 38),
      p95: 0.9 * gdops[36] + 0.1 * gdops[37],
      mean_excess_pct: mean(excess),
      max_excess_pct: Math.max(...excess),
      optimal_pct: 100 * mean(rows.map(({ satellites }, i) => Number(`${satellites}` === `${best[i].satellites}`))),
      switches: rows.filter(({ satellites }, i) => i > 0 && `${satellites}` !== `${rows[i - 1].satellites}`).length,
      rms_error_m: 3 * mean(gdops),
      median: gdops[19],
      handovers: rows
        .slice(1)
        .flatMap(({ satellites }, i) => satellites.filter((name) => !rows[i].satellites.includes(name))).length,
    };
    const row = summary.methods.find(({ method }) => method === 'recursive-elcnr');
    for (const [name, value] of Object.entries(expected)) expect(row[name], name).toBeCloseTo(value, 5);
    const horizontalM = rows
      .map(({ position }) => Math.hypot(position.eastErrorM, position.northErrorM))
      .sort((a, b) => a - b);
    const verticalM2 = mean(rows.map(({ position }) => position.upErrorM ** 2));
    expect(row).toMatchObject({
      fixes: 39,
      measured_rms_m: expect.closeTo(Math.sqrt(mean(horizontalM.map((errorM) => errorM ** 2)) + verticalM2), 2),
      horizontal_median_m: expect.closeTo(horizontalM[19], 2),
      horizontal_p95_m: expect.closeTo(0.9 * horizontalM[36] + 0.1 * horizontalM[37], 2),
      vertical_rms_m: expect.closeTo(Math.sqrt(verticalM2), 2),
    });
  });

  it('take one fewer than the fewest for --subset auto', async () => {
    const { summary } = await run(thinned.text, { subset: 'auto' });
    expect(summary.options.subset).toBe(summary.usable.min - 1);
  });

  it('fail with the size that would work when no epoch has enough', async () => {
    const { max } = (await run(DAY.text)).summary.usable;
    await expect(run(DAY.text, { subset: 40 })).rejects.toThrow(`\`subset\` ${max} would work`);
  });

  it('have no elcnr result without any C/N0', async () => {
    const { summary, warnings } = await run(
      simulate({ alter: (all) => all.map((one) => ({ ...one, cn0DbHz: 0 })) }).text,
    );
    expect(summary.methods.filter(({ epochs }) => epochs === 0)).toMatchObject([
      { method: 'quasi-elcnr', mean: null },
      { method: 'recursive-elcnr', min: null },
    ]);
    expect(warnings['cn0-missing'].count).toBe(20);
  });

  it('mark a search that ran out of nodes as unproven', async () => {
    const { summary, epochs, warnings } = await run(DAY.text, { maxNodes: 2 });
    const unproven = epochs.filter(({ selections }) => selections[1].proven === false).length;
    expect(unproven).toBeGreaterThan(0);
    expect([summary.search.unprovenEpochs, warnings['search-unproven'].count]).toEqual([unproven, unproven]);
  });

  it('count the subsets that enumeration would need', async () => {
    const { summary, epochs } = await run(DAY.text, { subset: 4 });
    expect(summary.search.subsets).toBe(
      epochs.reduce((sum, { usable: n }) => sum + (n * (n - 1) * (n - 2) * (n - 3)) / 24, 0),
    );
    expect(summary.options.methods.slice(9, 11)).toEqual(['kihara', 'four-step']);
  });

  it.each(['common', 'per-system'])(
    'equal a selection from the plain list of directions, with the %s clock',
    async (clock) => {
      const [{ sky, selections }] = await resultsOf(DAY.text, { clock, subset: 9 });
      const direct = selectSatellites(
        sky.filter(({ status }) => status === 'usable'),
        { subset: 9, clock },
      );
      expect(selections[1]).toMatchObject({
        satellites: direct.satellites,
        gdop: expect.closeTo(direct.gdop, 9),
        proven: true,
      });
    },
  );

  it('stop when the signal is aborted', async () => {
    await expect(analyze(SAMPLE_PATHS, { signal: AbortSignal.abort(new Error('enough')) })).rejects.toThrow('enough');
  });
});

describe('plan', () => {
  const NAV = [sourceOf(gpsNav([0, 7200, 86_400]), 'a'), sourceOf(glonassNav(), 'b')];

  it('lists all satellites above the horizon, with modelled C/N0, over the day of most records', async () => {
    const epochs = [];
    const summary = await plan(NAV, { site: SAMPLE_SITE, intervalS: 3600, onEpoch: (epoch) => epochs.push(epoch) });
    expect(summary).toMatchObject({ cn0Source: 'modelled', span: { first: '2012-04-20T00:00:00.000', epochs: 24 } });
    const { sky } = epochs[0];
    expect(sky.filter(({ elevationDeg }) => elevationDeg >= 3).map(({ satellite }) => satellite)).toEqual(
      DAY.skies[0].map(({ name }) => name),
    );
    for (const { elevationDeg, cn0DbHz } of sky) {
      expect(elevationDeg).toBeGreaterThan(0);
      expect(cn0DbHz).toBeCloseTo(36 + 15 * Math.sin((elevationDeg * Math.PI) / 180), 9);
    }
  });

  it('refuses too many epochs, and observations', async () => {
    await expect(plan(NAV, { site: SAMPLE_SITE, intervalS: 0.01 })).rejects.toThrow(OptionError);
    await expect(plan(SAMPLE_PATHS, { site: SAMPLE_SITE })).rejects.toThrow(/obs.12o: this is an observation file/);
  });
});

it('has sample files that its script writes, under 1.5 MB and marked as simulated', () => {
  const files = Object.entries(sampleFiles());
  for (const [name, text] of files) {
    const stored = readFileSync(`sample-data/${name}`, 'latin1');
    // The last of twelve decimals may differ between versions of V8.
    const coarse = (content) => content.replace(/\d{5}D/g, 'D');
    expect([coarse(stored) === coarse(text), stored.includes('SIMULATED DATA')], name).toEqual([true, true]);
  }
  expect(files.reduce((bytes, [, text]) => bytes + text.length, 0)).toBeLessThan(1_500_000);
});
