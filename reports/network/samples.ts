// The values that a day's quantiles come from, kept so that quantiles over many days are exact.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Samples } from '../../src/results/tally.js';

export type SampleName = keyof Samples | 'vplM';

/** Values are kept as whole numbers of these parts: a DOP as the tables print it, a length to 0.1 mm. */
export const PARTS: Readonly<Record<SampleName, number>> = { dops: 1e6, horizontalM: 1e4, vplM: 1e4 };
export const SAMPLE_NAMES: readonly SampleName[] = Object.keys(PARTS) as SampleName[];

/** One method's samples as whole numbers of `PARTS`, each list ascending. */
export type WholeSamples = Readonly<Record<SampleName, Float64Array>>;

const MOST_BYTES_A_NUMBER = 8;

/** Begins the line that names a file's lists. No deflated stream begins with its first byte. */
const HEADING = 'gnss-select samples: ';
/** Format 2 had no such line. */
const NAMES_IN_FORMAT_2: readonly string[] = ['dops', 'horizontalM'];

/** With an empty list for each that is not given. */
export function wholeSamples(lists: Partial<WholeSamples>): WholeSamples {
  return Object.fromEntries(SAMPLE_NAMES.map((name) => [name, lists[name] ?? new Float64Array()])) as WholeSamples;
}

/**
 * A line with the lists' names. Then, for each method and list, its length and the steps between its values, seven
 * bits to a byte; deflated.
 */
export function packSamples(methods: readonly Partial<Record<SampleName, Float64Array>>[]): Buffer {
  const lists = methods.flatMap((samples) =>
    SAMPLE_NAMES.map((name) => ({ values: samples[name] ?? [], parts: PARTS[name] })),
  );
  const bytes = Buffer.allocUnsafe(MOST_BYTES_A_NUMBER * lists.reduce((sum, { values }) => sum + values.length + 1, 0));
  let at = 0;
  const put = (whole: number): void => {
    let rest = whole;
    for (; rest >= 128; rest = Math.floor(rest / 128)) bytes[at++] = 128 + (rest % 128);
    bytes[at++] = rest;
  };
  for (const { values, parts } of lists) {
    put(values.length);
    for (let i = 0, last = 0; i < values.length; i++) {
      const whole = Math.min(Math.round(values[i] * parts), Number.MAX_SAFE_INTEGER);
      put(whole - last);
      last = whole;
    }
  }
  const heading = Buffer.from(`${HEADING}${SAMPLE_NAMES.join()}\n`);
  return Buffer.concat([heading, deflateRawSync(bytes.subarray(0, at), { level: 1 })]);
}

/** A list that the file lacks is empty, and one that this release does not know is passed over. */
export function unpackSamples(packed: Buffer): WholeSamples[] {
  const start = packed.toString('latin1', 0, HEADING.length) === HEADING ? packed.indexOf('\n') + 1 : 0;
  const names = start > 0 ? packed.toString('latin1', HEADING.length, start - 1).split(',') : NAMES_IN_FORMAT_2;
  const bytes = inflateRawSync(packed.subarray(start));
  let at = 0;
  const take = (): number => {
    let [whole, scale] = [0, 1];
    for (; bytes[at] >= 128; scale *= 128) whole += (bytes[at++] - 128) * scale;
    return whole + bytes[at++] * scale;
  };
  const list = (): Float64Array => {
    const values = new Float64Array(take());
    for (let i = 0, last = 0; i < values.length; i++) {
      last += take();
      values[i] = last;
    }
    return values;
  };
  const methods: WholeSamples[] = [];
  while (at < bytes.length) methods.push(wholeSamples(Object.fromEntries(names.map((name) => [name, list()]))));
  return methods;
}
