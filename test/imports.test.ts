import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, it } from 'vitest';

const MAY_IMPORT = {
  bin: ['reports', 'src', 'parsers', 'algorithms'],
  reports: ['src', 'parsers', 'algorithms'],
  src: ['parsers', 'algorithms'],
  parsers: [],
  algorithms: [],
};

const files = Object.keys(MAY_IMPORT).flatMap((top) =>
  readdirSync(top, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => `${top}/${name.replaceAll('\\', '/')}`),
);

/** Imports of types and imports on need count too. */
const imports = new Map(
  files.map((file) => [
    file,
    [...readFileSync(file, 'utf8').matchAll(/(?:from |import\()'(\.[^']+)\.js'/g)].map(([, path]) =>
      posix.join(file, '..', `${path}.ts`),
    ),
  ]),
);

it('imports one way between the top folders', () => {
  const topOf = (file) => file.split('/')[0];
  const edges = [...imports].flatMap(([file, targets]) => targets.map((target) => [file, target]));
  expect(edges.length).toBeGreaterThan(500);
  expect(edges.filter(([file, target]) => ![topOf(file), ...MAY_IMPORT[topOf(file)]].includes(topOf(target)))).toEqual(
    [],
  );
});

it('has no import circle', () => {
  const circles = [];
  const done = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(' > '));
    else if (!done.has(file)) {
      for (const target of imports.get(file) ?? []) visit(target, [...path, file]);
      done.add(file);
    }
  };
  for (const file of files) visit(file, []);
  expect(circles).toEqual([]);
});

/** Each folder of `src/` may import only those before it. */
const STAGES = [
  'base',
  'observations',
  'orbits',
  'ranges',
  'calibration',
  'sky',
  'truth',
  'options',
  'workers',
  'results',
  'run',
  'archive',
  'study',
];

it('has no circle among the folders of src', () => {
  const folderOf = (file) => /^src\/([^/]+)\//.exec(file)?.[1];
  const folders = new Set(files.map(folderOf).filter(Boolean));
  expect([...folders].filter((folder) => !STAGES.includes(folder))).toEqual([]);
  const backward = [...imports].flatMap(([file, targets]) =>
    targets
      .filter((target) => folderOf(file) && STAGES.indexOf(folderOf(target)) > STAGES.indexOf(folderOf(file)))
      .map((target) => `${file} > ${target}`),
  );
  expect(backward).toEqual([]);
});

it('keeps the truth from all that makes a fix or a selection, however indirectly', () => {
  const reached = new Set(
    files.filter((file) => /^(algorithms|src\/(observations|orbits|ranges|calibration|sky))\//.test(file)),
  );
  expect(reached).toContain('src/ranges/solver.ts');
  for (const file of reached) for (const target of imports.get(file) ?? []) reached.add(target);
  expect([...reached].filter((file) => /^(src|parsers)\/truth\//.test(file))).toEqual([]);
});

it('has one type to a name', () => {
  const names = files.flatMap(
    (file) => readFileSync(file, 'utf8').match(/(?<=^(export )?(abstract )?(class|interface|type) )\w+/gm) ?? [],
  );
  expect(names.length).toBeGreaterThan(300);
  expect(names.filter((name, i) => names.indexOf(name) < i)).toEqual([]);
});
