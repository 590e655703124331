import { InputError, parseProject } from '@pincer/language';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { evaluateIn } from '../explored-space.ts';
import { initialStates } from '../initial/initial-states.ts';
import { Layout, writeField } from '../layout.ts';
import { NumberTable } from '../number-table.ts';
import { RACE } from '../origins.ts';
import { Successors } from '../successors.ts';
import { findReduction } from './find-reduction.ts';
import { networks } from './networks.fixture.ts';
import { compileRepresentatives } from './representatives.ts';

function instanceOf(text, conditions, reward?) {
  const properties = [{ name: 'properties', text: reward ? `R{"${reward}"}max=? [ C ]` : '' }];
  const project = parseProject({ model: { name: 'model', text }, properties });
  const instance = project.instantiate({}, project.properties);
  const expressions = conditions.map((text) => instance.condition({ name: 'condition', text }));
  const rewards = project.properties.map((entry) => (instance.property(entry).formula as any).reward);
  return { model: instance.model, observed: { expressions, rewards } };
}

function reductionOf({ model, observed }) {
  const work = findReduction(model, observed);
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

/** With the names of the variables in place of their numbers. */
function named(text, ...conditions) {
  const instance = instanceOf(text, conditions);
  const { irrelevant = [], controls = [], symmetries = [] } = reductionOf(instance) ?? {};
  const names = (variables) => variables.map((variable) => instance.model.variables[variable].name).join();
  return {
    irrelevant: names(irrelevant),
    dead: Object.fromEntries(controls.map(({ variable, dead }) => [names([variable]), dead.map(names)])),
    blocks: symmetries.map(({ blocks }) => blocks.map(names).sort()),
  };
}

/** What only JANI can say. Each applies to the assignments of all variables whose name starts with a letter. */
const twists = fc.record({
  level: fc.constantFrom('', '', '', 's', 'x', 'y', 'k', 'h'),
  contested: fc.constantFrom('', '', '', '', 'y', 'r'),
  selected: fc.constantFrom('', '', '', '', 'x'),
  isEarnedAfter: fc.boolean(),
});

function twisted({ model, observed }, { level, contested, selected, isEarnedAfter }) {
  const numberOf = (wanted) => model.variables.findIndex(({ name }) => name === wanted);
  const twist = (assignment) => {
    const [target] = assignment.targets;
    const [letter] = model.variables[target].name;
    const selector = { kind: 'variable', type: 'int', variable: numberOf('g'), at: model.at };
    return {
      ...assignment,
      ...(letter === level && { level: 1 }),
      ...(letter === contested && { targets: [numberOf('k')] }),
      ...(letter === selected && { targets: [target, target + 1], selector }),
    };
  };
  const automata = model.automata.map((automaton) => ({
    ...automaton,
    commands: automaton.commands.map((command) => ({
      ...command,
      destinations: command.destinations.map((item) => ({
        ...item,
        assignments: item.assignments.map(twist),
      })),
    })),
  }));
  if (!isEarnedAfter) return { model: { ...model, automata }, observed };
  const variables = model.variables.map((item) => ({ ...item, isTransient: item.name === 'r' }));
  const rewards = observed.rewards.map(({ name, items }) => ({
    name,
    items: items.map((item) => (item.on === 'state' ? { ...item, on: 'step' } : item)),
  }));
  return { model: { ...model, variables, automata }, observed: { ...observed, rewards } };
}

/** For the commands of each action: the variable whose value is their rate, 'destinations', or '' for no rate. */
const timings = fc.record({
  type: fc.constantFrom('ctmc', 'ma', 'ma'),
  silent: fc.constantFrom('destinations', 'destinations', 'g', 'x#'),
  joint: fc.constantFrom('destinations', 'k', 'y#'),
  /** In an automaton, the commands at these places in their module have no rate, if they are silent. */
  immediate: fc.subarray([0, 1, 2, 3]),
  /** The first module alone has a rate at this place. */
  odd: fc.constantFrom(-1, -1, -1, 0),
});

function timed({ model, observed }, { type, silent, joint, immediate, odd }) {
  const automata = model.automata.map((automaton, index) => ({
    ...automaton,
    commands: automaton.commands.map((command, place) => {
      const isOdd = index === 0 && place === odd;
      if (type === 'ma' && !command.action && immediate.includes(place) && !isOdd) return command;
      const wanted = (command.action ? joint : silent).replace('#', index + 1);
      const variable = model.variables.findIndex(({ name }) => name === wanted);
      const rate = variable < 0 ? 'destinations' : { kind: 'variable', type: 'int', variable, at: model.at };
      return { ...command, rate };
    }),
  }));
  const rewards = observed.rewards.map(({ name, items }) => ({
    name,
    items: items.map((item) => (item.on === 'state' ? { ...item, on: 'time' } : item)),
  }));
  return { model: { ...model, type, automata }, observed: { ...observed, rewards } };
}

function orFault(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return 'fault';
    throw error;
  }
}

