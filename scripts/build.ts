// Builds dist/: the command, its worker, the library's entries with their types, and the report's script and style.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { type BuildOptions, build, type Metafile } from 'esbuild';
import manifest from '../package.json' with { type: 'json' };

const SAMPLE: readonly string[] = ['obs.12o', 'nav.12n', 'nav.12g'].map((name) => `sample-data/${name}`);
const COMMON: BuildOptions = { bundle: true, outdir: 'dist', metafile: true, charset: 'utf8', logLevel: 'warning' };

/** The licence of each package that a bundle holds code of. */
function notices(metafile: Metafile | undefined): string[] {
  const paths = Object.values(metafile?.outputs ?? {}).flatMap(({ inputs }) => Object.keys(inputs));
  const names = new Set(paths.flatMap((path) => /node_modules\/([^/]+)/.exec(path)?.[1] ?? []));
  return [...names].sort().map((name) => {
    const folder = join('node_modules', name);
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file)) ?? 'LICENSE';
    return `${name}\n\n${readFileSync(join(folder, licence), 'utf8').trim()}\n`;
  });
}

rmSync('dist', { recursive: true, force: true });

const NODE: BuildOptions = { ...COMMON, platform: 'node', target: 'node20', minifySyntax: true };
const dependencies = Object.keys(manifest.dependencies);

// d3 is bundled, as its hundreds of modules would take longer to load than the figures take to draw.
await build({
  ...NODE,
  entryPoints: {
    index: 'reports/main.ts',
    parsers: 'parsers/index.ts',
    algorithms: 'algorithms/index.ts',
    reports: 'reports/index.ts',
  },
  format: 'esm',
  splitting: true,
  chunkNames: 'chunks/[name]-[hash]',
  external: dependencies,
});

// The command and its worker start fastest as one CommonJS file each.
const node = await build({
  ...NODE,
  entryPoints: { command: 'bin/gnss-select.ts', worker: 'reports/batch/worker.ts' },
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  define: { 'import.meta.url': '__filename' },
  minifyWhitespace: true,
  lineLimit: 200,
  legalComments: 'none',
  external: dependencies.filter((name) => name !== 'commander'),
});

/**
 * Makes the command a function for `launch.cjs` to call. Code that is run from saved bytecode cannot `import()`, and
 * ASCII needs no decoding.
 */
function wrapCommand(): void {
  const body = readFileSync('dist/command.cjs', 'utf8')
    .replace(/^#!.*/, '')
    .replace(/\bimport\(/g, 'importOutside(')
    .replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  writeFileSync('dist/command.cjs', `(function (require, __filename, importOutside) {${body}})`);
  copyFileSync('scripts/launch.cjs', 'dist/gnss-select.cjs');
  chmodSync('dist/gnss-select.cjs', 0o755);
}

function saveBytecode(): void {
  const out = mkdtempSync(join(tmpdir(), 'gnss-select-build-'));
  const args = ['dist/gnss-select.cjs', 'analyze', ...SAMPLE, '--interval', '1h', '--out', out];
  execFileSync(process.execPath, args, { env: { ...process.env, GNSS_SELECT_SAVE_BYTECODE: '1' } });
  rmSync(out, { recursive: true });
}

const page = await build({
  ...COMMON,
  entryPoints: ['reports/page/browser/page.ts', 'reports/page/browser/page.css'],
  target: 'es2020',
  minify: true,
  banner: { js: '/* Includes parts of D3, Copyright (c) Mike Bostock, under the ISC licence. */' },
});
writeFileSync('dist/THIRD-PARTY-LICENSES.txt', [...notices(node.metafile), ...notices(page.metafile)].join('\n\n'));

wrapCommand();
saveBytecode();

const typescript = dirname(createRequire(import.meta.url).resolve('typescript/package.json'));
execFileSync(process.execPath, [join(typescript, 'bin/tsc'), '-p', 'tsconfig.build.json'], { stdio: 'inherit' });
