import { closeSync, existsSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';

export interface Day {
  readonly name: string;
  readonly observations: string;
  readonly navigation: readonly string[];
  readonly intervalS: number;
  /** The same observations as gzipped Hatanaka, if there are any. */
  readonly packed?: string;
}

const SAMPLE: Day = {
  name: 'the simulated sample day',
  observations: 'sample-data/obs.12o',
  navigation: ['sample-data/nav.12n', 'sample-data/nav.12g'],
  intervalS: 60,
};

export const DATA: string = join(process.env.GNSS_SELECT_DATA ?? '', 'data');
const ESBC: string = join(DATA, 'esbc-2020/ESBC00DNK_R_20201770000_01D');

export const HAS_PUBLIC_DATA: boolean = existsSync(`${ESBC}_MN.rnx.gz`);

function unpacked(path: string, to: string): string {
  writeFileSync(to, gunzipSync(readFileSync(path)));
  return to;
}

/** The day that single runs are measured on. */
export function mainDay(folder: string): Day {
  if (!HAS_PUBLIC_DATA) return SAMPLE;
  return {
    name: 'ESBC, 2020-06-25, five systems',
    observations: unpacked(`${ESBC}_30S_MO.rnx.gz`, join(folder, 'obs.rnx')),
    navigation: [unpacked(`${ESBC}_MN.rnx.gz`, join(folder, 'nav.rnx'))],
    intervalS: 30,
    packed: `${ESBC}_30S_MO.crx.gz`,
  };
}

function splitAtHeader(path: string): [header: string, body: string] {
  const text = readFileSync(path, 'latin1');
  const end = text.indexOf('\n', text.indexOf('END OF HEADER')) + 1;
  return [text.slice(0, end), text.slice(end)];
}

const FIELD = 16;

/** By satellite, its RINEX 3 record's codes and phases, with NaN for other values. The first must be a pseudorange. */
function rangesOf(epoch: string = ''): Map<string, number[]> {
  return new Map(
    Array.from(epoch.matchAll(/^([A-Z]\d\d)( +\d{8}\.\d{3}.*)/gm), ([, name, fields]) => [
      name,
      (fields.match(/.{1,16}/g) ?? []).map((field) =>
        /\d{7}\./.test(field) ? Number(field.slice(0, 14)) : Number.NaN,
      ),
    ]),
  );
}

/** A record at a share of the way to the next epoch, on the parabola through three. Empty if its first range has none. */
function movedOn(record: string, [last, now, next]: readonly (readonly number[] | undefined)[], share: number): string {
  if (!last || !now || !next) return '';
  let text = record.slice(0, 3);
  for (let i = 0; i < now.length; i++) {
    const field = record.slice(3 + i * FIELD, 3 + (i + 1) * FIELD).trimEnd();
    const moved = now[i] + (share * (next[i] - last[i]) + share ** 2 * (next[i] - 2 * now[i] + last[i])) / 2;
    const movedText = Number.isNaN(moved) ? '' : `${moved.toFixed(3).padStart(14)} ${field.slice(15)}`;
    text += (Number.isNaN(now[i]) ? field : movedText).padEnd(FIELD);
  }
  return `${text.trimEnd()}\n`;
}

/**
 * A simulated high-rate file: each epoch's records are repeated under new times. In RINEX 3 the codes and
 * phases move on with the time, as they must to give a fix, and a satellite without a range is left out of the repeats.
 */
export function writeDenser(day: Day, factor: number, to: string): void {
  const [header, body] = splitAtHeader(day.observations);
  const descriptor = openSync(to, 'w');
  writeFileSync(descriptor, header, 'latin1');
  const epochs = body.split(/^(?=>| \d\d(?: [ \d]\d){4}[ \d]{3}\.)/m);
  for (const [index, epoch] of epochs.entries()) {
    const at = epoch.startsWith('>') ? 18 : 15;
    const around = [index - 1, index, index + 1].map((near) => rangesOf(epochs[near]));
    const [first, ...records] = epoch.split(/(?<=\n)/);
    const copyAt = (share: number): string => {
      const seconds = (Number(first.slice(at, at + 11)) + share * day.intervalS).toFixed(7).padStart(11);
      const line = first.slice(0, at) + seconds + first.slice(at + 11);
      if (around[1].size === 0 || share === 0) return line + records.join('');
      const moved = records
        .map((record) =>
          movedOn(
            record,
            around.map((ranges) => ranges.get(record.slice(0, 3))),
            share,
          ),
        )
        .filter(Boolean);
      return moved.length === 0 ? '' : `${line.slice(0, 32)}${String(moved.length).padStart(3)}\n${moved.join('')}`;
    };
    writeFileSync(descriptor, Array.from({ length: factor }, (_, copy) => copyAt(copy / factor)).join(''), 'latin1');
  }
  closeSync(descriptor);
}
