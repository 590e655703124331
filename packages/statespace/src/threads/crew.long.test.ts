import { formatDiagnostic, parseProject } from '@pincer/language';
import fc from 'fast-check';
import { afterAll, afterEach, describe, expect, it, vi } from 'vitest';
import { instanceOf } from '../explore.fixture.ts';
import { explore } from '../explore.ts';
import { MatrixBuilder } from '../matrix-builder.ts';
import { Search } from '../search.ts';
import { Successors } from '../successors.ts';
import { Pool } from './helper.fixture.ts';

const pool = new Pool(2);
afterAll(() => pool.close());
const adopt = vi.spyOn(MatrixBuilder.prototype, 'adopt');
afterEach(() => void adopt.mockClear());

/** Wide from the start. Numbers, origins, merged branches and the trouble all turn up along the way. */
function modelOf({ type = 'mdp', length = 9, fan = 2, root = false, trouble = '', at = 7, cost = '1' }) {
  const spread = Array.from({ length: fan }, (_, index) => `1/${fan} : (y'=mod(y*${index}+x, 40))`);
  const share = root ? 'pow(x+2, -0.5)' : '1/(x+2)';
  const text = `${type}
    module a
      x : [0..${length}]; y : [0..39];
      [go] x<${length} -> ${share} : (x'=x+1) + 1-${share} : (x'=x+1) & (y'=mod(y*x, 40));
      [] mod(x, 3)=2 -> ${spread.join(' + ')};
      [late] x>=${at} & y<9 -> (y'=y+1);
      ${trouble && `[] x=${at} & y>5 -> ${trouble};`}
    endmodule
    module b
      z : [0..29]; wide : [0..2000000000];
      [go] z<20 -> 0.5 : true + 0.5 : (z'=z+1);
      [go] z>15 -> (wide'=2000000000);
      [late] z<x -> true;
    endmodule
    init x=0 & wide=0 endinit
    rewards "r" true : x/7; [go] y=x : ${cost}; endrewards
    rewards "s" [late] true : y; endrewards`;
  const properties = [{ name: 'p', text: 'R{"r"}max=? [ F x=5 & y=z ]; R{"s"}max=? [ F false ]' }];
  const project = parseProject({ model: { name: 'm', text }, properties });
  const instance = project.instantiate({}, project.properties);
  const formulas = project.properties.map((entry) => instance.property(entry).formula);
  const options = {
    rewards: formulas.map(({ reward }) => reward),
    final: instance.condition({ name: 'c', text: 'x=5 & y=z' }),
  };
  return { model: instance.model, options };
}

const pause = new Int32Array(new SharedArrayBuffer(4));

/** A helper may be slow to start, and slower on a busy machine. So the search dawdles, most of all until one has answered. */
const dawdle = () => Atomics.wait(pause, 0, 0, adopt.mock.calls.length > 2 ? 0.5 : 100);

/** All that can be seen of a search. */
function outcomeOf({ model, options }, threads?, onStep?) {
  const successors = new Successors(model, options);
  successors.stopsAtFinal = true;
  const search = new Search(model, successors, {
    ...options,
    threads: threads && { afterBranches: 0, ...threads },
  });
  Array.from(search.start());
  const steps = [];
  let fault;
  try {
    while (!search.isComplete) {
      search.step();
      steps.push([search.rows, search.store.count, search.depth, search.bytes].join());
      if (threads && !threads.neverCome) dawdle();
      onStep?.(search, steps.length);
    }
  } catch (error) {
    fault = error.diagnostics.map(formatDiagnostic);
  }
  search.rest();
  const { store, matrix } = search;
  const { origins, layout } = successors;
  return {
    steps,
    fault,
    arrays: [
      store.words.subarray(0, store.count * store.width),
      ...Object.values(matrix.finish()).flat(),
    ].map((array) => array.join()),
    numbers: layout.table.values.map(String),
    origins: Array.from({ length: origins.count }, (_, origin) => {
      const { kind, action, commands } = origins.describe(origin);
      return [kind, action, ...commands.map(({ at }) => at.line)].join();
    }),
    warnings: successors.warnings.map(formatDiagnostic),
    rewardErrors: successors.rewardErrors.map((error) => error?.message),
  };
}

function expectAlike(subject, counts = [2, 3]) {
  const alone = outcomeOf(subject);
  for (const count of counts) expect(outcomeOf(subject, { count, start: pool.start })).toEqual(alone);
  return alone;
}

