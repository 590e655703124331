import { InputError } from '@pincer/language';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { choicesOf, explored, instanceOf } from './explore.fixture.ts';
import { writeField } from './layout.ts';
import { RACE } from './origins.ts';
import { definedChoices } from './successors.fixture.ts';
import { Successors } from './successors.ts';

const MODULES = 3;
const FAR = [0, 300, 1000];

const of = (template, ...parts) => fc.tuple(...parts).map((given: any[]) => template(...given));
const seldom = (usual, rare) => fc.oneof({ weight: 40, arbitrary: usual }, { weight: 1, arbitrary: rare });
const module = fc.nat(MODULES - 1);
const small = fc.integer({ min: -1, max: 2 });
const test = seldom(
  fc.oneof(
    of((m, value) => `x${m}=${value}`, module, small),
    of((value) => `x#=${value}`, small),
    of((value) => `far#=${value}`, fc.constantFrom(...FAR)),
    of((m, value) => `x${m}<=x#+${value}`, module, small),
  ),
  of((m) => `mod(3,x${m})=0`, module),
);
const update = of(
  (x, far) => `(x#'=${x})&(far#'=${far})`,
  seldom(
    fc.oneof(
      small,
      of((m, value) => `mod(x${m}+${value},3)`, module, small),
      of((m) => `min(x${m}+1,2)`, module),
    ),
    fc.constant('x#+1'),
  ),
  fc.oneof(
    fc.constantFrom(...FAR),
    of((m) => `far${m}`, module),
  ),
);
const weights = seldom(
  fc.oneof(
    fc.constantFrom(['1'], ['1'], ['0.25', '0', '0.75'], ['0.333333', '0.666666']),
    of((m) => [`(x${m}+1)/3`, `(2-x${m})/3`], module),
    of((m) => [`far${m}/1000+x#*0`, `0.999999-far${m}/1000*0.999999`], module),
  ),
  fc.constant(['x#/2', '1-x#/2']),
);
const command = of(
  (action, tests, given, updates) =>
    `[${action}] ${tests.join('&') || true} -> ${given.map((weight, index) => `${weight}:${updates[index]}`).join('+')};`,
  fc.constantFrom('', '', 'a', 'a', 'b'),
  fc.array(test, { maxLength: 3 }),
  weights,
  fc.array(update, { minLength: 3, maxLength: 3 }),
);
const item = of(
  (on, action, m, guard) => ({ on, action, text: `(x${m}+1)/2<0`, guard: guard.replaceAll('#', m) }),
  fc.constantFrom('state', 'action', 'step'),
  fc.constantFrom('', 'a'),
  module,
  fc.constantFrom('true', 'x#=1', 'far#>0'),
);

/** Without a text, the weights of the destinations are rates. */
const rate = seldom(
  fc.oneof(
    fc.constantFrom(undefined, undefined, '2.5', '0'),
    of((m) => `(x${m}+1)/7`, module),
    of((m) => `far${m}*(x0+1)`, module),
  ),
  fc.constant('x0'),
);

/** A network in which, unlike in PRISM, assignments have levels and may write the variables of others. */
const networkOf = (type) =>
  fc
    .record({
      rates: fc.array(rate, { minLength: 7, maxLength: 7 }),
      modules: fc.array(fc.array(command, { minLength: 1, maxLength: 14, size: 'max' }), {
        minLength: MODULES,
        maxLength: MODULES,
      }),
      padding: fc.constantFrom(0, 0, 12, 24),
      levels: fc.oneof(fc.constant([0]), fc.array(fc.nat(3), { minLength: 5, maxLength: 5 })),
      strays: fc.constantFrom(0, 0, 7),
      items: fc.array(item, { maxLength: 3 }),
    })
    .map(({ rates, modules, padding, levels, strays, items }) => {
      const pads = Array.from({ length: padding }, (_, index) => `pad#_${index}:[0..4000000000];`).join('');
      const texts = modules.map((commands, m) =>
        `module m# x#:[-1..2]; far#:[0..1000]; ${m === 0 ? pads : ''}\n${commands.join('\n')} endmodule`.replaceAll(
          '#',
          `${m}`,
        ),
      );
      const instance = instanceOf(`mdp ${texts.join('\n')}`);
      const { model }: any = instance;
      const assignments = model.automata
        .flatMap(({ commands }) => commands)
        .flatMap(({ destinations }) => destinations.flatMap(({ assignments }) => assignments));
      assignments.forEach((assignment, index) => {
        assignment.level = levels[index % levels.length];
        if (index % 2 === 0 && index % strays === 0) assignment.targets = [0];
      });
      const read = (text): any => instance.condition({ name: 'reward', text });
      model.type = type;
      // In an automaton `b` and some silent commands stay immediate.
      model.automata
        .flatMap(({ commands }) => commands)
        .forEach((command, index) => {
          const isImmediate = command.action === 'b' || (command.action === '' && index % 5 === 0);
          if (type === 'mdp' || (type === 'ma' && isImmediate)) return;
          const text = rates[index % rates.length];
          command.rate = text ? read(`${text}+x0*0<0`).operands[0] : 'destinations';
        });
      const resolved = items.map(({ on, action, text, guard }) => {
        const [value] = read(text).operands;
        return { on, action, guard: read(guard), value, at: value.at };
      });
      return { model, reward: { name: 'r', items: resolved } };
    });