/** The states that steps and representatives lead to, each with what is seen of it. Undefined if they are many. */
function closureOf({ model, observed }, reduction) {
  const successors = new Successors(model, observed);
  const { layout, rewardErrors } = successors;
  const width = layout.stateWords;
  const represent = compileRepresentatives(layout, reduction);
  const [states, numbers] = [[], new Map()];
  const numberOf = (words) => {
    if (!numbers.has(words.join())) numbers.set(words.join(), states.push({ words: words.slice() }) - 1);
    return numbers.get(words.join());
  };
  const choicesOf = (words) => {
    successors.clear();
    successors.expand(words, 0);
    return Array.from({ length: successors.choices }, (_, choice) => {
      const branches = [];
      for (let at = choice && successors.branchEnd[choice - 1]; at < successors.branchEnd[choice]; at++) {
        const target = numberOf(successors.target.subarray(at * width, (at + 1) * width));
        branches.push({ target, probability: successors.probability[at], earned: successors.earned[at] });
      }
      const origin = successors.origin[choice];
      return { kind: origin === RACE ? 'race' : successors.origins.kindOf(origin), branches };
    });
  };
  for (const words of initialStates(model, layout)) if (words) numberOf(words);
  for (const state of states) {
    if (states.length > 400) return undefined;
    state.choices = orFault(() => choicesOf(state.words));
    const values = observed.expressions.map((read) =>
      orFault(() => evaluateIn(layout, state.words, 0, read)),
    );
    const perTime = observed.rewards[0].items.flatMap(({ on, guard, value }) =>
      on === 'time'
        ? orFault(
            () => evaluateIn(layout, state.words, 0, guard) && evaluateIn(layout, state.words, 0, value),
          )
        : [],
    );
    state.seen = `${values} ${perTime.sort()} ${state.choices === 'fault'}`;
    const words = state.words.slice();
    represent(words, 0, 1);
    state.representative = numberOf(words);
  }
  // A faulty reward earns nothing from there on, so what it earns says nothing.
  return rewardErrors[0] ? undefined : { states, table: layout.table };
}

/** The number of each state's class in the coarsest bisimulation, in which equal choices count. */
function classesOf({ states, table }) {
  let classes = states.map(() => 0);
  const choiceKey = ({ kind, branches }) => {
    const sums = new Map();
    for (const { target, probability, earned } of branches) {
      const key = `${classes[target]} ${earned}`;
      sums.set(key, table.sum(sums.get(key) ?? 0, probability));
    }
    return `${kind} ${[...sums].sort()}`;
  };
  for (let count = 0; ;) {
    const numbers = new Map();
    classes = states.map(({ seen, choices }) => {
      const key = `${seen} ${choices === 'fault' ? '' : choices.map(choiceKey).sort().join('|')}`;
      if (!numbers.has(key)) numbers.set(key, numbers.size);
      return numbers.get(key);
    });
    if (numbers.size === count) return classes;
    count = numbers.size;
  }
}

function expectBisimilar(closure) {
  const classes = classesOf(closure);
  expect(closure.states.map(({ representative }) => classes[representative])).toEqual(classes);
}

