import { describe, expect, it } from 'vitest';
import { compareRow } from '../../reports/compare/summaries.js';

describe('a tolerance on availability', () => {
  it.each([
    [75, 0, { size: 1, isRelative: false }, [true]],
    [75, 74.5, { size: 1, isRelative: false }, []],
    [4, 0, { size: 0.05, isRelative: true }, [true]],
    [75, 72, { size: 0.05, isRelative: true }, []],
  ])('judges %d to %d by %j', (was, is, tolerance, expected) => {
    const [before, after] = [was, is].map((available_pct) => ({ method: 'best-n', epochs: 100, available_pct }));
    expect(compareRow('best-n', before, after, tolerance).map(({ isWorse }) => isWorse)).toEqual(expected);
  });
});
