import { describe, expect, it } from 'vitest';
import { readRinex, signalName } from '../../parsers/index.js';
import { epoch2, epoch3, obsHeader, sourceOf, timeAt } from '../support/rinex.js';

const T0 = timeAt(0);

describe('the pseudorange', () => {
  it.each([
    ['3.04', 'G', ['C2W', 'C1W', 'C1L', 'C1C'], ['1C', '1L', '1W', '2W']],
    ['3.04', 'G', ['C5Q', 'C2L', 'C2W'], ['2W', '2L', '5Q']],
    ['4.02', 'E', ['C7Q', 'C5Q', 'C1X', 'C1C'], ['1C', '1X', '5Q', '7Q']],
    ['4.02', 'C', ['C6I', 'C7I', 'C1P', 'C2I'], ['2I', '1P', '7I', '6I']],
    ['3.02', 'C', ['C7I', 'C1I'], ['2I', '7I']],
    ['4.02', 'I', ['C1P', 'C9A', 'C5A'], ['5A', '9A', '1P']],
    ['2.11', 'G', ['C2', 'P2', 'P1', 'C1'], ['1C', '1W', '2W', '2X']],
    ['2.11', 'R', ['P2', 'P1', 'C1'], ['1C', '1P', '2P']],
  ])(
    'in RINEX %s, %s with %j goes by %j, to the millimetre and in any order of columns',
    async (version, system, codes, order) => {
      for (const list of [codes, codes.toReversed()]) {
        const isOld = version < '3';
        const header = obsHeader({ version, types: isOld ? list : { [system]: list } });
        // Each epoch lacks the code that served at the last.
        const rangeOf = (code) => 25_000_000.001 + codes.indexOf(code);
        const [signals, gone] = [[], new Set()];
        for (const _ of codes) {
          const values = list.map((code) => (gone.has(rangeOf(code)) ? null : rangeOf(code)));
          await readRinex(sourceOf(header + (isOld ? epoch2 : epoch3)(T0, { [`${system}01`]: values })), {
            onEpoch: ({ signal, pseudorangeM }) => {
              signals.push(signalName(signal[0]));
              gone.add(pseudorangeM[0]);
            },
          });
        }
        expect(signals).toEqual(order);
      }
    },
  );
});
