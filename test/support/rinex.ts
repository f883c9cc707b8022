// Writes small, made-up RINEX files, and reads them back through the library.
import { formatGpsTime, readRinex, satelliteName } from '../../parsers/index.js';
import { headerLine } from '../../scripts/sample/rinex-text.js';

export { headerLine };

const pad = (value, width) => String(value).padStart(width);

const chunksOf = (items, size) =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));

/** `types` is a list for RINEX 2, and lists by system letter for later versions. */
export function typeLines(types) {
  const lines = (list, size, width, start, label) =>
    chunksOf(list, size)
      .map((part, i) => headerLine((i === 0 ? start : '      ') + part.map((type) => pad(type, width)).join(''), label))
      .join('');
  if (Array.isArray(types)) return lines(types, 9, 6, pad(types.length, 6), '# / TYPES OF OBSERV');
  return Object.entries(types)
    .map(([system, list]) => lines(list, 13, 4, system + pad(list.length, 5), 'SYS / # / OBS TYPES'))
    .join('');
}

export function obsHeader({ types, version = Array.isArray(types) ? '2.11' : '3.04', system = 'M', extra = '' }) {
  const first = headerLine(`${pad(version, 9)}           OBSERVATION DATA    ${system}`, 'RINEX VERSION / TYPE');
  return first + extra + typeLines(types) + headerLine('', 'END OF HEADER');
}

/** A value is a number, null for blank, or [number, signal-strength digit, loss-of-lock digit]. */
const field = (cell) => {
  const [value, digit = ' ', lock = ' '] = Array.isArray(cell) ? cell : [cell];
  return value === null ? ' '.repeat(16) : `${pad(value.toFixed(3), 14)}${lock}${digit}`;
};

function epochLine(isVersion2, time, flag, count) {
  const [year, ...rest] = time.split(/[-T:]/);
  const clock = ` ${rest.slice(0, 4).join(' ')}${pad(Number(rest[4]).toFixed(7), 11)}`;
  return `${isVersion2 ? ` ${year.slice(2)}` : `> ${year}`}${clock}  ${flag}${pad(count, 3)}`;
}

export function epoch2(time, satellites, flag = 0) {
  const names = Object.keys(satellites);
  const list = chunksOf(names, 12).map((part) => part.join(''));
  const records = Object.values(satellites).flatMap((values) => chunksOf(values.map(field), 5));
  const lines = [epochLine(true, time, flag, names.length) + list.join(`\n${' '.repeat(32)}`)];
  return `${[...lines, ...records.map((fields) => fields.join('').trimEnd())].join('\n')}\n`;
}

export function epoch3(time, satellites, flag = 0) {
  const records = Object.entries(satellites).map(([name, values]) => (name + values.map(field).join('')).trimEnd());
  return `${[epochLine(false, time, flag, records.length), ...records].join('\n')}\n`;
}

const changedText = (old, text) =>
  [...text.padEnd(old.length)]
    .map((character, i) => (character === (old[i] ?? ' ') ? ' ' : character.replace(' ', '&')))
    .join('')
    .trimEnd();

function difference(history, order) {
  return order === 0 ? history.at(-1) : difference(history, order - 1) - difference(history.slice(0, -1), order - 1);
}

/**
 * Compact RINEX from whole values. An item is [time, satellites, clock line], or an event's text.
 * `alter` may change each epoch line before it is packed.
 */
export function hatanaka(header, items, alter = (line) => line) {
  const isVersion1 = header.includes('# / TYPES OF OBSERV');
  let text = headerLine(`${isVersion1 ? '1.0' : '3.0'}                 COMPACT RINEX FORMAT`, 'CRINEX VERS   / TYPE');
  text += headerLine('test', 'CRINEX PROG / DATE') + header;
  let lastLine = '';
  let arcs = {};
  for (const item of items) {
    if (typeof item === 'string') {
      text += item.replace(/^ /, '&');
      [lastLine, arcs] = ['', {}];
      continue;
    }
    const [time, satellites, clock = ''] = item;
    const names = Object.keys(satellites);
    const line = alter(epochLine(isVersion1, time, 0, names.length) + (isVersion1 ? '' : '      ') + names.join(''));
    text += `${lastLine === '' ? line.replace(/^ /, '&') : changedText(lastLine, line)}\n${clock}\n`;
    lastLine = line;
    arcs = Object.fromEntries(names.map((name) => [name, arcs[name] ?? { values: [], flags: '' }]));
    for (const [name, cells] of Object.entries(satellites)) {
      const arc = arcs[name];
      const fields = cells.map((cell, column) => {
        const [value] = [cell].flat();
        arc.values[column] = value === null ? [] : [...(arc.values[column] ?? []), Math.round(value * 1000)].slice(-4);
        const history = arc.values[column];
        return value === null ? '' : `${history.length === 1 ? '3&' : ''}${difference(history, history.length - 1)}`;
      });
      const flags = cells.map((cell) => field(cell).slice(14)).join('');
      text += `${`${fields.join(' ')} ${changedText(arc.flags, flags)}`.trimEnd()}\n`;
      arc.flags = flags;
    }
  }
  return text;
}

