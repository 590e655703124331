import { Interval, Rational } from '@pincer/numeric';
import { intervalAt } from '@pincer/solver';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { answer, check, expectEnclosed, expectValue, number, solvers } from './check.fixture.ts';
import { mdps, optima, prismOf, queries, reachReward, until } from './oracle.fixture.ts';

const runs = (count) => ({ numRuns: count * Number(process.env.PINCER_EFFORT ?? 1) });
const anyQuery = fc.oneof(...Object.values(queries));
const textOf = ({ letter, path }, optimum) => `${letter}${optimum}=? [ ${path} ]`;
const stiffMdps = mdps({ weights: [1, 1, 3, 1e9, 1e20] });
const relations = fc.constantFrom('<', '<=', '>', '>=');
const holds = (value, relation, threshold) =>
  Interval.exactly(value).satisfies(relation, Interval.exactly(threshold));

describe.each(Object.keys(queries))('%s queries on random MDPs', (kind) => {
  const forAll = (models, count, test) =>
    fc.assert(fc.asyncProperty(models, queries[kind], optima, test), runs(count));

  it.each(['native', 'wasm'])('auto encloses the value to ε on the %s engine', (engine) =>
    forAll(mdps(), 100, async (mdp, query, optimum) => {
      expectValue(
        await check(prismOf(mdp), textOf(query, optimum), { engine }),
        query.values(mdp, optimum)[0],
      );
    }),
  );

  it('auto does so on stiff models too', () =>
    forAll(stiffMdps, 30, async (mdp, query, optimum) => {
      expectValue(await check(prismOf(mdp), textOf(query, optimum)), query.values(mdp, optimum)[0]);
    }));

  it('exact gives the fraction', () =>
    forAll(mdps({ maxChoices: 3 }), 60, async (mdp, query, optimum) => {
      const result = await check(prismOf(mdp), textOf(query, optimum), { method: 'exact' });
      expect(result.exact).toBe(query.values(mdp, optimum)[0].toString());
    }));

  it.each([
    ['ordinary', mdps(), 75],
    ['stiff', stiffMdps, 15],
  ])('the strategy for %s models achieves what is reported, within ε of the optimum', (_, models, count) =>
    forAll(models, count, async (mdp, query, optimum) => {
      const { result, strategy, space } = await answer(prismOf(mdp), textOf(query, optimum), {
        strategy: true,
      });
      const allowed = (s, spent) => {
        const state = space.find([s]);
        return state < 0
          ? 0
          : strategy.choice(state, query.unit.multiply(Rational.of(spent))) - space.choiceStart[state];
      };
      const achieved = query.values(mdp, optimum, allowed)[0];
      expectEnclosed(result.strategy, achieved);
      const both = Interval.exactly(achieved).hull(Interval.exactly(query.values(mdp, optimum)[0]));
      expectValue({ lower: both.lower.toString(), upper: both.upper.toString() }, achieved, '1e-6');
    }),
  );
});

describe('every safe variant encloses the value of every state after every sweep', () => {
  for (const { engine, method, isa, precision, available } of Object.values(solvers).flatMap(({ variants }) =>
    variants.filter(({ sound }) => sound),
  )) {
    it.skipIf(!available)(`${engine} ${method} ${isa} ${precision}`, () =>
      fc.assert(
        fc.asyncProperty(
          mdps(),
          fc.oneof(queries.unbounded, anyQuery),
          optima,
          async (mdp, query, optimum) => {
            const exact = query.values(mdp, optimum);
            const onActivity = ({ phase, analysis, progress }) => {
              if (phase !== 'iteration' || !analysis) return;
              analysis.slot.forEach((slot, state) => {
                const value = exact[Number(analysis.space.valuation(state).s)];
                if (slot < 0) return expect(value.isFinite).toBe(false);
                const missing = progress.samples.find(
                  ({ bounds }) => !intervalAt(bounds, slot).contains(value),
                );
                expect(missing?.sweep).toBeUndefined();
              });
            };
            const trace = ({ problem }) => problem.choiceStart.slice(1).map((_, slot) => slot);
            const settings = {
              engine,
              method,
              isa,
              precision,
              epsilon: 1e-19,
              everyState: true,
              environment: { onActivity, trace },
            };
            expectEnclosed(await check(prismOf(mdp), textOf(query, optimum), settings), exact[0]);
          },
        ),
        runs(40),
      ),
    );
  }
});

