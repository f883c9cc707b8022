import { renameSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { StagedFolder } from '../../reports/folder/staged-folder.js';
import { scratch, tree } from '../support/command.js';

vi.mock('node:fs', { spy: true });

const { renameSync: realRename } = await vi.importActual('node:fs');
const LAYOUT = { marks: { a: 'ours', 'more/b': 'ours', 'more/c': 'ours', last: 'ours' }, always: ['a', 'last'] };

function write(folder, names, text) {
  const staged = new StagedFolder(folder, LAYOUT);
  try {
    for (const name of names) staged.open(name)(text);
    staged.commit();
  } finally {
    staged.close();
  }
}

it.each([0, 1, 2, 3, 4, 5])('puts the previous result back when the swap fails at step %i', (failingStep) => {
  const folder = scratch()();
  vi.mocked(renameSync).mockImplementation(realRename);
  write(folder, ['a', 'more/b', 'last'], 'ours, old');
  const before = tree(folder);
  let step = 0;
  vi.mocked(renameSync).mockImplementation((from, to) => {
    if (step++ === failingStep) throw new Error('the disk failed');
    realRename(from, to);
  });
  expect(() => write(folder, ['a', 'more/c', 'last'], 'ours, new')).toThrow('the disk failed');
  expect(tree(folder)).toEqual(before);
});