it.each([
  ['discrete', fc.constant(undefined)],
  ['continuous', timings],
])(
  'gives each state of a random network in %s time a representative that is bisimilar, in its faults too',
  (_, times: fc.Arbitrary<any>) => {
    const fired = { irrelevant: 0, controls: 0, symmetries: 0 };
    const numRuns = 60 * Number(process.env.PINCER_EFFORT ?? 1);
    fc.assert(
      fc.property(networks, twists, times, (text, twist, timing) => {
        const written = orFault(() => instanceOf(text, ['"a"', '"b"'], 'cost'));
        const untimed = written !== 'fault' && twisted(written, twist);
        const instance = untimed && timing ? timed(untimed, timing) : untimed;
        const reduction = instance && reductionOf(instance);
        const closure = reduction && closureOf(instance, reduction);
        if (!closure) return;
        expectBisimilar(closure);
        for (const kind of Object.keys(fired)) fired[kind] += Math.sign(reduction[kind].length);
      }),
      { numRuns },
    );
    for (const count of Object.values(fired)) expect(count).toBeGreaterThan(numRuns / 15);
  },
);

it.each([
  [
    'a guard that may fail while its partner is not ready',
    `[go] true -> (z'=1); [back] mod(2, z)=0 -> true;`,
  ],
  ['a contested assignment', `[go] true -> (y'=z) & (k'=1);`, { contested: 'y' }],
  [
    'a value passed on between levels',
    `[go] true -> (x'=z) & (y'=x); [back] true -> (x'=0);`,
    { level: 'y' },
  ],
  ['a reward read after the step', `[go] true -> (r'=z);`, { isEarnedAfter: true }, 'true : r;'],
  [
    'an element that the index may not pick',
    `[go] true -> (x'=0); [back] true -> (y'=x);`,
    { selected: 'x' },
  ],
  ['a value copied while a partner moves on', `[go] true -> (y'=z);`],
  ['a value that only some branches overwrite', `[go] true -> 0.5 : (y'=0) + 0.5 : true;`],
  ['a probability', `[go] true -> z/2 : (y'=0) + 1-z/2 : (y'=1);`],
  ['cases whose outcome is read later', `[go] x=0 -> (x'=1); [go] x>0 -> (x'=0); [back] true -> (y'=x);`],
  ['the reward of an action', `[a] x=1 -> (x'=0); [b] z=1 -> (z'=0);`, {}, '[a] true : 1;'],
  ['the reward of a state', `[] x=1 -> (x'=0); [] z=1 -> (z'=0);`, {}, 'x=1 : 1;'],
])('allows for %s', (_, commands, twist: any = {}, items = 'true : 1;') => {
  const text = `mdp
    global g : [0..1] init 1;
    module control  s : [0..1]; [go] s=0 -> (s'=1); [back] s=1 -> (s'=0); endmodule
    module data  ${['x', 'w', 'y', 'z', 'k', 'r', 'unused'].map((name) => `${name} : [0..2] init 1;`).join(' ')}
      ${commands}
    endmodule
    rewards "cost" ${items} endrewards`;
  const instance = twisted(instanceOf(text, ['s=1 & y=1'], 'cost'), twist);
  expectBisimilar(closureOf(instance, reductionOf(instance)));
});

it('never takes a transient variable for dead, whether a reward reads it or not', () => {
  const text = `mdp
    module control  s : [0..1]; [go] s=0 -> (s'=1); [back] s=1 -> (s'=0); endmodule
    module data  z : [0..2] init 1; r : [0..2]; unused : bool; [go] true -> (r'=z) & (z'=2); [back] true -> (r'=0); endmodule
    rewards "cost" s=0 : r; endrewards`;
  for (const written of [text, text.replace('s=0 : r', 's=0 : 1')]) {
    const instance = twisted(instanceOf(written, ['s=1'], 'cost'), { isEarnedAfter: true } as any);
    const reduction = reductionOf(instance);
    const cleared = [...reduction.irrelevant, ...reduction.controls.flatMap(({ dead }) => dead.flat())];
    expect(cleared.filter((variable) => instance.model.variables[variable].isTransient)).toEqual([]);
    expectBisimilar(closureOf(instance, reduction));
  }
});

it('leaves a model alone in which a division by zero may be warned of', () => {
  const text = (divisor) => `mdp module m  x : [0..1]; unused : bool; [] 1/${divisor}>1 -> (x'=1); endmodule`;
  expect(named(text('(x+1)'), 'x=1').irrelevant).toBe('unused');
  expect(named(text('x'), 'x=1').irrelevant).toBe('');
});

