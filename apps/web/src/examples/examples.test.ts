import { expect, test } from 'vitest';
import { answerOf, intervalOf, run, withSettings } from '../compute/check/run.fixture.ts';
import { outlineOf } from '../compute/language/outline.ts';
import { rationalOf } from '../text/format.ts';
import { workSchema } from '../work/work.ts';
import { EXAMPLES } from './examples.ts';

/**
 * For the constants that each example opens with: worked out on paper, or for a CTMC by Gaussian elimination in
 * fractions. One that ends in … is irrational, and comes from the series of the matrix exponential in 60 digits.
 */
const KNOWN: Record<string, Record<string, string>> = {
  // ½ + γ³.
  'counterexample.prism': { at_most_half: 'false', plus: '0.500000000000000001' },
  // Three flips end in six cases of eight, and every two more in three of four: 3 + ¼ · 2 · 4/3.
  'die.prism': { six: '1/6', flips: '11/3', quick: '3/4' },
  // start/target, and start · (target − start).
  'gambler.prism': { rich: '1/3', bets: '8', fair_chance: 'true' },
  // A try fails with q = 1 − 0.9² = 0.19: q³, and 1 + q + q².
  'retry.prism': { gives_up: '0.006859', messages: '1.2261', reliable: 'true' },
  // Only the second move can end in the pit. Four moves must waste no third one against the wall.
  'robot.prism': { best: '0.9', worst: '0.1', in_four_moves: '0.729' },
  // The way by (6, 14) and (13, 6) has 20 + 15 + 19 moves, each of which takes 10/9 steps.
  'lake.prism': { steps: '60' },
  'end-component.prism': { best: '2/3', worst: '0' },
  // Only the first crossing is dry. A crossing ends inside in 8 cases, for each that ends at the inn.
  'patrol.prism': { patrols: '4/5', settles: '8/9', arrives: 'false', sober: 'false' },
  // The two arms are alike, so the first turn decides.
  'haddad-monmege.prism': { left: '0.7' },
  'doors.prism': { best: '2/3', worst: '1/3' },
  // 4 · (1 + ½ + ⅓ + ¼); 4!/4⁴; and the fifth packet is spared in 3/32 of the cases.
  'coupons.prism': { packets: '25/3', no_doubles: '3/32', bought_in_five: '157/32' },
  // Two slow attempts or four fast ones; and 10/9 attempts of 2 units.
  'deadline.prism': { surely_in_time: '0.99', at_best_in_time: '0.9999', longest_wait: '20/9' },
  // In the long run n has a share in proportion to (2/3)^n.
  'queue.prism': {
    fills_up: '0.47755466840282116153…',
    full: '32/665',
    mean_length: '946/665',
    lost_a_minute: '64/665',
    minutes_to_fill: '473/32',
  },
  'repair.prism': {
    reliability: '0.45137146035283254616…',
    availability: '545200/547021',
    three_nines: 'false',
    hours_to_outage: '141950/113',
    hours_down: '3.30278197073108621376…',
  },
  'epidemic.prism': {
    ill: '0.04299595912825033801…',
    over_in_two_weeks: '0.83328021249787138846…',
    all_catch_it: '51/80',
    days: '44749/5400',
  },
  // Two stretches of ¼; and 4/3 waits of ⅓ with a ride of 1/12. Waiting is best with any time up to ¼ left.
  'commute.prism': { least_hours: '1/2', most_hours: '19/36', in_time: '0.31021815456990951328…' },
  // p²/(p² + (1 − p)²), and p².
  'tennis.jani': { server_wins: '9/13', two_points: '0.36' },
  // By symmetry.
  'race.prism': { first_wins: '1/3', all_finish: 'true' },
};

test('there are at least ten examples', () => {
  expect(EXAMPLES.length).toBeGreaterThanOrEqual(10);
});

test.each(EXAMPLES.map(({ work }) => work))('$title is clean, and has its known answers', async (work) => {
  expect(workSchema.safeParse(work).success).toBe(true);
  const outline = outlineOf(work.model, work.properties);
  expect(outline.diagnostics).toEqual([]);
  const known = KNOWN[work.model.name];
  expect(outline.properties.map(({ name }) => name)).toEqual(Object.keys(known));

  const { replies, events } = await run(work);
  expect(events.flatMap((event) => (event.kind === 'reply' ? event.warnings : []))).toEqual([]);
  expect(replies).toHaveLength(outline.properties.length);
  for (const { result, brief } of replies.map(answerOf)) {
    if (result.verdict) {
      expect(result.verdict).toBe(known[result.property]);
      continue;
    }
    const exact = rationalOf(known[result.property].replace('…', ''));
    const { lower, upper } = intervalOf(result);
    expect(intervalOf(result).contains(exact), result.property).toBe(true);
    expect(intervalOf(brief!).contains(exact)).toBe(true);
    expect(upper.subtract(lower).compare(exact.multiply(rationalOf('1.1e-6')))).toBeLessThanOrEqual(0);
  }
});

test.each(EXAMPLES.map(({ work }) => work).filter(({ model }) => model.name !== 'race.prism'))(
  '$title has exactly those answers in exact arithmetic',
  async (work) => {
    const { replies } = await run(withSettings(work, { method: 'exact' }));
    const all = Object.values(KNOWN[work.model.name]);
    const isRational = (_: unknown, index: number) => !all[index].endsWith('…');
    const found = replies
      .filter(isRational)
      .map(answerOf)
      .map(({ result }) => result.verdict ?? result.exact);
    const known = all.filter(isRational);
    expect(found).toEqual(known.map((text) => (/\d/.test(text) ? rationalOf(text).toString() : text)));
  },
);
