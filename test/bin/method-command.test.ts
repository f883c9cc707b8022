import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { describe, expect, it, onTestFinished } from 'vitest';
import { closeMethods } from '../../algorithms/core/method.js';
import { Selector } from '../../algorithms/selector.js';
import { analyze, sweep } from '../../src/index.js';
import { commandMethod } from '../../src/run/programs/command-method.js';
import { drawer, named, SHAPES, selectorOptions, usable } from '../algorithms/skies.js';
import { COMMAND, gnssSelect, scratch, start } from '../support/command.js';
import { SAMPLE_PATHS } from '../support/station.js';

const hasPython = spawnSync('python3', ['--version']).error === undefined || process.env.GNSS_SELECT_ALL_TOOLS;
const SKY = named(SHAPES.random(8, drawer(1)));
const ANSWER = `echo '["G01","G02","G03","G04"]'`;
const linesOf = (path) =>
  readFileSync(path, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

/** Runs a shell command as a method for three epochs. */
function runCommand(command, { limitS = 20, cwd = undefined } = {}) {
  const method = commandMethod({ id: 'mine', command, cwd }, limitS, []);
  const selector = new Selector(selectorOptions({ methods: [method], subset: 4, timed: true }));
  try {
    for (const timeS of [0, 1, 2]) selector.select(usable(SKY, timeS));
    return selector.selections[0];
  } finally {
    closeMethods([method]);
  }
}

/** A process that has ended, but that nobody has waited for, does not count. */
function isRunning(pid) {
  const state = spawnSync('ps', ['-o', 'stat=', '-p', pid], { encoding: 'utf8' }).stdout.trim();
  return state !== '' && !state.startsWith('Z');
}

/** A command that leaves a grandchild which ignores SIGTERM, and a wait for both processes' ids. */
function withGrandchild(path, rest) {
  const command = `trap '' TERM; sleep 60 & echo $$ $! > '${path('ids.new')}'; mv '${path('ids.new')}' '${path('ids')}'; ${rest}`;
  const pids = async () => {
    await expect.poll(() => existsSync(path('ids')), { timeout: 60_000 }).toBe(true);
    return readFileSync(path('ids'), 'utf8').trim().split(' ');
  };
  return { command, pids };
}

const expectGone = (pids) => expect.poll(() => pids.filter(isRunning), { timeout: 20_000 }).toEqual([]);

describe.skipIf(process.platform === 'win32')('a program as a method', () => {
  it.skipIf(!hasPython)(
    'is told what a JavaScript method is, and the Python example chooses as its twin does',
    async () => {
      const path = scratch();
      const contexts = [];
      const select = ({ time, subset, previous, satellites }) => {
        contexts.push(structuredClone({ time, subset, previous, satellites }));
        const [highest, ...others] = satellites.sort((a, b) => b.elevationDeg - a.elevationDeg);
        others.sort((a, b) => a.azimuthDeg - b.azimuthDeg);
        const rest = Array.from(
          { length: subset - 1 },
          (_, k) => others[Math.floor((k * others.length) / (subset - 1))],
        );
        return [highest, ...rest].map(({ satellite }) => satellite);
      };
      const methodCommands = `spread=tee '${path('asked')}' | python3 examples/spread.py`;
      const { methods } = await analyze(SAMPLE_PATHS, {
        intervalS: 3600,
        methods: [{ id: 'twin', select }],
        methodCommands,
      });
      expect({ ...methods[1], method: 'twin' }).toEqual({ ...methods[0], epochs: 24 });
      const near = (_, value) => (typeof value === 'number' ? expect.closeTo(value, 8) : value);
      expect(linesOf(path('asked'))).toEqual(JSON.parse(JSON.stringify(contexts), near));
      expect(contexts[5].satellites.every(({ postfitM }) => postfitM !== null && Math.abs(postfitM) < 20)).toBe(true);
    },
  );

  it.skipIf(!hasPython)(
    'serves all of a sweep’s sizes and skies from one start, each with its own last answer',
    async () => {
      const path = scratch();
      const methodCommands = `spread=tee '${path('asked')}' | python3 examples/spread.py`;
      const options = {
        intervalS: 43_200,
        subsets: [4, 5],
        systemSets: ['G', 'GR'],
        methods: 'best-n',
        position: false,
      };
      await sweep(SAMPLE_PATHS, { ...options, methodCommands });
      const cases = ['G 5 4', 'G 5 5', 'G,R 5 4', 'G,R 5 5'];
      expect(
        linesOf(path('asked')).map(
          (asked) => `${asked.systems} ${asked.maskDeg} ${asked.subset} ${asked.previous.length}`,
        ),
      ).toEqual([...cases.map((text) => `${text} 0`), ...cases.map((text) => `${text} ${text.at(-1)}`)]);
    },
  );

  it('is not charged for its start, and may tidy up at the end of its input', () => {
    const path = scratch();
    const began = performance.now();
    const { count, elapsedMs } = runCommand(`sleep 0.5; while read x; do ${ANSWER}; done; sleep 0.1; : > done`, {
      cwd: path(),
    });
    expect([count, existsSync(path('done'))]).toEqual([4, true]);
    expect(elapsedMs).toBeGreaterThan(0);
    expect(elapsedMs).toBeLessThan(performance.now() - began - 500);
  });

  it('may answer null, end its lines as Windows does, and write much to standard error', () => {
    const command = `while read x; do head -c 300000 /dev/zero >&2; printf 'null\\r\\n'; done`;
    expect(runCommand(command)).toMatchObject({ outcome: 'singular', count: 0 });
  });

  it.each([
    [
      `read x; ${ANSWER}; read x; printf 'one\\n\\033[2Jtwo\\n' >&2; exit 3`,
      /at second 1: .* exit code 3 .* ends: one \| +\[2Jtwo\./,
    ],
    ['read x; kill -9 $$', /at second 0: .* ended by SIGKILL/],
    ['read x; sleep 60 & exit 0', /exit code 0 before it answered/],
    ['no-such-program-here', /cannot be run.* not found/],
    ['echo oops >&2; sleep 0.1; read x; echo Welcome; read x', /answered 'Welcome', which is not JSON.* ends: oops/],
    [`read x; echo '{"a":1}'; read x`, /answered an object in place of a list/],
    [`read x; echo '["G01","X9"]'; read x`, /'X9', which is not a usable satellite/],
    [`read x; echo '["G01","G02","G03","G04","G05"]'; read x`, /5 satellites, and the subset is 4/],
    [`while read x; do printf 'null\\nnull\\n'; done`, /wrote 'null' after its answer/],
    ['read x; tr "\\0" x < /dev/zero', /longer than any list/],
  ])('stops the run with the epoch and the cause, for: %s', (command, message) => {
    expect(() => runCommand(command)).toThrow(message);
  });

  it('that hangs, or holds its answer back, runs out of time', () => {
    const options = { limitS: 0.25 };
    expect(() => runCommand('echo busy >&2; cat > /dev/null', options)).toThrow(
      /second 0: .*no answer in 0.5 s.*busy.*--method-timeout/,
    );
    expect(() => runCommand('cat > /dev/null; echo null', options)).toThrow(/only when its input was closed.*flush/);
  });

  it('cannot start in a folder that is not there', () => {
    expect(() => runCommand('true', { cwd: scratch()('none') })).toThrow('cannot be run');
  });

  it('leaves no process behind a run that ends', async () => {
    const { command, pids } = withGrandchild(scratch(), `while read x; do ${ANSWER}; done`);
    runCommand(command);
    await expectGone(await pids());
  });

  it('leaves no process behind a thread that is terminated', async () => {
    const { command, pids } = withGrandchild(scratch(), 'wait');
    const library = JSON.stringify(pathToFileURL('dist/index.js'));
    const workerData = [SAMPLE_PATHS, { to: '00:05', methodCommands: `mine=${command}` }];
    const code = `import(${library}).then(({ analyze }) => analyze(...require('node:worker_threads').workerData))`;
    const worker = new Worker(code, { eval: true, workerData });
    const started = await pids();
    expect(started.filter(isRunning)).toHaveLength(2);
    await worker.terminate();
    await expectGone(started);
  });

  it.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
    ['SIGKILL', null],
  ] as const)('lets %s end the command that waits for it, and leaves no process', async (signal, code) => {
    const path = scratch();
    const { command, pids } = withGrandchild(path, 'wait');
    const flags = ['--to', '00:05', '--method-command', `mine=${command}`, '-o', path('out')];
    const { child, ended } = start(process.execPath, [COMMAND, 'analyze', ...SAMPLE_PATHS, ...flags]);
    onTestFinished(() => void child.kill('SIGKILL'));
    const started = await pids();
    child.kill(signal);
    const result = await ended;
    await expectGone(started);
    // Some releases of Node leave SIGTERM to the system.
    if (result.signal === signal) return;
    expect([result.code, result.stderr, readdirSync(path())]).toEqual([
      code,
      `error: Stopped by ${signal}.\n`,
      ['ids'],
    ]);
  });
});