describe('dead variables', () => {
  const timed = (timer) => `mdp
    module work  s : [0..1]; [time] true -> 0.5 : (s'=1) + 0.5 : true; endmodule
    module timer t : [0..100000]; up : bool; ${timer} endmodule`;

  it.each([
    [`[time] t<100000 -> (t'=t+1); [time] t=100000 -> true;`, 't,up'],
    [
      `[time] up & t<9 -> (t'=t+1); [time] up & t>=9 -> (up'=false); [time] !up -> (up'=true) & (t'=0);`,
      't,up',
    ],
    [`[time] true -> (t'=mod(t+1, 10));`, 't,up'],
    [`[time] t<100000 -> (t'=t+1);`, 'up'],
    [`[time] t<=7 -> (t'=t+1); [time] t>=7 -> true;`, 'up'],
    [`[time] true -> (t'=t+1);`, 'up'],
    [`[time] true -> (up'=mod(5, t)=0);`, 'up'],
  ])('leaves out a timer only if it can neither block nor fail: %s', (timer, irrelevant) => {
    expect(named(timed(timer), 's=1').irrelevant).toBe(irrelevant);
  });

  it('follows a program counter of another module through synchronisation', () => {
    const text = `mdp
      module phases  p : [0..2]; [fill] p=0 -> (p'=1); [read] p=1 -> (p'=2); [] p=2 -> (p'=0); endmodule
      module store   x : [0..5]; hit : bool;
        [fill] true -> 0.5 : (x'=1) + 0.5 : (x'=4);
        [read] true -> (hit'=x>3);
      endmodule`;
    expect(named(text, 'p=2 & hit').dead).toEqual({ p: ['x,hit', 'hit', 'x'] });
  });
});

describe('symmetry', () => {
  const walkers = (guard) => {
    const walker = (own, next) => `module m${own} x${own} : [0..3] init ${own};
      [] ${guard.replace('#', own).replace('@', next)} -> (x${own}'=mod(x${own}+1, 4)); endmodule`;
    return `mdp ${walker(1, 2)} ${walker(2, 3)} ${walker(3, 1)}`;
  };

  it.each([
    ['x#<3', 'x1+x2+x3=4', [['x1', 'x2', 'x3']]],
    ['x#<3', 'x1=x2 & x2=x3', [['x1', 'x2', 'x3']]],
    ['x#<3', 'x1=3 & (x2>0 | 0<x3)', [['x2', 'x3']]],
    ['x#<3', 'x1<x2 & x2<x3', []],
    ['x#<=x@', 'x1+x2+x3=4', []],
  ])('finds what may change places under the guard %s and the condition %s', (guard, condition, blocks) => {
    expect(named(walkers(guard), condition).blocks).toEqual(blocks);
  });

  it('is not taken in by two triangles, whose corners all look alike and of which two can be swapped', () => {
    const modules = [1, 2, 3, 4, 5, 6].map(
      (own) => `module m${own} x${own} : [0..1]; [] true -> (x${own}'=1-x${own}); endmodule`,
    );
    const sides = 'x1*x2 + x2*x3 + x3*x1 + x4*x5 + x5*x6 + x6*x4';
    expect(named(`mdp ${modules.join(' ')}`, `${sides} = 3`).blocks).toEqual([]);
  });

  it('sorts blocks that take more than a word', () => {
    const variables = [30, 3, 32, 30, 3, 32, 30, 3, 32].map((bits) => ({
      type: 'int',
      lowest: -1,
      highest: 2 ** bits - 2,
    }));
    const layout = new Layout(variables as any, new NumberTable());
    const blocks = [0, 3, 6].map((first) => [first, first + 1, first + 2]);
    const represent = compileRepresentatives(layout, {
      irrelevant: [],
      controls: [],
      symmetries: [{ blocks }],
    });
    const sorted = (values) => {
      const words = new Int32Array(layout.stateWords);
      values.flat().forEach((value, variable) => writeField(words, 0, layout.field(variable), value));
      represent(words, 0, 1);
      return blocks.map((block) => block.map((variable) => layout.read(words, 0, variable)));
    };
    const block = fc.tuple(...variables.slice(0, 3).map(({ highest }) => fc.constantFrom(-1, 1, highest)));
    fc.assert(
      fc.property(block, block, block, (a, b, c) => {
        expect(sorted([a, b, c]).sort()).toEqual([a, b, c].sort());
        expect(sorted([c, a, b])).toEqual(sorted([a, b, c]));
        expect(sorted([b, a, c])).toEqual(sorted([a, b, c]));
      }),
    );
  });
});
