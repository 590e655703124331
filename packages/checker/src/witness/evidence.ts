import type { Steps } from '@pincer/graph';
import { isCoSafe, negation } from '@pincer/ltl';
import { Interval, Rational, type Relation } from '@pincer/numeric';
import { traceOf } from '@pincer/statespace';
import type { Queries } from '../evaluate/queries.ts';
import type { Threshold } from '../evaluate/shape.ts';
import type { Explored } from '../exploration.ts';
import { isDiscrete } from '../reduce/query.ts';
import { exactText, printed } from '../report.ts';
import type { Witness } from '../result.ts';
import type { Run } from '../run.ts';
import { bestChoices } from '../strategy/choices.ts';
import { unfold } from '../strategy/unfold.ts';
import { LikeliestPaths } from './likeliest.ts';

const MOST = { paths: 100, steps: 20_000 };

/** What the paths together must come to. */
interface Aim {
  readonly relation: Relation;
  readonly value: Rational;
}

interface Weighed {
  readonly branches: readonly number[];
  readonly probability: Interval;
}

/**
 * The likeliest finite paths, where their sum can show why a threshold has its truth: that an until is at least so likely
 * under some strategy. For `G`, `W` and `R` these are the paths that break the formula.
 */
export async function evidenceFor(
  run: Run,
  { space, mdp }: Explored,
  { quantity, relation, value }: Threshold,
  queries: Queries,
  state: number,
  truth: boolean,
): Promise<Witness | undefined> {
  if (quantity.kind !== 'probability' || mdp.ticks || !/^[<>]/.test(relation)) return undefined;
  const isNegated = 'negated' in queries.least && queries.least.negated;
  const { path } = quantity;
  if (path.kind === 'ltl' && !isCoSafe(isNegated ? negation(path.formula) : path.formula)) return undefined;
  const isHigh = relation.startsWith('>') === truth;
  if (isHigh === isNegated || (!mdp.isChain && (quantity.optimum === 'max') === isNegated)) return undefined;
  const aim: Aim = {
    relation: relation.endsWith('=') === truth ? '>=' : '>',
    value: isNegated ? Rational.ONE.subtract(value) : value,
  };

  // This side counts only the paths that surely end as they must.
  const side = isNegated ? 'most' : 'least';
  const [query, lifted] = [queries[side], queries.lifted?.[side]];
  if (!isDiscrete(query)) return undefined;
  const { initialStates } = space;
  const unfolded = await run.drive(unfold(lifted?.mdp ?? mdp, query, initialStates, run.settings.maxStates));
  if (unfolded?.query.kind !== 'until') return undefined;
  const choices = unfolded.mdp.isChain
    ? unfolded.mdp.graph.choiceStart
    : (await bestChoices(run, unfolded, initialStates))?.choices;
  const paths =
    choices &&
    (await run.drive(
      LikeliestPaths.from({ ...unfolded.query, mdp: unfolded.mdp, choices }, state, MOST.paths),
    ));
  const source = (lifted?.product ?? unfolded.memory)?.source;
  const weigh = (own: number[]): Weighed => {
    const branches = source ? own.map((branch) => source[branch]) : own;
    return {
      branches,
      probability: productOf(branches.map((branch) => space.numbers[mdp.probability[branch]])),
    };
  };
  const found = paths && (await run.drive(gather(paths, weigh, aim)));
  if (!found) return undefined;

  const shown = (number: Interval) => ({ ...printed(run, number), exact: exactText(run, number) });
  const listed: Witness['paths'][number][] = [];
  let sum = Interval.ZERO;
  for (const { branches, probability } of found) {
    sum = sum.add(probability);
    listed.push({
      ...traceOf(space, { start: state, branches }),
      probability: shown(probability),
      sum: shown(sum),
    });
    if (meets(sum, aim)) break;
  }
  const isComplete = meets(sum, aim);
  const which = `the likeliest paths that ${isNegated ? 'break' : 'satisfy'} the formula`;
  const how = mdp.isChain ? '' : `, under the strategy that makes that likeliest`;
  const target = `${aim.relation === '>' ? 'more than' : 'at least'} ${aim.value.toString()}`;
  const outcome = isComplete
    ? `together they have ${target}`
    : `it takes more than these ${listed.length} to have ${target}`;
  return { summary: `${which}${how}; ${outcome}`, paths: listed, isComplete };
}

function meets(sum: Interval, { relation, value }: Aim): boolean {
  return sum.satisfies(relation, Interval.exactly(value)) === true;
}

/** By halves, so that few of the factors are long. */
function productOf(factors: readonly Interval[]): Interval {
  if (factors.length <= 1) return factors[0] ?? Interval.ONE;
  const half = factors.length >> 1;
  return productOf(factors.slice(0, half)).multiply(productOf(factors.slice(half)));
}

/** In the order of their exact probabilities. */
function* gather(paths: LikeliestPaths, weigh: (branches: number[]) => Weighed, aim: Aim): Steps<Weighed[]> {
  const found: Weighed[] = [];
  let [sum, steps] = [Interval.ZERO, 0];
  for (let path = paths.next(); path; path = paths.next()) {
    const weighed = weigh(path);
    found.push(weighed);
    sum = sum.add(weighed.probability);
    if (meets(sum, aim) || (steps += path.length) > MOST.steps) break;
    yield;
  }
  return found.sort((first, second) => second.probability.lower.compare(first.probability.lower));
}
