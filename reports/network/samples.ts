// The values that a day's quantiles come from, kept so that quantiles over many days are exact.
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Samples } from '../../src/results/tally.js';

export type SampleName = keyof Samples;

/** Values are kept as whole numbers of these parts: a DOP as the tables print it, an error to 0.1 mm. */
export const PARTS: Readonly<Record<SampleName, number>> = { dops: 1e6, horizontalM: 1e4 };
export const SAMPLE_NAMES: readonly SampleName[] = Object.keys(PARTS) as SampleName[];

/** One method's samples as whole numbers of `PARTS`, each list ascending. */
export type WholeSamples = Readonly<Record<SampleName, Float64Array>>;

const MOST_BYTES_A_NUMBER = 8;

/** For each method and sample, its length and then the steps between its values, seven bits to a byte; deflated. */
export function packSamples(methods: readonly Samples[]): Buffer {
  const lists = methods.flatMap((samples) =>
    SAMPLE_NAMES.map((name) => ({ values: samples[name], parts: PARTS[name] })),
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
  return deflateRawSync(bytes.subarray(0, at), { level: 1 });
}

export function unpackSamples(packed: Buffer): WholeSamples[] {
  const bytes = inflateRawSync(packed);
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
  while (at < bytes.length)
    methods.push(Object.fromEntries(SAMPLE_NAMES.map((name) => [name, list()])) as WholeSamples);
  return methods;
}
