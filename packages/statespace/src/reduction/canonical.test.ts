import { expect, it } from 'vitest';
import { isCanonical } from './canonical.ts';

const blocks = [
  [0, 1],
  [2, 3],
  [4, 5],
];
const clearing = (variable, ...dead) => ({ variable, dead });
const controls = blocks.map(([variable, own]) => clearing(variable, [own], []));

it.each([
  ['controls that are alike in each block', {}, true],
  ['a variable that never matters, outside the blocks', { irrelevant: [6] }, true],
  ['such a variable in one block alone', { irrelevant: [5], controls: [] }, false],
  ['a block without its control', { controls: controls.slice(0, 2) }, false],
  ['a control that clears at another value', { controls: controls.with(1, clearing(2, [], [3])) }, false],
  ['a control that is cleared', { controls: [...controls, clearing(6, [0, 2, 4])] }, false],
  ['symmetries that overlap', { controls: [], symmetries: [{ blocks }, { blocks: [[5], [6]] }] }, false],
])('judges a reduction with %s', (_, parts, expected) => {
  expect(isCanonical({ irrelevant: [], controls, symmetries: [{ blocks }], ...parts })).toBe(expected);
});