export const timeAt = (index) => new Date(Date.UTC(2021, 0, 1, 0, 0, 30 * index)).toISOString().slice(0, 23);

/** Epochs of [time, satellites] in which every value differs, so that one read in the wrong place shows. */
export function madeUpEpochs(count, names = ['G01', 'G02', 'R03']) {
  return Array.from({ length: count }, (_, k) => {
    const values = (i) => [2e7 + 1e5 * i + 17.5 * k * k, [1e8 + 9 * k + i, 7], null, -500.25, 2.1e7, 30 + i + k / 8];
    return [timeAt(k), Object.fromEntries(names.map((name, i) => [name, values(i)]))];
  });
}

const TYPES_3 = ['C1C', 'L1C', 'L2W', 'D1C', 'C2W', 'S1C'];
export const HEADER_2 = obsHeader({ types: ['C1', 'L1', 'L2', 'D1', 'P2', 'S1'] });
export const HEADER_3 = obsHeader({ types: { G: TYPES_3, R: TYPES_3 } });

/** Each observation format, as a function from `madeUpEpochs` to a file's text. */
export const FORMATS = {
  'RINEX 2': (epochs) => HEADER_2 + epochs.map(([time, satellites]) => epoch2(time, satellites)).join(''),
  'RINEX 3': (epochs) => HEADER_3 + epochs.map(([time, satellites]) => epoch3(time, satellites)).join(''),
  'RINEX 4': (epochs) => FORMATS['RINEX 3'](epochs).replace('3.04', '4.02'),
  'Hatanaka 1': (epochs) => hatanaka(HEADER_2, epochs),
  'Hatanaka 3': (epochs) => hatanaka(HEADER_3, epochs),
};

/** What `read` must give for `madeUpEpochs`. */
export const truthOf = (epochs) =>
  epochs.map(([time, satellites]) => ({
    time,
    cn0: Object.fromEntries(Object.entries(satellites).map(([name, values]) => [name, values[5]])),
    range: Object.fromEntries(Object.entries(satellites).map(([name, values]) => [name, values[0]])),
  }));

export function navHeader(version, type, extra = '') {
  return (
    headerLine(`${pad(version, 9)}           ${type}`, 'RINEX VERSION / TYPE') + extra + headerLine('', 'END OF HEADER')
  );
}

/** A RINEX 3 or 4 record. A value is a number, or 19 columns of text. */
export function navRecord(name, time, values) {
  const text = (value) => (typeof value === 'string' ? value : value.toExponential(12).replace(/([+-])(\d)$/, '$10$2'));
  const rows = chunksOf([`${name} ${time.replace(/[-T:]/g, ' ')}`, ...values.map((value) => pad(text(value), 19))], 4);
  return `${rows.map((row) => row.join('')).join('\n    ')}\n`;
}

/** The 29 numbers of a Kepler record: a circular orbit unless changed by field index (1 is the clock's bias). */
export function keplerValues(changes = {}) {
  const defaults = { 11: 5153.7, 12: 432_000, 16: 0.96, 22: 2138 };
  return Array.from({ length: 29 }, (_, i) => changes[i + 1] ?? defaults[i + 1] ?? 0);
}

export const GLONASS_VALUES = [1e-5, 0, 0, 25_510, 0, 0, 0, 0, -0.177, 0, 1, 0, 3.577, 0, 0];

export const sourceOf = (content, name = 'test.rnx') => ({ name, bytes: Buffer.from(content) });

export async function read(source) {
  const epochs = [];
  const stations = [];
  const ephemerides = [];
  const warnings = await readRinex(source, {
    onEphemeris: (ephemeris) => ephemerides.push(ephemeris),
    onEpoch: ({ gpsSeconds, count, satellites, cn0DbHz, pseudorangeM, station }) => {
      const byName = (values) =>
        Object.fromEntries(Array.from({ length: count }, (_, i) => [satelliteName(satellites[i]), values[i]]));
      epochs.push({ time: formatGpsTime(gpsSeconds), cn0: byName(cn0DbHz), range: byName(pseudorangeM) });
      stations.push(station);
    },
  });
  return { epochs, stations, ephemerides, warnings, codes: warnings.map(({ code }) => code) };
}

export const readContent = (content) => read(sourceOf(content));