const state = fc.array(fc.tuple(small, fc.constantFrom(...FAR)), { minLength: MODULES, maxLength: MODULES });

function packed({ layout }, states: number[][]) {
  const words = new Int32Array(states.length * layout.stateWords);
  states.forEach((values, index) =>
    values.forEach((value, variable) =>
      writeField(words, index * layout.stateWords, layout.field(variable), value),
    ),
  );
  return words;
}

function linesOf(successors, state: number, racers?): string[] {
  const { layout, origins, choiceEnd, branchEnd, probability, target, earned } = successors;
  const { values } = layout.table;
  const lines = [];
  for (let choice = choiceEnd[state - 1] ?? 0; choice < choiceEnd[state]; choice++) {
    const origin = successors.origin[choice];
    const { action, commands } = origin === RACE ? { ...racers, action: 'race' } : origins.describe(origin);
    let line = `${action} ${commands.map(({ at }) => at.line)}`;
    for (let branch = branchEnd[choice - 1] ?? 0; branch < branchEnd[choice]; branch++) {
      const read = layout.variables.map((_, variable) =>
        layout.read(target, branch * layout.stateWords, variable),
      );
      line += ` ${values[probability[branch]]}>${read}$${values[earned[branch]]}`;
    }
    lines.push(line);
  }
  return lines;
}

function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

it.each(['mdp', 'ctmc', 'ma'])(
  'gives the choices that define an %s, in their order, and refuses the same states',
  (type) => {
    fc.assert(
      fc.property(
        networkOf(type),
        fc.array(state, { minLength: 6, maxLength: 6 }),
        ({ model, reward }, drawn) => {
          const successors = new Successors(model, { rewards: [reward] });
          const states = drawn.map((own) =>
            model.variables.map(({ name }, index) =>
              name.startsWith('pad') ? 3e9 + index : own[name.at(-1)][Number(name.startsWith('far'))],
            ),
          );
          const expected = states.map((values) => unlessRefused(() => definedChoices(model, reward, values)));
          const found = states.map((values) =>
            unlessRefused(() => {
              const words = packed(successors, [values]);
              const racers = type === 'mdp' ? undefined : successors.racersOf(words, 0);
              successors.expand(words, 0);
              return linesOf(successors, successors.states - 1, racers);
            }),
          );
          expect(found).toEqual(expected);
        },
      ),
      { numRuns: (type === 'mdp' ? 40 : 20) * Number(process.env.PINCER_EFFORT ?? 1) },
    );
  },
);

it("finds the fault in a partner's guard where no leader needs it", () => {
  const text = `mdp module a x:[0..1]; [go] x=1 -> true; endmodule module b y:[0..1]; [go] mod(3,y)=0 -> true; endmodule`;
  expect(() => explored(text)).toThrow(/mod.*in state \(x=0, y=0\)/);
});

it('weighs by variables that have too many bits to remember the weights by', () => {
  const space = explored(`mdp module m x:int init 2; [] x<4 -> 1/x:(x'=x+1) + 1-1/x:true; endmodule`);
  expect(choicesOf(space).slice(0, 2)).toEqual(['2 [] 1/2:3 1/2:2', '3 [] 1/3:4 2/3:3']);
});

