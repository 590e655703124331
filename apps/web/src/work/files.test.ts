import { expect, test } from 'vitest';
import { workOfFiles } from './files.ts';
import { FROZEN_WORK } from './format-1.fixture.ts';

const model = { name: 'my model.NM', text: 'mdp\r\nmodule m\rendmodule' };
const properties = { name: 'asks.txt', text: '// endmodule\nPmax=? [ F true ]' };

test('a model and its properties open in either order, with plain line ends', () => {
  const work = workOfFiles([properties, model], FROZEN_WORK);
  expect(work).toEqual(workOfFiles([model, properties], FROZEN_WORK));
  expect(work).toMatchObject({ title: 'my model', model: { text: 'mdp\nmodule m\nendmodule' }, properties });
  expect(work.constants).toEqual({});
});

test('properties alone join the present model and its constants', () => {
  expect(workOfFiles([properties], FROZEN_WORK)).toEqual({ ...FROZEN_WORK, properties });
});

test('the text counts for more than the extension', () => {
  expect(workOfFiles([{ name: 'a.props', text: ' {"jani-version": 1}' }], FROZEN_WORK)).toMatchObject({
    model: { name: 'a.props' },
    properties: { name: 'a.props.props', text: '' },
  });
});

test('two models are refused by name', () => {
  expect(() => workOfFiles([model, { ...model, name: 'b.pm' }], FROZEN_WORK)).toThrow(/my model.NM and b.pm/);
});