describe('a search with helpers', () => {
  it('finds the races that one thread finds', () => {
    expect(expectAlike(modelOf({ type: 'ctmc', length: 6, root: true }), [2]).fault).toBeUndefined();
    expect(adopt).toHaveBeenCalled();
  });

  it('finds what one thread finds, batch by batch', () => {
    const shapes = fc.record({
      type: fc.constantFrom('mdp', 'dtmc'),
      length: fc.integer({ min: 6, max: 9 }),
      fan: fc.constantFrom(1, 3, 50),
      root: fc.boolean(),
      at: fc.integer({ min: 2, max: 6 }),
    });
    fc.assert(
      fc.property(shapes, (shape) => void expect(expectAlike(modelOf(shape)).fault).toBeUndefined()),
      { numRuns: 2 * Number(process.env.PINCER_EFFORT ?? 1) },
    );
    expect(adopt.mock.calls.length).toBeGreaterThan(20);
  });

  it.each([
    ['fault', { trouble: "(y'=y+20)" }, /range/],
    ['warnings', { trouble: "0.3333333 : (y'=0) + 0.6666666 : true" }, /rescaled/],
    ['rewardErrors', { cost: '6-x' }, /negative/],
  ])('tells the same %s', (part, shape, message) => {
    expect(String(expectAlike(modelOf(shape), [3])[part])).toMatch(message);
    expect(adopt).toHaveBeenCalled();
  });

  it('starts threads again after a rest, and leaves none at work', async () => {
    const subject = modelOf({});
    const before = pool.started;
    const resting = (search, steps) => steps % 30 === 0 && search.rest();
    expect(outcomeOf(subject, { count: 2, start: pool.start }, resting)).toEqual(outcomeOf(subject));
    expect(pool.started).toBeGreaterThan(before + 1);
    expect(pool.stopped).toBe(pool.started);
    await expect.poll(() => Atomics.load(pool.progress, 1)).toBe(pool.started);
  });

  it('goes on without threads that cannot start, never come or die', () => {
    const subject = modelOf({});
    const alone = outcomeOf(subject);
    const refusing = vi.fn(() => {
      throw new Error('no more threads');
    });
    expect(outcomeOf(subject, { count: 3, start: refusing, neverCome: true })).toEqual(alone);
    expect(refusing).toHaveBeenCalledOnce();
    expect(outcomeOf(subject, { count: 2, start: () => () => {}, neverCome: true })).toEqual(alone);
    const doomed = new Pool(1);
    let death;
    const killing = () => adopt.mock.calls.length > 2 && (death ??= doomed.close());
    expect(outcomeOf(subject, { count: 2, start: doomed.start }, killing)).toEqual(alone);
    expect(adopt.mock.calls.length).toBeGreaterThan(2);
  });

  it('reduces as one thread does', () => {
    const counters = ['w', 'x', 'y', 'z'].map(
      (name) => `module m${name} ${name} : [0..9]; [] ${name}<9 -> (${name}'=${name}+1); endmodule`,
    );
    const instance = instanceOf(
      `mdp global k : [0..99]; ${counters.join(' ')} init w=0 & x=0 & y=0 & z=0 endinit`,
    );
    const observed = {
      expressions: [instance.condition({ name: 'c', text: 'w=9 & x=9 & y=9 & z=9 & k>7' })],
      rewards: [],
    };
    const spaceWith = (threads?) => {
      const work = explore(instance.model, { maxStates: 1e6, smallStates: 2000, observed, threads });
      for (let step = work.next(); ; step = work.next()) {
        if (step.done) return step.value;
        if (threads) Atomics.wait(pause, 0, 0, 1);
      }
    };
    const alone = spaceWith();
    expect(alone.states).toBe((100 * 10 * 11 * 12 * 13) / 24);
    expect(spaceWith({ count: 3, start: pool.start, afterBranches: 0 }).target.join()).toBe(
      alone.target.join(),
    );
    expect(adopt).toHaveBeenCalled();
  });

  it('starts none for one thread or a small model', () => {
    const start = vi.fn();
    outcomeOf(modelOf({ length: 6 }), { count: 1, start });
    outcomeOf(modelOf({ length: 6 }), { count: 2, start, afterBranches: undefined });
    expect(start).not.toHaveBeenCalled();
  });
});
