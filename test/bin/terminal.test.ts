// The command on a real pseudo-terminal, which util-linux's `script` provides.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { describe, expect, it, vi } from 'vitest';
import { COMMAND, gnssSelect, scratch, start } from '../support/command.js';
import { SAMPLE_PATHS } from '../support/station.js';

const hasScript = /util-linux/.test(spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout ?? '');
const WAIT = { timeout: 60_000, interval: 10 };

function onTerminal(...args) {
  const line = [process.execPath, COMMAND, ...args].map((word) => `'${word}'`).join(' ');
  const { NO_COLOR: _, CI: __, ...inherited } = process.env;
  const env = { ...inherited, TERM: 'xterm-256color', FORCE_COLOR: '1', SHELL: '/bin/sh' };
  return start('script', ['-qec', `stty cols 80 rows 40; exec ${line}`, '/dev/null'], { stdio: 'pipe', env });
}

describe.skipIf(!hasScript && !process.env.GNSS_SELECT_ALL_TOOLS)('on a terminal', () => {
  it('prints in colour what it prints through a pipe, each warning once', async () => {
    const args = ['analyze', ...SAMPLE_PATHS.slice(0, 2), '--to', '01:00', '--no-report', '-o', scratch()('out')];
    const piped = await gnssSelect(...args);
    const { code, stdout } = await onTerminal(...args).ended;
    expect([code, stdout.includes('\x1b[33mwarning:')]).toEqual([0, true]);
    const shown = stripVTControlCharacters(stdout).replaceAll('\r', '');
    expect(shown.match(/warning:/g)).toHaveLength(1);
    expect(shown.slice(shown.indexOf('warning:'))).toBe(piped.stderr + piped.stdout);
  });

  it('tidies up and says so after Ctrl-C under the spinner', async () => {
    const out = scratch()('out');
    const run = onTerminal('plan', SAMPLE_PATHS[1], '--site', '0,0', '--interval', 0.2, '-o', out);
    await vi.waitUntil(() => run.output.stdout.includes('Selecting: epoch') && readdirSync(out).length > 0, WAIT);
    run.child.stdin.write('\x03');
    const { code, stdout } = await run.ended;
    expect([code, existsSync(out)]).toEqual([130, false]);
    expect(stripVTControlCharacters(stdout)).toMatch(/error: Stopped by SIGINT\.\s*$/);
    expect(stdout).not.toContain('\x1b[?25l');
  });

  it('stops on Ctrl-C while it waits for a pipe', async () => {
    const path = scratch();
    spawnSync('mkfifo', [path('obs.12o')]);
    const run = onTerminal('analyze', path('obs.12o'), SAMPLE_PATHS[1], '-o', path('out'));
    await vi.waitUntil(() => run.output.stdout.includes('Reading'), WAIT);
    run.child.stdin.write('\x03');
    expect(await run.ended).toMatchObject({ code: 130, stdout: expect.stringContaining('Stopped by SIGINT') });
  });
});

it.skipIf(!existsSync('/dev/full'))('says when standard output is full', async () => {
  const args = [COMMAND, 'analyze', ...SAMPLE_PATHS, '--to', '00:10', '--no-report', '--json', '-o', scratch()('out')];
  expect(await start('sh', ['-c', 'exec "$@" >/dev/full', 'sh', process.execPath, ...args]).ended).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^error: standard output cannot be written: there is no space/),
  });
});
