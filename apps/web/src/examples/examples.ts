import { DEFAULT_SETTINGS, type Work } from '../work/work.ts';

const FILES = import.meta.glob<string>('./models/*', { query: '?raw', import: 'default', eager: true });

export interface Example {
  readonly summary: string;
  readonly work: Work;
}

interface Description extends Pick<Work, 'title' | 'constants' | 'ranges'> {
  readonly summary: string;
  readonly strategy?: boolean;
}

function example(
  file: string,
  { title, constants, summary, ranges, strategy = false }: Description,
): Example {
  const source = (name: string) => ({ name, text: FILES[`./models/${name}`] });
  const [model, properties] = [source(file), source(file.replace(/\.\w+$/, '.props'))];
  const settings = { ...DEFAULT_SETTINGS, strategy };
  return { summary, work: { title, model, properties, constants, ranges, settings } };
}

export const COUNTEREXAMPLE = example('counterexample.prism', {
  title: 'The rounding counterexample',
  summary: 'A chain whose value exceeds ½ by less than a double can show.',
  constants: { n: '1', gamma: '1e-6' },
  ranges: { gamma: '0.05:0.05:0.45' },
});

export const DIE = example('die.prism', {
  title: 'A die from coins',
  summary: 'Fair coin flips make a fair die. Reachability, an expected cost and a step bound.',
  constants: {},
  ranges: {},
});

export const GAMBLER = example('gambler.prism', {
  title: 'Gambler’s ruin',
  summary: 'A random walk between rich and broke, with a threshold that the value meets exactly.',
  constants: { start: '2', target: '6', p: '0.5' },
  ranges: { p: '0.1:0.05:0.9', start: '1:3' },
});

export const ROBOT = example('robot.prism', {
  title: 'A robot on a grid',
  summary: 'An MDP with a best and a worst way past a pit, and the strategy for each.',
  constants: { slip: '0.1' },
  ranges: { slip: '0:0.05:0.5' },
  strategy: true,
});

export const END_COMPONENT = example('end-component.prism', {
  title: 'An end component',
  summary: 'Two rooms that a strategy need never leave, before and after they are collapsed.',
  constants: {},
  ranges: {},
  strategy: true,
});

export const HADDAD_MONMEGE = example('haddad-monmege.prism', {
  title: 'Haddad–Monmege',
  summary: 'A small chain on which value iteration stops far from the answer.',
  constants: { N: '12', p: '0.7' },
  ranges: { p: '0.1:0.1:0.9' },
});

export const QUEUE = example('queue.prism', {
  title: 'A queue (CTMC)',
  summary: 'Arrivals race with service. How soon it fills up, and how long it is in the long run.',
  constants: { K: '5', arrive: '2' },
  ranges: { arrive: '0.5:0.5:5' },
});

export const COMMUTE = example('commute.prism', {
  title: 'Walk or wait (Markov automaton)',
  summary: 'Random delays and a choice. What is quickest on average is not best in a hurry.',
  constants: {},
  ranges: {},
  strategy: true,
});

export const EXAMPLES: readonly Example[] = [
  COUNTEREXAMPLE,
  DIE,
  GAMBLER,
  example('retry.prism', {
    title: 'A retry protocol',
    summary: 'A sender and a lossy channel, as two modules that synchronise.',
    constants: { tries: '3', loss: '0.1' },
    ranges: { loss: '0.05:0.05:0.5', tries: '1:4' },
  }),
  ROBOT,
  example('lake.prism', {
    title: 'A frozen lake',
    summary: 'A grid world of 400 states, as a heat map with the strategy’s arrows.',
    constants: { N: '20', slip: '0.1' },
    ranges: { slip: '0:0.1:0.5' },
    strategy: true,
  }),
  END_COMPONENT,
  example('patrol.prism', {
    title: 'A patrol (LTL and CTL)',
    summary:
      'Properties of infinite paths, with their automata, and the paths that show why two of them fail.',
    constants: {},
    ranges: {},
    strategy: true,
  }),
  HADDAD_MONMEGE,
  example('doors.prism', {
    title: 'Three doors',
    summary: 'Stay or switch? The strategy says which.',
    constants: {},
    ranges: {},
    strategy: true,
  }),
  example('coupons.prism', {
    title: 'Collecting stickers',
    summary: 'Expected rewards, until a goal and over a number of steps.',
    constants: { N: '4' },
    ranges: { N: '1:20' },
  }),
  example('deadline.prism', {
    title: 'A deadline (PTA)',
    summary: 'A timed automaton with a clock, an invariant and time-bounded properties.',
    constants: { deadline: '4' },
    ranges: { deadline: '0:10' },
  }),
  QUEUE,
  example('repair.prism', {
    title: 'Two pumps and a mechanic (CTMC)',
    summary: 'A repairable system: its reliability, availability and mean time to failure.',
    constants: { mend: '0.25' },
    ranges: { mend: '0.1:0.1:1' },
  }),
  example('epidemic.prism', {
    title: 'An epidemic (CTMC)',
    summary: 'An illness goes through a household. The timeline shows the wave rise and fall.',
    constants: { N: '5', contact: '1' },
    ranges: { contact: '0.25:0.25:2' },
  }),
  COMMUTE,
  example('tennis.jani', {
    title: 'Tennis from deuce (JANI)',
    summary: 'A model in JANI, with one property of its own and one in PRISM’s syntax.',
    constants: { p: '0.6' },
    ranges: { p: '0:0.05:1' },
  }),
  example('race.prism', {
    title: 'A large race',
    summary: 'Over a hundred thousand states: press Check, then unfold the graph from any of them.',
    constants: { N: '50' },
    ranges: { N: '5:5:30' },
  }),
];
