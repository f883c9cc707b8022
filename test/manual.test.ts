import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { DIAGNOSTICS } from '../parsers/diagnostics.js';
import { LIMITS } from '../parsers/limits.js';
import { TABLE_LIMITS } from '../parsers/tables/limits.js';
import { DIAGNOSTICS_PAGE } from '../scripts/diagnostics-page.js';
import { COMMAND, scratch, start } from './support/command.js';

const PAGES = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))];

function anchorsOf(page) {
  const headings = readFileSync(page, 'utf8').match(/(?<=^#+ ).*/gm);
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

it('has no broken link, and no page that the README does not lead to', () => {
  const links = PAGES.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)].map(([, path, anchor]) => ({
      page,
      target: path ? join(dirname(page), path) : page,
      anchor,
    })),
  );
  expect(
    links.filter(({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor))),
  ).toEqual([]);
  expect(
    PAGES.slice(1).filter((name) => !links.some(({ page, target }) => page === 'README.md' && target === name)),
  ).toEqual([]);
});

it("has the code's table of warnings and notes as its page of diagnostics", () => {
  expect(readFileSync('docs/diagnostics.md', 'utf8')).toBe(DIAGNOSTICS_PAGE);
});

it('has no warning or note in that table that the source never raises', () => {
  const source = ['parsers', 'src', 'reports']
    .flatMap((top) => readdirSync(top, { recursive: true }).map((name) => join(top, name)))
    .filter((path) => path.endsWith('.ts') && !path.endsWith('diagnostics.ts'))
    .map((path) => readFileSync(path, 'utf8'))
    .join();
  expect(DIAGNOSTICS.filter(({ code }) => !source.includes(`'${code}'`))).toEqual([]);
});

it.each(Object.entries({ ...LIMITS, ...TABLE_LIMITS }))('states the limit on %s', (name, limit) => {
  const section = readFileSync('docs/inputs.md', 'utf8').split('## Limits')[1];
  const power = Math.floor(Math.log2(limit) / 10);
  const text = name.endsWith('Bytes') ? `${limit / 1024 ** power} ${' KMG'[power]}iB` : limit.toLocaleString('en-US');
  expect(section).toMatch(new RegExp(`(?<![\\d,])${text}(?!,?\\d)`));
});

it('has a guide whose commands work as written', async () => {
  const path = scratch();
  mkdirSync(path('bin'));
  symlinkSync(COMMAND, path('bin/gnss-select'));
  symlinkSync(resolve('sample-data'), path('sample-data'));
  const blocks = [...readFileSync('docs/guide.md', 'utf8').matchAll(/```sh\n(.*?)```/gs)].map(([, code]) => code);
  const offline = blocks.filter((code) => !code.includes('# Needs the internet'));
  const env = { ...process.env, PATH: `${path('bin')}${delimiter}${process.env.PATH}` };
  const { code, stdout, stderr } = await start('bash', ['-ec', offline.join('')], { cwd: path(), env }).ended;
  expect([code, stderr]).toEqual([0, expect.not.stringContaining('warning')]);
  expect(stdout.match(/^Finding/gm)).toHaveLength(offline.join('').match(/^gnss-select/gm).length);
  expect(stdout.replace(/\s+/g, ' ')).toContain('4.5% higher than');
  expect(readFileSync(path('again/study.csv'), 'utf8')).toBe(readFileSync(path('study/study.csv'), 'utf8'));
  expect(readFileSync(path('study/study.csv'), 'utf8')).toContain(',mine,');
});