describe('thresholds on random MDPs', () => {
  it('auto decides them at the value itself and a hair to either side', () =>
    fc.assert(
      fc.asyncProperty(
        mdps(),
        anyQuery,
        optima,
        relations,
        fc.constantFrom('0', '1e-30', '-1e-30'),
        async (mdp, query, optimum, relation, offset) => {
          const value = query.values(mdp, optimum)[0];
          const threshold = value.isFinite ? value.add(number(offset)) : Rational.of(1000);
          const result = await check(prismOf(mdp), `(${textOf(query, optimum)}) ${relation} (${threshold})`);
          expect(result.verdict).toBe(`${holds(value, relation, threshold)}`);
        },
      ),
      runs(300),
    ));

  it('0 and 1 are decided without arithmetic', () =>
    fc.assert(
      fc.asyncProperty(
        stiffMdps,
        anyQuery,
        optima,
        relations,
        fc.boolean(),
        async (mdp, query, optimum, relation, isOne) => {
          const threshold = isOne && query.letter === 'P' ? Rational.ONE : Rational.ZERO;
          const result = await check(prismOf(mdp), `(${textOf(query, optimum)}) ${relation} ${threshold}`, {
            method: 'sr-iii',
          });
          expect(result.verdict).toBe(`${holds(query.values(mdp, optimum)[0], relation, threshold)}`);
          expect(result.steps).toEqual(['graph']);
        },
      ),
      runs(300),
    ));
});

describe('nested operators on random MDPs', () => {
  /** The inner threshold is the value of one state, where iteration can never decide it. */
  const nested = fc
    .tuple(
      mdps(),
      fc.oneof(queries.unbounded, queries.bounded),
      relations,
      fc.nat(),
      optima,
      fc.constantFrom('F', 'U', 'G', 'R'),
    )
    .map(([mdp, inner, relation, pick, optimum, outer]) => {
      const values = inner.values(mdp, relation[0] === '<' ? 'max' : 'min');
      const threshold = values[pick % mdp.length];
      const set = values.map((value) => holds(value, relation, threshold));
      const operand = `P${relation}(${threshold}) [ ${inner.path} ]`;
      const all = mdp.map(() => true);
      const [text, exact] = {
        F: () => [`P${optimum}=? [ F ${operand} ]`, until(mdp, optimum, { stay: all, goal: set })[0]],
        U: () => [
          `P${optimum}=? [ ${operand} U "goal" ]`,
          until(mdp, optimum, { stay: set, goal: mdp.map(({ goal }) => goal) })[0],
        ],
        G: () => [
          `P${optimum}=? [ G ${operand} ]`,
          Rational.ONE.subtract(
            until(mdp, optimum === 'max' ? 'min' : 'max', { stay: all, goal: set.map((is) => !is) })[0],
          ),
        ],
        R: () => [`R${optimum}=? [ F ${operand} ]`, reachReward(mdp, optimum, set)[0]],
      }[outer]();
      return { model: prismOf(mdp), text, exact };
    });

  it('auto gets the value', () =>
    fc.assert(
      fc.asyncProperty(nested, async ({ model, text, exact }) =>
        expectValue(await check(model, text), exact),
      ),
      runs(200),
    ));

  it('a named variant encloses it, however many states stay unknown', async () => {
    let wide = 0;
    await fc.assert(
      fc.asyncProperty(nested, async ({ model, text, exact }) => {
        const result = await check(model, text, { method: 'sr-sii' });
        expectEnclosed(result, exact);
        if (result.status === 'stalled') wide++;
      }),
      runs(300),
    );
    expect(wide).toBeGreaterThan(0);
  });
});
