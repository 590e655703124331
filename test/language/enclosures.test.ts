import { InputError, parseProject } from '@pincer/language';
import { Rational } from '@pincer/numeric';
import { expect, it } from 'vitest';
import { jani, op, variable } from '../../packages/language/src/jani/model.fixture.ts';
import { spaceOf } from '../../packages/statespace/src/explore.fixture.ts';

const projectOf = (text: string) => parseProject({ model: { name: 'model', text } });
const isWithin = ({ lower, upper }, bits: number) =>
  upper.subtract(lower).compare(Rational.dyadic(1n, -bits)) < 0;

it.each(['pow(0.5, 0.5)', 'pow(0.5, s+0.5)', 'log(s+2, 3)'])('encloses the probability %s as asked', (p) => {
  const project = projectOf(`dtmc module m s : [0..1]; [] s=0 -> ${p} : (s'=1) + 1-${p} : true; endmodule`);
  const weight = (enclosureBits?: number) => {
    const space = spaceOf(project.instantiate({}, [], { enclosureBits }).model);
    return space.numbers[space.probability[0]];
  };
  expect([weight(1000), weight()].map((enclosure) => isWithin(enclosure, 990))).toEqual([true, false]);
});

it.each(['e', 'π'])('encloses %s as asked', (constant) => {
  const project = projectOf(jani({ variables: [variable('r', 'real', op('/', { constant }, 4))] }));
  expect(isWithin(project.instantiate({}, [], { enclosureBits: 900 }).model.variables[0].initial, 890)).toBe(
    true,
  );
});

it.each([
  'pow(2, s+0.5) < pow(2+1e-90, 0.5) -> true',
  '1/(pow(2+1e-90, s+0.5) - pow(2, 0.5)) > 0 -> true',
  'floor(pow(4+1e-90, s+0.5)) = 2 -> true',
  'true -> 1-pow(1-1e-90, 0.5) : true + pow(1-1e-90, 0.5) : true',
])('marks the fault of %s, which more bits cure', (command) => {
  const project = projectOf(`dtmc module m s : [0..0]; [] ${command}; endmodule`);
  const explore = (enclosureBits?: number) => spaceOf(project.instantiate({}, [], { enclosureBits }).model);
  expect(explore).toThrow(InputError);
  expect(explore).toThrow(
    expect.objectContaining({ diagnostics: [expect.objectContaining({ isImprecise: true })] }),
  );
  expect(explore(600).kindOf(0)).toBe('commands');
});
