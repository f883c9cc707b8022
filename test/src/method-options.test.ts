import { describe, expect, it } from 'vitest';
import { selectSatellites } from '../../algorithms/index.js';
import { ownMethod } from '../../algorithms/methods/own.js';
import { receiverMethod } from '../../algorithms/methods/receiver.js';
import { filesOfCommand, isCodeFound } from '../../src/options/command-line.js';
import { methodsToRun } from '../../src/options/methods.js';
import { checkOptions } from '../../src/options/options.js';
import { loadOwnMethods } from '../../src/run/own-methods.js';
import { named, ring } from '../algorithms/skies.js';
import { scratch } from '../support/command.js';

const own = (id) => ownMethod({ id, select: () => null });
const toRun = (choice, others = []) => methodsToRun({ methods: undefined, holdPct: undefined, ...choice }, [7], others);
const idsOf = (methods) => methods.map(({ id }) => id);

function passes(call) {
  try {
    call();
    return true;
  } catch {
    return false;
  }
}

it.each([
  ['objective', ['GDOP', 'hdop'], ['tdop', '', 1]],
  ['clock', ['Per-System'], ['each']],
  ['noise', ['EQUAL'], ['none']],
  ['holdPct', [0, 2000], [-1, '5', Number.NaN, Number.POSITIVE_INFINITY]],
  ['maxNodes', [1000, Number.POSITIVE_INFINITY], [0, 1.5, '9']],
  ['subset', [4, 4096], [3, 4.5, 4097]],
])('a run and selectSatellites agree on %s', (name, good, bad) => {
  const sky = named([...ring(5, 10), [0, 90]]);
  for (const value of [...good, ...bad]) {
    const verdicts = [() => checkOptions({ [name]: value }), () => selectSatellites(sky, { subset: 4, [name]: value })];
    expect([value, ...verdicts.map(passes)]).toEqual([value, ...Array(2).fill((good as unknown[]).includes(value))]);
  }
});

describe('the methods to run', () => {
  it('have no baseline unless it is named, and best-araim only with limits', () => {
    expect(idsOf(toRun({})).filter((id) => /random|strongest|greedy|sectors|araim/.test(id))).toEqual([]);
    expect(idsOf(toRun({ integrity: {} }))).toEqual([...idsOf(toRun({})), 'best-araim']);
    expect(() => toRun({ methods: ['best-araim@1min'] })).toThrow('--integrity');
  });

  it.each(['greedy', 'Random', 'receiver', 'best-araim'])('give the id %s to the user’s method', (id) => {
    const mine = own(id);
    expect(toRun({ methods: [id.toLowerCase()] }, [mine])).toEqual([mine]);
    expect(toRun({ integrity: {} }, [mine]).filter((method) => method.id.toLowerCase() === id.toLowerCase())).toEqual([
      mine,
    ]);
    expect(toRun({ methods: [`${id}@1h`] }, [mine])).toMatchObject([{ id: `${id}@1h`, family: 'own' }]);
  });

  it('give steady its margin, with a period too, and each method once', () => {
    const methods = toRun({ methods: ['STEADY@5Min', 'best-7@1h', 'best-n@1h'], holdPct: 2 });
    expect(methods).toMatchObject([{ id: 'steady@5min', holdPct: 2 }, { id: 'best-n@1h' }]);
  });

  it('have receiver once a log has brought it', () => {
    const methods = ['receiver@1min', 'best-n'];
    expect(idsOf(toRun({ methods }))).toEqual(['best-n']);
    expect(idsOf(toRun({ methods }, [receiverMethod(() => undefined)]))).toEqual(methods);
  });

  it('are refused with the part that is wrong', () => {
    expect(() => toRun({ methods: ['best-n@soon'] })).toThrow('Give a period such as');
    expect(() => toRun({ methods: ['nobody@5min'] })).toThrow('Give some of all-in-view');
    expect(() => toRun({ methods: ['kihara@5min'] })).toThrow('exactly 4');
  });
});

describe('a command', () => {
  it('is parted from its id at the first equals sign', () => {
    expect(checkOptions({ methodCommands: 'a = X=1 ./b' }).methodCommands).toEqual([{ id: 'a', command: 'X=1 ./b' }]);
    for (const text of ['python3 a.py', 'python3 a.py k=3', 'a=', '=b']) {
      expect(() => checkOptions({ methodCommands: text })).toThrow("'mine=python3 mine.py'");
    }
  });

  it.each([
    ['python3 $PWD/m.py 2>&1', ['m.py'], true],
    ['export HOME="$PWD/sub"; python3 ~/p.py', ['sub/p.py'], true],
    ['D=sub; python3 "$D"/p.py', ['sub/p.py'], true],
    ['cd sub && python3 p.py', ['sub/p.py'], true],
    ['python3 -m sub.p', ['sub/p.py'], true],
    ["python3 '$PWD/m.py'", [], false],
    ['venv/python3 -m installed w.json', ['venv/python3', 'w.json'], false],
    ['. ./env.sh && on-the-path', ['env.sh'], false],
  ])('%s has the files %j, and its code is found: %s', (command, names, isFound) => {
    const path = scratch({ 'm.py': '', 'sub/p.py': '', 'w.json': '', 'env.sh': '', 'venv/python3': '' });
    const line = { command, cwd: path() };
    expect([filesOfCommand(line), isCodeFound(line)]).toEqual([names.map((name) => path(name)), isFound]);
  });

  it('names its script and data, but not its log', () => {
    const path = scratch({ 'my method.py': '', 'w.json': '', 'log.txt': '', 'sub/x': '' });
    const command = 'python3 -u "my method.py" --weights=w.json sub 2> log.txt';
    expect(filesOfCommand({ command, cwd: path() })).toEqual([path('my method.py'), path('w.json')]);
  });

  it.each([
    [
      'my_method.py',
      'import sys\nfor line in sys.stdin: pass',
      /is Python, not .*--method-command 'my-method=python3 /,
    ],
    ['pick.m', '% picks\nfunction pick\nend', /is MATLAB.*--method-command 'pick=/],
    ['pick.jl', 'x = 1', /is Julia.*--method-command 'pick=julia /],
    ['pick.c', '#include <stdio.h>', /not a JavaScript module.*--method-command 'pick=/],
    ['subsets.csv', 'time,method,satellites', /--selections/],
    ['module.js', 'export default {', /ends in \.mjs/],
  ])('is advised for the method file %s', async (name, text, advice) => {
    await expect(loadOwnMethods(checkOptions({ methodFiles: scratch({ [name]: text })(name) }))).rejects.toThrow(
      advice,
    );
  });
});
