import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { writeAnalysis } from '../../reports/index.js';
import { headed } from '../../reports/page/parts/table.js';
import { tableFiles } from '../../reports/page/parts/table-files.js';
import { scratch } from '../support/command.js';
import { sourceOf } from '../support/rinex.js';
import { glonassNav, gpsNav, simulate } from '../support/station.js';

const HOSTILE = '\\input{x} ^^5c $a_b$ & 5% #1 ~ [x]|<b> "Zürich" 東京 °';
const hasLatex = spawnSync('pdflatex', ['--version']).status === 0;

async function analysed(marker) {
  const path = scratch();
  const sources = [simulate({ marker }).text, gpsNav(), glonassNav()].map((text, i) => sourceOf(text, `file${i}`));
  return { path, summary: await writeAnalysis(sources, path(), { subset: 4, uereM: 5 }) };
}

function compile(folder) {
  const flags = ['-no-shell-escape', '-interaction=nonstopmode', '-halt-on-error', 'tables.tex'];
  const { status, stdout } = spawnSync('pdflatex', flags, { cwd: folder, encoding: 'utf8' });
  expect(stdout).not.toMatch(/^!|Overfull|too large/m);
  expect(status).toBe(0);
}

it("holds the summary and the paper's two tables, with each column's decimals alike", async () => {
  const { path, summary } = await analysed('TEST');
  const tables = readFileSync(path('tables.md'), 'utf8').split('\n## ').slice(1);
  const cellsOf = (table) => table.match(/^\| .*/gm).map((line) => line.slice(2, -2).split(' | '));
  const { min, max, mean, std } = summary.methods.find(({ method }) => method === 'recursive-el');
  const shown = [min, max, mean, std].map((value) => value.toFixed(2));
  const [first, second] = [1, 2].map((number) => cellsOf(tables.find((table) => table.includes(`Table ${number}`))));
  expect(first[2]).toEqual(['recursive-el', ...shown]);
  expect(second.map((cells) => cells[3])).toEqual(['recursive-el', ...shown.slice(0, 3)]);
  expect(cellsOf(tables[0])).toHaveLength(1 + summary.methods.length);
  for (const [head, ...rows] of tables.map(cellsOf)) {
    for (const [i, heading] of head.entries()) {
      const numbers = rows.map((cells) => cells[i]).filter((cell) => /^-?[\d.]+$/.test(cell));
      expect(new Set(numbers.map((cell) => cell.split('.')[1]?.length)).size, heading).toBeLessThan(2);
    }
  }
});

it("keeps a user's text as text", () => {
  const table = { caption: 'A', columns: headed('text', 'B'), rows: [[HOSTILE]] };
  const [[, markdown], [, tex]] = tableFiles([table], 'C');
  expect(markdown).toContain('| \\\\input{x} ^^5c \\$a\\_b\\$ \\& 5% \\#1 \\~ \\[x\\]\\|\\<b\\> "Zürich" 東京 ° |');
  expect(tex).not.toMatch(/\\input|\^\^|[^\n -~]/);
});

it.skipIf(!hasLatex)('compiles as LaTeX: a run with a hostile name, and many long, wide tables', async () => {
  compile((await analysed(HOSTILE.replace('東京', ''))).path());
  const columns = [...headed('text', 'Method'), ...headed('number', ...Array(30).fill('Mean excess, %'))];
  const rows = Array(70).fill([HOSTILE, ...Array(30).fill('-1.25')]);
  const narrow = { caption: 'Narrow', columns: columns.slice(0, 2), rows: rows.map((row) => row.slice(0, 2)) };
  const tables = [...Array(3).fill({ caption: HOSTILE, columns, rows, note: HOSTILE }), ...Array(20).fill(narrow)];
  compile(scratch(Object.fromEntries(tableFiles(tables, HOSTILE)))());
});
