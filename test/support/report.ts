import { readdirSync, readFileSync } from 'node:fs';
import { writeAnalysis } from '../../reports/index.js';
import { scratch } from './command.js';
import { readCsv } from './public-data.js';
import { sourceOf } from './rinex.js';
import { glonassNav, gpsNav, simulate, steps } from './station.js';

export const NAV = [sourceOf(gpsNav(), 'n'), sourceOf(glonassNav(), 'g')];
export const HOUR = { timesS: steps(0, 60, 60) };

/** The data of a page's figures, by name. */
export function figureData(page) {
  const scripts = [...page.matchAll(/<script type="application\/json">(.*?)<\/script>/g)];
  return Object.fromEntries(scripts.map(([, json]) => JSON.parse(json).figure).map((data) => [data.name, data]));
}

/** The cells of the first table in `tables.md` whose caption matches, by their row's name and their heading. */
export function markdownTable(markdown, caption) {
  const table = markdown.split('\n## ').find((text) => caption.test(text.split('\n')[0]));
  const plain = (line) => line.replaceAll('\\', '').replaceAll('\u00a0', ' ').slice(2, -2).split(' | ');
  const [head, ...rows] = table.match(/^\| .*/gm).map(plain);
  return Object.fromEntries(rows.map((row) => [row[0], Object.fromEntries(row.map((cell, i) => [head[i], cell]))]));
}

/** A run's print figures by name, its page, the data of the page's figures, and its CSV files. */
export async function written(write, sources, options) {
  const path = scratch();
  const summary = await write(sources, path(), options);
  const read = (name) => readFileSync(path(name), 'utf8');
  const names = readdirSync(path('figures'));
  const page = read('report.html');
  return {
    summary,
    page,
    read,
    svgs: Object.fromEntries(names.map((name) => [name.slice(0, -4), read(`figures/${name}`)])),
    data: figureData(page),
    csv: (name) => readCsv(path(name)),
    table: (caption) => markdownTable(read('tables.md'), caption),
  };
}

export const observed = (station) => [sourceOf(simulate(station).text), ...NAV];
export const analysis = (station, options) => written(writeAnalysis, observed(station), options);
