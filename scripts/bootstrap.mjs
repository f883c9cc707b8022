// Installs the dependencies if they are missing, then builds if the source has changed. It is plain JavaScript
// because it must run in a fresh clone, with nothing but Node and npm.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const SOURCES = [
  'bin',
  'reports',
  'src',
  'parsers',
  'algorithms',
  'scripts/build.ts',
  'scripts/launch.cjs',
  'package.json',
];
const BUILT_LAST = 'dist/types/reports/main.d.ts';

function runNode(...args) {
  // Output goes to stderr, so that `npm pack --json` and `npm start -- --json` stay readable by programs.
  const { status } = spawnSync(process.execPath, args, { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

function changedMs(path) {
  const stats = statSync(path);
  const inside = stats.isDirectory() ? readdirSync(path).map((name) => changedMs(join(path, name))) : [];
  return Math.max(stats.mtimeMs, ...inside);
}

if (!['tsx', 'typescript', 'vitest'].every((name) => existsSync(join('node_modules', name, 'package.json')))) {
  // A global install from a git URL runs this too, and hands its own settings down.
  const local = ['--global=false', '--location=project', `--prefix=${process.cwd()}`, '--dry-run=false'];
  runNode(process.env.npm_execpath, 'ci', ...local, '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund');
}
if (!existsSync(BUILT_LAST) || changedMs(BUILT_LAST) < Math.max(...SOURCES.map(changedMs))) {
  runNode('--import', 'tsx', 'scripts/build.ts');
}
