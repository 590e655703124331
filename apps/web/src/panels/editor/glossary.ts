const CTMC = 'A continuous-time Markov chain: commands have rates, and all that are enabled race.';

const IN_MODELS = new Map([
  ['dtmc', 'A discrete-time Markov chain: chance decides every step.'],
  ['mdp', 'A Markov decision process: a strategy picks among the enabled commands.'],
  ['pta', 'A probabilistic timed automaton: an MDP with clocks.'],
  ['ctmc', CTMC],
  ['stochastic', CTMC],
  ['ma', 'A Markov automaton: commands in <> have rates, and those in [] take no time and go first.'],
]);

const IN_PROPERTIES = new Map([
  ['P', 'P=? [ F<=10 a ]: the probability of a path.'],
  ['R', 'R{"name"}=? [ … ]: an expected reward, by F a, C, C<=t, I=t or S. Between two conditions, release.'],
  ['S', 'S=? [ a ]: the share of the time in which a holds, in the long run. R=? [ S ] is the mean reward.'],
  ['LRA', 'The long-run average, another name for S.'],
  ['T', 'T=? [ F a ]: the expected time, or number of steps, until a holds.'],
  ['C', 'R=? [ C<=t ]: the reward gathered up to a time or a number of steps, and without a bound for ever.'],
  ['I', 'R=? [ I=t ]: the reward of the state at a time, or after a number of steps.'],
  ['F', 'F a: a holds at some time. F<=t, F>=t and F[t,u] say when.'],
  ['G', 'G a: a holds at all times. G<=t, G>=t and G[t,u] say when.'],
  ['U', 'a U b: b holds at some time, and a at all times before.'],
  ['W', 'a W b: a holds until b does, or for ever.'],
  ['E', 'E [ path ]: some path satisfies the formula, however unlikely it is.'],
  ['A', 'A [ path ]: every path satisfies the formula, even those of probability 0.'],
  ['X', 'X a: a holds after the next step.'],
]);

/** What a keyword means, in plain text. */
export function meaningOf(word: string, language: string): string | undefined {
  if (language === 'prism') return IN_MODELS.get(word);
  const [, operator, optimum] = /^(.*?)(min|max)?$/.exec(word) ?? [];
  const meaning = language === 'prism-properties' ? IN_PROPERTIES.get(operator) : undefined;
  if (!meaning || !optimum) return meaning;
  return `${meaning} ${word} is the ${optimum === 'min' ? 'least' : 'greatest'} over all strategies.`;
}
