import { Interval, Rational } from '@pincer/numeric';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { answer, check, expectEnclosed, expectValue, number, outcomes, refusal } from './check.fixture.ts';
import { mdps, optima, prismOf, queries } from './oracle.fixture.ts';

const runs = (count) => ({ numRuns: count * Number(process.env.PINCER_EFFORT ?? 1) });
const anyQuery = fc.oneof(...Object.values(queries));
const textOf = ({ letter, path }, optimum) => `${letter}${optimum}=? [ ${path} ]`;
const cuts = fc.record({
  partial: fc.constant(true),
  maxStates: fc.integer({ min: 1, max: 5 }),
  method: fc.constantFrom('auto', 'auto', 'exact', 'sr-iii'),
});
const models = mdps({ maxStates: 8 });

const walk = (up) => `dtmc module m x:int init 0; [] true -> ${up}:(x'=x+1) + 1-${up}:(x'=x-1); endmodule
  rewards true : 1; endrewards`;

describe('exploration that is cut off at random', () => {
  it("gives an interval that holds the full model's value", async () => {
    const seen = { cut: 0, informative: 0 };
    await fc.assert(
      fc.asyncProperty(models, anyQuery, optima, cuts, async (mdp, query, optimum, cut) => {
        const { result, space } = await answer(prismOf(mdp), textOf(query, optimum), cut);
        expectEnclosed(result, query.values(mdp, optimum)[0]);
        expect(result.states).toBeLessThanOrEqual(cut.maxStates);
        if (!space.frontier) return;
        expect(result.reason).toContain('unexplored ones counted as unknown');
        seen.cut++;
        if (result.lower !== '0' && result.lower !== result.upper) seen.informative++;
      }),
      runs(300),
    );
    expect(seen.cut).toBeGreaterThan(50);
    expect(seen.informative).toBeGreaterThan(7);
  });

  it('never gives the wrong verdict', () =>
    fc.assert(
      fc.asyncProperty(
        models,
        anyQuery,
        optima,
        cuts,
        fc.constantFrom('<', '<=', '>', '>=', '=', '!='),
        fc.constantFrom('0', '1/2', '1', undefined),
        async (mdp, query, optimum, cut, relation: any, given) => {
          const value = query.values(mdp, optimum)[0];
          const threshold = given || !value.isFinite ? number(given ?? '3') : value;
          const { verdict } = await check(
            prismOf(mdp),
            `(${textOf(query, optimum)}) ${relation} ${threshold}`,
            cut,
          );
          const truth = Interval.exactly(value).satisfies(relation, Interval.exactly(threshold));
          expect([`${truth}`, 'unknown']).toContain(verdict);
        },
      ),
      runs(150),
    ));

  const SHAPES = [
    (q) => `Pmax=? [ F (${q}) > 0.4 ]`,
    (q) => `Pmin=? [ (${q}) < 1 U<=2 "goal" ]`,
    (q) => `Pmin=? [ X (${q}) >= 0.5 ]`,
    (q) => `Rmin=? [ F (${q}) <= 0.5 ]`,
    (q) => `filter(min, ${q})`,
    (q) => `filter(max, ${q}, s>0 | "init")`,
    (q) => `filter(sum, ${q}, "goal")`,
    (q) => `filter(avg, ${q})`,
    (q) => `filter(first, ${q}, "stay")`,
    (q) => `filter(range, ${q})`,
    (q) => `filter(count, (${q}) > 0.3)`,
    (q) => `filter(forall, (${q}) > 0)`,
    (q) => `filter(exists, (${q}) >= 1)`,
    (q) => `filter(argmin, ${q})`,
    (q) => `filter(count, filter(argmax, ${q}))`,
    (q) => `filter(print, ${q})`,
    () => `Pmax=? [ F "deadlock" ]`,
  ];

  it('holds it for nested operators and filters too', () =>
    fc.assert(
      fc.asyncProperty(
        models,
        anyQuery,
        optima,
        cuts,
        fc.constantFrom(...SHAPES),
        async (mdp, query, optimum, cut, shape) => {
          // The last state enables no command.
          const model = prismOf(mdp).replaceAll(`] s=${mdp.length - 1} ->`, '] false ->');
          const text = shape(textOf(query, optimum));
          const [whole, part] = [
            await check(model, text, { method: 'exact' }),
            await check(model, text, cut),
          ];
          if (whole.exact) expectEnclosed(part, number(whole.exact));
          else for (const end of [whole.lower, whole.upper]) expectEnclosed(part, number(end));
        },
      ),
      runs(150),
    ));
});

describe.each(['native', 'wasm'])('infinite models under partial, on %s', (engine) => {
  const options = { partial: true, engine };

  it('a walk on all the integers that drifts towards its goal', async () => {
    const result = await check(walk('0.6'), 'P=? [ F x=300 ]', options);
    expectValue(result, '1');
    expect([result.status, result.reason]).toEqual([
      'converged',
      expect.stringContaining('which was enough'),
    ]);
  });

  it('a walk that may be lost on its way', async () => {
    // x must gain 5 before the walk is lost; each gain has probability 1/2, the lesser root of q = 7/16 + q²/4.
    const model = `dtmc module m x:int init 0; lost:bool;
      [] !lost -> 7/16:(x'=x+1) + 1/4:(x'=x-1) + 5/16:(lost'=true); endmodule`;
    expectValue(await check(model, 'P=? [ F x=5 ]', options), '1/32');
  });

  it('a walk that drifts away has only a lower bound, which decides a threshold', async () => {
    const result = await check(walk('0.6'), 'P=? [ F x=-2 ]', { ...options, maxStates: 5000 });
    expect([result.status, result.upper, result.lower.slice(0, 7)]).toEqual(['stalled', '1', '0.44444']);
    expectEnclosed(result, Rational.of(4, 9));
    expect(result.reason).toContain('limit on states');
    expect((await check(walk('0.6'), 'P>0.44 [ F x=-2 ]', options)).verdict).toBe('true');
  });
});

