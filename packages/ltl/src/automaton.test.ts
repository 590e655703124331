import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Automaton, horizonOf, isCoSafe, negation, TooLarge } from './index.ts';
import { apply, atom, formulas, truthsOn } from './semantics.fixture.ts';

const EFFORT = Number(process.env.PINCER_EFFORT ?? 1);

const lassosOf = (truth) =>
  fc
    .array(fc.array(truth, { minLength: 3, maxLength: 3 }), { minLength: 1, maxLength: 6 })
    .chain((word) => fc.tuple(fc.constant(word), fc.nat(word.length - 1)));
const lassos = lassosOf(fc.boolean());
const letterOf = (truths) => ({ isTrue: truths, isFalse: truths.map((truth) => !truth) });

/** Whether a pair of an accepting state and a position can be reached, and from itself again. */
function accepts(automaton, letters, loop) {
  const successors = (pair) => {
    const [state, at] = pair.split(' ').map(Number);
    return [
      `${automaton.step(state, letters[at])} ${at + 1 < letters.length ? at + 1 : loop}`,
      ...automaton.jumps(state).map((other) => `${other} ${at}`),
    ];
  };
  const reached = (start) => {
    const found = new Set<string>(start);
    for (const pair of found) for (const next of successors(pair)) found.add(next);
    return found;
  };
  return [...reached(['0 0'])].some(
    (pair) => automaton.isAccepting(parseInt(pair)) && reached(successors(pair)).has(pair),
  );
}

function whole(formula, atoms) {
  const automaton = new Automaton(formula);
  const letters = Array.from({ length: 2 ** atoms }, (_, bits) =>
    letterOf(Array.from({ length: atoms }, (_, index) => ((bits >> index) & 1) === 1)),
  );
  let jumps = 0;
  for (let state = 0; state < automaton.size; state++) {
    for (const letter of letters) automaton.step(state, letter);
    jumps += automaton.jumps(state).length;
  }
  return { automaton, states: automaton.size, jumps };
}

const often = (index) => apply('G', apply('F', atom(index)));
const range = (length) => Array.from({ length }, (_, index) => index);

describe('the automaton of a random formula', () => {
  it.each([2, 3, 4, 5])('of depth %i accepts the lassos that satisfy it, and no others', (depth) =>
    fc.assert(
      fc.property(formulas(depth), fc.array(lassos, { minLength: 4, maxLength: 4 }), (formula, words) => {
        const [own, opposite] = [new Automaton(formula), new Automaton(negation(formula))];
        for (const [word, loop] of words) {
          const [truth] = truthsOn(formula, word, loop);
          const letters = word.map(letterOf);
          expect([accepts(own, letters, loop), accepts(opposite, letters, loop)]).toEqual([truth, !truth]);
        }
      }),
      { numRuns: (depth < 5 ? 400 : 100) * EFFORT },
    ),
  );

  it('errs on the side that is asked for where atoms are unknown', () =>
    fc.assert(
      fc.property(formulas(3), lassosOf(fc.tuple(fc.boolean(), fc.nat(3))), (formula, [word, loop]: any) => {
        const [truth] = truthsOn(
          formula,
          word.map((letter) => letter.map(([value]) => value)),
          loop,
        );
        const blurred = word.map((letter) => ({
          isTrue: letter.map(([value, known]) => (known ? value : truth)),
          isFalse: letter.map(([value, known]) => (known ? !value : truth)),
        }));
        expect(accepts(new Automaton(formula), blurred, loop)).toBe(truth);
      }),
      { numRuns: 400 * EFFORT },
    ));

  it('has no jump if it is safe or co-safe, and is decided by its horizon', () =>
    fc.assert(
      fc.property(formulas(3), lassos, (formula, [word, loop]: any) => {
        if (isCoSafe(formula) || isCoSafe(negation(formula))) expect(whole(formula, 3).jumps).toBe(0);
        const [truth] = truthsOn(formula, word, loop);
        const horizon = horizonOf(formula);
        if (horizon === Infinity && !(truth && isCoSafe(formula))) return;
        const automaton = new Automaton(formula);
        let state = 0;
        for (let step = 0, at = 0; step <= Math.min(horizon, 100); step++) {
          state = automaton.step(state, letterOf(word[at]));
          at = at + 1 < word.length ? at + 1 : loop;
        }
        expect(automaton.verdict(state)).toBe(truth);
      }),
      { numRuns: 300 * EFFORT },
    ));
});

describe('the size of an automaton', () => {
  const response = (bound) =>
    apply('G', apply('or', negation(atom(0)), { ...apply('F', atom(1)), ...bound }));
  const fairness = (pair) => apply('or', negation(often(2 * pair)), often(2 * pair + 1));

  it.each([
    ['G F a', often(0), 1, 2, 0],
    ['F G a', apply('F', apply('G', atom(0))), 1, 3, 1],
    ['F a & G b', apply('and', apply('F', atom(0)), apply('G', atom(1))), 2, 3, 0],
    ['G (a => F<=40 b)', response({ to: 40 }), 2, 43, 0],
    ['six G F', apply('and', ...range(6).map(often)), 6, 8, 1],
    ['three G F a => G F b', apply('and', ...range(3).map(fairness)), 6, 22, 8],
  ])('is small for %s', (_, formula, atoms, states, jumps) => {
    expect(whole(formula, atoms)).toMatchObject({ states, jumps });
  });

  it('is limited in states and in work', () => {
    expect(() => whole(response({ from: 20, to: 20 }), 2)).toThrow(TooLarge);
    expect(() => new Automaton(apply('and', ...range(30).map(fairness))).jumps(0)).toThrow(TooLarge);
  });
});

it('describes a state by what it asks', () => {
  const { automaton, states } = whole(apply('and', apply('G', negation(atom(0))), often(1)), 2);
  expect(range(states).map((state) => automaton.describe(state, ['x=1', '"goal"']))).toEqual([
    '(G !(x=1)) & (G F "goal"), awaiting F "goal"',
    'false',
    '(G !(x=1)) & (G F "goal")',
  ]);
});
