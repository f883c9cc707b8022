import { plainSpelling, TypedValueError } from './value.js';

/** A number as programs write it. */
export const PLAIN_NUMBER: RegExp = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** A number with a decimal point or a decimal comma. */
export function parseDecimal(text: string): number {
  const plain = plainSpelling(text);
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(plain)) {
    const readings = `${plain.replace(',', '')} or ${plain.replace(',', '.')}`;
    throw new TypedValueError(`The comma may mark thousands or decimals. Give ${readings}.`);
  }
  const pointed = plain.replace(/(?<=\d),(?=\d)/, '.');
  if (!PLAIN_NUMBER.test(pointed)) throw new TypedValueError('Give a number.');
  return Number(pointed);
}

/** A number that may carry a degree sign. */
export function parseDegrees(text: string): number {
  return parseDecimal(plainSpelling(text).replace(/ ?(°|deg(rees?)?)$/i, ''));
}

const UNITS_S: readonly (readonly [RegExp, number])[] = [
  [/^(ms|msec|milliseconds?)$/, 0.001],
  [/^(s|secs?|seconds?)$/, 1],
  [/^(m|mins?|minutes?)$/, 60],
  [/^(h|hrs?|hours?)$/, 3600],
  [/^(d|days?)$/, 86_400],
];

const DURATION = 'Give a number, with a unit if you like: 30s, 5min, 1h30min or 2d.';

/** `30s`, `5min`, `1h30min`, `00:05:00` or `10Hz`, in seconds. A bare number counts in units of `bareUnitS`. */
export function parseDurationS(text: string, bareUnitS: number = 1): number {
  const plain = plainSpelling(text).toLowerCase();
  if (/^[-+\d.,]+(e[+-]?\d+)?$/.test(plain)) return parseDecimal(plain) * bareUnitS;
  if (/^\d+:\d\d$/.test(plain)) {
    throw new TypedValueError(`This may be hours and minutes, or minutes and seconds. ${DURATION}`);
  }
  const rateHz = /^([\d.,]+) ?hz$/.exec(plain)?.[1];
  if (rateHz) return 1 / parseDecimal(rateHz);
  const spelled = plain.replace(/^(\d+):([0-5]\d):([0-5]\d(?:[.,]\d+)?)$/, '$1h$2m$3s');
  if (!/^([\d.,]+ ?[a-z]+ ?)+$/.test(spelled)) throw new TypedValueError(DURATION);
  let totalS = 0;
  for (const [, amount, word] of spelled.matchAll(/([\d.,]+) ?([a-z]+)/g)) {
    const unit = UNITS_S.find(([name]) => name.test(word));
    if (!unit) throw new TypedValueError(DURATION);
    totalS += parseDecimal(amount) * unit[1];
  }
  // 1.1 × 3600 is not 3960 in binary.
  return Number(totalS.toPrecision(14));
}
