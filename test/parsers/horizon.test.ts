import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readHorizon } from '../../parsers/tables/horizon.js';
import { parseBlock } from '../../parsers/typed/block.js';
import { Horizon } from '../../src/sky/horizon.js';
import { dataPath, hasPublicData } from '../support/public-data.js';

const horizonOf = async (text, blocks = []) =>
  new Horizon(blocks.map(parseBlock), await readHorizon({ name: 'h.csv', bytes: Buffer.from(text) }));
const levels = (horizon) =>
  [0, 45, 135, 315].map((azimuthDeg) => Number(horizon.elevationAtDeg(azimuthDeg).toFixed(6)));

describe('a horizon', () => {
  it.each([
    ['CSV', 'azimuth_deg,elevation_deg\n30,10\n90,30\n180,0.5\n300,28\n'],
    ['no header', '30,10\n90,30\n180,0.5\n300,28'],
    [
      'a spreadsheet’s form',
      '\uFEFFRoof;\r\n;\r\nElevation (°);Azimuth (°)\r\n28;300\r\n0,5;180\r\n30;90\r\n10;30\r\n',
    ],
    [
      'PVGIS’s form, from south',
      'Latitude (deg.): 45\n\nA\t\tH_hor\n-150\t\t10\n-90\t\t30\n0\t\t0.5\n120\t\t28\n\nA: Azimuth (0 = S)\n',
    ],
  ])('in %s runs straight between its points, and round through north', async (_, text) => {
    expect(levels(await horizonOf(text))).toEqual([16, 15, 15.25, 25]);
  });

  it('in RTKLIB’s form holds each elevation until the next azimuth', async () => {
    expect(levels(await horizonOf('% mask\n 0.0 5.0\n40 20 % a tree\n130 7\n360 5\n'))).toEqual([5, 20, 7, 7]);
  });

  it('is the highest of its skyline and the blocks, as its outline is', async () => {
    const horizon = await horizonOf('0,0\n180,36\n', ['350-50:8', '130-140:20']);
    expect(levels(horizon)).toEqual([8, 9, 27, 9]);
    expect(horizon.outline()).toEqual(
      expect.arrayContaining([
        [0, 8],
        [40, 8],
        [180, 36],
        [350, 2],
        [350, 8],
        [360, 8],
      ]),
    );
  });

  it.each([
    ['0,10\n90,95\n', /^h.csv:2: elevation_deg "95" is not from/],
    ['0,1O\n90,20\n180,5\n', /^h.csv:1: "0,1O" is neither a row/],
    ['-90,10\n0,20\n90,5\n', /from north or, as in solar tools, from south/],
    ['0,0.1\n1.57,0.2\n3.14,0.1\n4.71,0.3\n', /radians/],
    ['0,10\n90,20\n180,5\n90,30\n', /^h.csv:4: azimuth 90 has another elevation on line 2/],
    ['', /^h.csv: the file is empty/],
  ])('refuses %j', async (text, message) => {
    await expect(horizonOf(text)).rejects.toThrow(message);
  });

  it.skipIf(!hasPublicData)('is read from each public sample', async () => {
    const profiles = await Promise.all(
      readdirSync(dataPath('horizons')).map((name) => readHorizon(dataPath('horizons', name))),
    );
    expect(profiles.map(({ shape }) => shape).sort()).toEqual(['lines', 'lines', 'steps']);
  });
});
