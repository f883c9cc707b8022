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

const DATA: string = join(process.env.GNSS_SELECT_DATA ?? '', 'data');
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

/** A simulated high-rate file: each epoch's records are repeated under new times, so that the sky moves between them. */
export function writeDenser(day: Day, factor: number, to: string): void {
  const [header, body] = splitAtHeader(day.observations);
  const descriptor = openSync(to, 'w');
  writeFileSync(descriptor, header, 'latin1');
  for (const epoch of body.split(/^(?=>| \d\d(?: [ \d]\d){4}[ \d]{3}\.)/m)) {
    const at = epoch.startsWith('>') ? 18 : 15;
    const secondsOf = (copy: number): number => Number(epoch.slice(at, at + 11)) + (copy * day.intervalS) / factor;
    const copies = Array.from({ length: factor }, (_, copy) => secondsOf(copy).toFixed(7).padStart(11));
    writeFileSync(
      descriptor,
      copies.map((seconds) => epoch.slice(0, at) + seconds + epoch.slice(at + 11)).join(''),
      'latin1',
    );
  }
  closeSync(descriptor);
}