describe('a JavaScript method', () => {
  it.skipIf(process.platform === 'win32').each(['export default { id: "mine", select: hang };', 'hang();'])(
    'that never returns does not survive SIGTERM: %s',
    async (ending) => {
      const hang = "function hang() { writeFileSync(new URL('began', import.meta.url), ''); for (;;); }";
      const path = scratch({ 'mine.mjs': `import { writeFileSync } from 'node:fs';\n${hang}\n${ending}` });
      const flags = ['--to', '00:05', '--method-file', path('mine.mjs'), '-o', path('out')];
      const { child, ended } = start(process.execPath, [COMMAND, 'analyze', ...SAMPLE_PATHS, ...flags]);
      onTestFinished(() => void child.kill('SIGKILL'));
      await expect.poll(() => existsSync(path('began')), { timeout: 60_000 }).toBe(true);
      child.kill('SIGTERM');
      expect([(await ended).code === 0, existsSync(path('out'))]).toEqual([false, false]);
    },
  );

  it('prints to standard error, so that --json stays JSON', async () => {
    const select = "() => { console.log('said'); console.table([1]); process.stdout.write('wrote'); return null; }";
    const path = scratch({
      'mine.mjs': `process.stdout.write('loaded');\nexport default { id: 'mine', select: ${select} };`,
    });
    const flags = ['--to', '00:02', '--json', '--no-report', '--method-file', path('mine.mjs'), '-o', path('out')];
    const { stdout, stderr } = await gnssSelect('analyze', ...SAMPLE_PATHS, ...flags);
    expect([JSON.parse(stdout).command, stderr]).toEqual(['analyze', expect.stringMatching(/loaded.*said.*wrote/s)]);
  });
});