it('assigns rightly in a model of over a thousand kinds of assignment', () => {
  const count = 36;
  const variables = Array.from({ length: count }, (_, index) => `v${index}:[-1..40] init ${index};`);
  const pairs = Array.from({ length: count * count }, (_, pair) => [pair % count, Math.floor(pair / count)]);
  const commands = pairs.map(([to, from]) => `[] v${from}>0 -> (v${to}'=v${from}-2);`);
  const { model } = instanceOf(`mdp module m ${variables.join('')}\n${commands.join('\n')} endmodule`);
  const successors = new Successors(model, { rewards: [{ name: '', items: [] }] });
  const values = variables.map((_, index) => index);
  successors.expand(packed(successors, [values]), 0);
  expect(linesOf(successors, 0)).toEqual(definedChoices(model, { items: [] }, values));
});

describe('a batch', () => {
  const counter = () =>
    instanceOf(
      `mdp module m x:[0..9999]; [] x<5000 -> 0.5:(x'=x+1)+0.5:(x'=0); [] x!=7000 -> (x'=x+1000); endmodule`,
    );
  const upTo = (count, from = 0) => Int32Array.from({ length: count }, (_, x) => from + x);

  it('holds more than the generated code has room for, and stops once there are enough branches', () => {
    const successors = new Successors(counter().model, {});
    expect(successors.expandMany(upTo(2000), 100, 1900, 3000)).toBe(1000);
    const targets = Array.from({ length: 1000 }, (_, state) => [state + 101, 0, state + 1100]).flat();
    expect([...successors.target.subarray(0, successors.branches)]).toEqual(targets);
    expect([successors.choiceEnd[999], successors.branchEnd[1998], successors.choices]).toEqual([
      2000, 2999, 2000,
    ]);
  });

  it('keeps the states before a faulty one', () => {
    const successors = new Successors(counter().model, {});
    expect(() => successors.expandMany(upTo(900, 8500), 0, 900, Infinity)).toThrow('in state (x=9000)');
    expect([successors.states, successors.choices, successors.branches]).toEqual([500, 500, 500]);
  });

  it('goes on after the fault of a reward, which leaves the others alone', () => {
    const instance = counter();
    const rewards = ['1/(x-3)/(x-3)', '5-x', 'x'].map((text) => {
      const [value] = (instance.condition({ name: 'reward', text: `${text}<0` }) as any).operands;
      const guard = instance.condition({ name: 'guard', text: 'true' });
      return { name: text, items: [{ on: 'state' as const, guard, value, at: value.at }] };
    });
    const successors = new Successors(instance.model, { rewards });
    successors.expandMany(upTo(10), 0, 10, Infinity);
    expect(successors.rewardErrors.map((error) => error?.message)).toEqual([
      expect.stringMatching(/division by zero, in state \(x=3\)/),
      expect.stringMatching(/comes to -1, in state \(x=6\)/),
      undefined,
    ]);
    const earned = Array.from({ length: 30 }, (_, branch) => successors.earned[3 * branch + 2]);
    expect(earned.map((index) => successors.layout.table.integers[index])).toEqual(
      earned.map((_, branch) => Math.floor(branch / 3)),
    );
    expect(successors.branches).toBe(30);
  });

  it('is not disturbed by other programs in between', () => {
    const { model } = instanceOf(
      `mdp module m x:[0..9]; [] true -> 0.333333:(x'=x+1)+0.666666:true; endmodule`,
    );
    const successors = new Successors(model, {});
    for (let x = 0; x < 3; x++) {
      successors.expand([x], 0);
      explored(`dtmc module m y:[0..3]; [] true -> 0.5:(y'=3)+0.5:(y'=y); endmodule`);
    }
    const { values } = successors.layout.table;
    const branches = Array.from(
      { length: 6 },
      (_, at) => `${values[successors.probability[at]]}>${successors.target[at]}`,
    );
    expect(branches).toEqual(['1/3>1', '2/3>0', '1/3>2', '2/3>1', '1/3>3', '2/3>2']);
    expect(successors.warnings).toHaveLength(1);
  });
});
