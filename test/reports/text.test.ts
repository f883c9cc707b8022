import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ByteWriter } from '../../reports/tables/byte-writer.js';
import { csvText, escapeMarkup, printable, safeFileName, toJson } from '../../reports/text/text.js';

function cellOf(value, decimals) {
  let text = '';
  const writer = new ByteWriter((bytes) => {
    text += bytes;
  });
  writer.cell(value, decimals);
  writer.flush();
  return text.slice(1);
}

it('writes any number to within half its last decimal', () => {
  const values = fc
    .integer({ min: -(2 ** 31), max: 2 ** 31 - 1 })
    .chain((n) => fc.constantFrom(n / 7e8, n / 7e4, n * 1.7));
  const isRounded = (value, decimals) => {
    expect(cellOf(value, decimals)).toMatch(new RegExp(`^-?(0|[1-9]\\d*)\\.\\d{${decimals}}$`));
    expect(Math.abs(cellOf(value, decimals) - value)).toBeLessThan(
      0.5 * 10 ** -decimals + 1e-15 * Math.abs(value) + 1e-12,
    );
  };
  fc.assert(fc.property(values, fc.constantFrom(3, 6), isRounded), { seed: 1, numRuns: 500 });
  expect([0.9999996, -1e-9, 1000.001, Number.NaN, Number.POSITIVE_INFINITY].map((value) => cellOf(value, 6))).toEqual([
    '1.000000',
    '0.000000',
    '1000.001000',
    '',
    '',
  ]);
});

it('writes the cells at the edge of its fast path as toFixed does', () => {
  for (const value of [998.9999996, 998.9994, 999, 999.9996, -9.9996, -99.9999996, 0.0004, -0.0006, 1e8 + 0.25]) {
    for (const decimals of [3, 6]) expect(cellOf(value, decimals)).toBe(value.toFixed(decimals));
  }
});

it("keeps a user's text as text", () => {
  expect(printable('a\x1b[2J\u202eb')).toBe('a\\u001b[2J\\u202eb');
  expect(escapeMarkup('</script><b a="&">')).toBe('&#60;/script&#62;&#60;b a=&#34;&#38;&#34;&#62;');
  expect(['=1+1', ' @x', '-2', 'a=b'].map(csvText)).toEqual(["'=1+1", "' @x", "'-2", 'a=b']);
  expect(toJson('a\x9b2J')).toBe('"a\\u009b2J"\n');
  expect(['../../x', '..', '', '-rf', 'CON', 'a/b\\c'].map(safeFileName)).toEqual([
    '__.._x',
    '_',
    '_',
    '_rf',
    '_CON',
    'a_b_c',
  ]);
});
