// The download script, against a server of the test's own on loopback. The real addresses are never asked.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { expect, it, onTestFinished } from 'vitest';
import { study } from '../reports/main.js';
import { readJson, scratch, start } from './support/command.js';
import { dataPath, hasPublicData, readCsv } from './support/public-data.js';

const RECIPE = readJson('studies/public/recipe.json');
const SOURCES = readJson('studies/public/sources.json');

/** Serves `contentOf(path)`, and gives a function that runs the script on a folder against it. */
async function mirror(contentOf, asked = []) {
  const server = createServer(({ url }, response) => {
    asked.push(url);
    const content = contentOf(url.slice(1));
    response.writeHead(content === undefined ? 404 : 200).end(content);
  });
  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  onTestFinished(() => server.close());
  const url = `http://127.0.0.1:${server.address().port}`;
  return (folder) => start(process.execPath, ['studies/public/fetch.mjs', '--mirror', url, folder]).ended;
}

it('has a pinned source and a hash for each file of the recipe, and for no other', () => {
  const named = RECIPE.sets.flatMap(({ files, truth }) => [...files, ...(truth.startsWith('data/') ? [truth] : [])]);
  expect(Object.keys(RECIPE.sha256).toSorted()).toEqual([...new Set(named)].toSorted());
  expect(Object.keys(SOURCES).toSorted()).toEqual(Object.keys(RECIPE.sha256).toSorted());
  for (const source of Object.values(SOURCES)) expect(source).toMatch(/^[\w-]+\/[\w-]+\/[\da-f]{40}\//);
});

it('keeps only files with the right hash, names the others, and fetches just those again', async () => {
  const served = { a: 'first', b: 'garbled' };
  const hash = (text) => createHash('sha256').update(text).digest('hex');
  const path = scratch({
    'recipe.json': JSON.stringify({
      sha256: { 'data/a': hash('first'), 'data/b': hash('second'), 'data/c': hash('third') },
    }),
    'sources.json': JSON.stringify({ 'data/a': 'a', 'data/b': 'b', 'data/c': 'c' }),
  });
  const asked = [];
  const fetchInto = await mirror((name) => served[name], asked);
  const first = await fetchInto(path());
  expect([first.code, ...['a', 'b', 'c'].map((name) => existsSync(path('data', name)))]).toEqual([
    1,
    true,
    false,
    false,
  ]);
  expect(first.stderr).toMatch(/\/b: its SHA-256 is .*\n.*\/c: the server answers 404.*\n.*2 of the files are missing/);
  Object.assign(served, { b: 'second', c: 'third' });
  expect((await fetchInto(path())).code).toBe(0);
  expect(asked).toEqual(['/a', '/b', '/c', '/b', '/c']);
});

it.skipIf(!hasPublicData)('fetches the public files, and the recipe then runs on them', async () => {
  const nameOf = (source) => Object.keys(SOURCES).find((name) => SOURCES[name] === source);
  const path = scratch({ 'sources.json': JSON.stringify(SOURCES), 'recipe.json': JSON.stringify(RECIPE) });
  const fetchInto = await mirror((source) => readFileSync(dataPath('..', nameOf(source))));
  expect(await fetchInto(path())).toMatchObject({ code: 0, stderr: '' });
  const options = { subsets: [7], methods: ['best-n', 'best-var'], intervalS: 600, report: false };
  const sets = RECIPE.sets.map((set) => (set.group === 'cities' ? { ...set, options: { intervalS: 10 } } : set));
  writeFileSync(path('recipe.json'), JSON.stringify({ ...RECIPE, options, sets }));
  await study(path('recipe.json'), path('out'));
  const rows = readCsv(path('out/study.csv'));
  expect(rows.filter((row) => row.measured_rms_m > 0)).toHaveLength(16);
  const pooled = readCsv(path('out/comparisons.csv')).find(
    (row) => row.set === '' && row.group === 'stations' && row.measure === 'measured_rms_m',
  );
  expect(pooled).toMatchObject({ method: 'best-n', against: 'best-var' });
  expect(Number(pooled.change_pct)).toBeGreaterThan(10);
});