describe('partial exploration', () => {
  it('goes where the probability is', async () => {
    // Breadth first, the goal lies behind 2^40 states.
    const model = `dtmc module m k:[0..40]; noise:int init 0; off:bool;
      [] !off & k<40 -> 1-1e-9:(k'=k+1) + 1e-9:(off'=true);
      [] off -> 0.5:(noise'=mod(2*noise,1000000007)) + 0.5:(noise'=mod(2*noise+1,1000000007)); endmodule`;
    const result = await check(model, 'P=? [ F k=40 ]', { partial: true, maxStates: 2000 });
    expectValue(result, number('0.999999999').power(40n));
  });

  it('is not done without the flag', async () =>
    expect(await refusal(walk('0.6'), 'P=? [ F x=3 ]', { maxStates: 1000 })).toContain(
      'more than 1000 states',
    ));

  it('takes a timed automaton, whose frontier is no timelock', async () => {
    const model = `pta module m n:int init 0; done:bool; x:clock; invariant !done => x<=2 endinvariant
      [] !done & x>=1 -> 0.5:(done'=true)&(n'=0) + 0.5:(n'=n+1)&(x'=0); endmodule`;
    expectValue(await check(model, 'Pmin=? [ F done ]', { partial: true }), '1');
    expectValue(await check(model, 'Pmin=? [ F<=6 done ]', { partial: true }), '7/8');
  });

  it('finds no strategy in a part', async () => {
    const model = walk('0.6').replace('dtmc', 'mdp');
    const { strategy, result } = await answer(model, 'Pmax=? [ F x=3 ]', {
      partial: true,
      strategy: true,
      maxStates: 500,
    });
    expect(strategy).toBeUndefined();
    expectValue(result, '1');
  });
});

describe('a step bound on a large model', () => {
  it.each([
    ['P=? [ F<=3 x=2 ]', '1/4'],
    ['P=? [ F[4,4] x=0 ]', '3/8'],
    ['P=? [ G<=2 x>=0 ]', '1/2'],
    ['P=? [ X P>=0.25 [ F<=2 x=3 ] ]', '1/2'],
    ['R=? [ C<=7 ] + R=? [ I=9 ]', '8'],
    ['x+1', '1'],
  ])('%s is %s, from few states', async (property, value) => {
    const { result, analysis } = await answer(walk('0.5'), property);
    expectValue(result, value);
    expect(result.states).toBeLessThan(30);
    expect([result.reason, analysis]).toEqual([undefined, undefined]);
  });

  it('is answered though another property meets the limit on states', async () => {
    const all = await outcomes(walk('0.5'), 'P=? [ F<=1 x=1 ]; P=? [ F x=1 ]; P=? [ F<=3 x=1 ]', {
      maxStates: 100,
    });
    expect(all.map(({ kind }) => kind)).toEqual(['answer', 'refusal', 'answer']);
    expectValue(all[2].result, '5/8');
  });

  it('gives the value that the whole model has', () =>
    fc.assert(
      fc.asyncProperty(
        models,
        fc.oneof(queries.steps, queries.bounded),
        optima,
        fc.integer({ min: 2, max: 7 }),
        async (mdp, query, optimum, maxStates) => {
          // A model counts as large once it has more states than are allowed.
          const found = await check(prismOf(mdp), textOf(query, optimum), { maxStates }).catch((error) => {
            expect(error.message).toContain(`more than ${maxStates} states`);
            fc.pre(false);
          });
          expectValue(found, query.values(mdp, optimum)[0]);
        },
      ),
      runs(200),
    ));
});

describe('when exploration meets the time limit', () => {
  it('the explored part gives bounds, and no later property explores again', async () => {
    const explorers = new Set();
    let index = 0;
    const onActivity = (activity) => {
      if (activity.phase === 'explore') explorers.add(index);
      else index = activity.entry.at.line;
    };
    const properties = 'P=? [ F x=-2 ];\nP>0.4 [ F x=-2 ];\nP=? [ F x=3 ];\nP=? [ F<=2 x=2 ]';
    const all = await outcomes(walk('0.6'), properties, { timeout: 4, environment: { onActivity } });
    const [wide, decided, narrow, bounded] = all.map(({ result }) => result);
    expect([wide.status, wide.reason]).toEqual([
      'timeout',
      expect.stringContaining('the time ran out before'),
    ]);
    expectEnclosed(wide, Rational.of(4, 9));
    expect(wide.lower).toMatch(/^0\.4444/);
    expect([decided.verdict, decided.reason]).toEqual([
      'true',
      expect.stringContaining('counted as unknown'),
    ]);
    expectValue(narrow, '1');
    expectValue(bounded, '9/25');
    expect([...explorers]).toEqual([0]);
  });
});
