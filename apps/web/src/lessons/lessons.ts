import type { Rival } from '../compute/convergence/rivals.ts';
import { COUNTEREXAMPLE, DIE, END_COMPONENT, GAMBLER, HADDAD_MONMEGE, ROBOT } from '../examples/examples.ts';
import type { Example } from '../examples/examples.ts';
import type { Work, WorkSettings } from '../work/work.ts';

export interface LessonStep {
  readonly text: string;
  /** What to try, and the answer to compare with. */
  readonly task: string;
  readonly answer: string;
  /** Over those of the lesson's example. */
  readonly constants?: Work['constants'];
  readonly settings?: Partial<WorkSettings>;
  readonly show: { readonly view: string; readonly property: number; readonly rivals?: readonly Rival[] };
}

export interface Lesson {
  readonly title: string;
  readonly summary: string;
  readonly example: Example;
  readonly steps: readonly LessonStep[];
}

/** The constants and settings that a step puts in place. */
export function arrangementOf({ example: { work } }: Lesson, step: LessonStep) {
  return {
    constants: { ...work.constants, ...step.constants },
    settings: { ...work.settings, ...step.settings },
  };
}

export const LESSONS: readonly Lesson[] = [
  {
    title: 'Reachability',
    summary: 'What is the chance of ever getting there?',
    example: DIE,
    steps: [
      {
        text: 'This chain throws a die with a coin. Each box is a state, and each arrow an outcome of a flip, with its probability. A state’s shade and bounds show its chance of ending on a six.',
        task: 'Press Play to watch the bounds close. Which states are grey (Prob0), and what is the value of the initial state?',
        answer:
          'The other five faces are Prob0: they can never reach a six. So are the states that lead only to them. The initial state has 1/6.',
        show: { view: 'graph', property: 0 },
      },
      {
        text: 'A state’s value is the weighted sum of its successors’ values. Interval iteration applies that equation to a lower bound that starts at 0 and an upper bound that starts at 1.',
        task: 'Press Play, and follow the initial state in the last row of the table. Do its two bounds ever meet?',
        answer:
          'No. The loop makes the gap smaller and smaller around 1/6, and the run stops once it is narrow enough. The 1/6 in the results comes from a second run, in fractions.',
        settings: { method: 'sr-iii' },
        show: { view: 'stepper', property: 0 },
      },
    ],
  },
  {
    title: 'Minimum and maximum',
    summary: 'With choices there is a best and a worst case.',
    example: ROBOT,
    steps: [
      {
        text: 'In an MDP a state can have several choices, each drawn as a dot with its branches. A strategy picks one in each state, and Pmax asks for the best that any strategy achieves. Its choices are purple and starred.',
        task: 'Select the property “worst” and watch the strategy change. What are the two values?',
        answer:
          'The best strategy docks with probability 0.9, by keeping to a wall. The worst steers for the pit, and docks with probability 0.1.',
        show: { view: 'graph', property: 0 },
      },
      {
        text: 'The simulator walks one path at a time, and can follow the strategy of the selected property.',
        task: 'Tick “Under the strategy”, and walk to the end a few times. Then set slip to 0.5: what is left to choose?',
        answer:
          'Nothing that matters: both moves then have the same chances, and best and worst are both 0.5.',
        show: { view: 'simulator', property: 0 },
      },
    ],
  },
  {
    title: 'Why value iteration stops early',
    summary: 'Small steps do not mean that you have arrived.',
    example: HADDAD_MONMEGE,
    steps: [
      {
        text: 'Classic value iteration stops when no value moves by more than ε in a sweep; here ε is 0.001. The true value is p = 0.7.',
        task: 'Where does classic value iteration stop, and where do the two bounds meet?',
        answer:
          'It stops near 0.23, and nothing warns you. The bounds go on until they are within ε of each other, around 0.7.',
        settings: { method: 'sr-iii', epsilon: 1e-3 },
        show: { view: 'convergence', property: 0, rivals: ['classic'] },
      },
      {
        text: 'Each further state doubles the sweeps that the bounds need. With N = 100 no computer would finish. The method auto notices slow progress, and eliminates states instead.',
        task: 'Find where elimination steps in. Then choose the method SR-SII, watch the bounds, and cancel.',
        answer:
          'Auto encloses 0.7 by elimination. SR-SII is still near [0, 1] when you cancel: of little use, but true.',
        constants: { N: '100' },
        show: { view: 'convergence', property: 0 },
      },
    ],
  },
  {
    title: 'End components',
    summary: 'Why an upper bound can get stuck, and the cure.',
    example: END_COMPONENT,
    steps: [
      {
        text: 'A strategy can pace between the two rooms for ever. If both had the upper bound 1, each would justify the other’s, and no sweep would lower it. So the rooms are collapsed into one state that keeps only the ways out.',
        task: 'Set End components to “collapsed”. Which choices are left, and which is the better?',
        answer: 'The two doors are left. The better gives 2/3, and so both rooms have that value.',
        show: { view: 'graph', property: 0 },
      },
      {
        text: 'For the minimum, the same end component needs no collapse.',
        task: 'Why are both rooms grey (Prob0) now?',
        answer:
          'The worst strategy paces for ever and never gets out. The graph alone shows that the value is 0.',
        show: { view: 'graph', property: 1 },
      },
    ],
  },
  {
    title: 'Rounding',
    summary: 'A sound algorithm, ordinary floats, and a wrong answer.',
    example: COUNTEREXAMPLE,
    steps: [
      {
        text: 'The true value is ½ + 10⁻¹⁸, so “at most ½” is false. The method is now III: interval iteration with ordinary rounding to the nearest double.',
        task: 'Find the sum that loses the 10⁻¹⁸. What is the verdict in the results?',
        answer:
          'The sum ½ + 10⁻¹⁸ is rounded to ½ for both bounds. The interval misses the true value, and the verdict is true, which is wrong.',
        settings: { method: 'iii' },
        show: { view: 'stepper', property: 0 },
      },
      {
        text: 'SR-III rounds every operation of the lower bound down, and of the upper bound up.',
        task: 'Find the same sum. What does the upper bound become, and what is the verdict?',
        answer:
          'It goes to the next double above ½. The interval holds the true value, and the verdict is unknown. The counterexample lab does this for all 28 variants.',
        settings: { method: 'sr-iii' },
        show: { view: 'stepper', property: 0 },
      },
    ],
  },
  {
    title: 'Thresholds and unknown',
    summary: 'When an interval cannot decide, and what can.',
    example: GAMBLER,
    steps: [
      {
        text: 'A threshold is true if the whole interval satisfies it, false if none of it does, and otherwise unknown. This gambler gets rich with probability exactly 1/3, and the property asks for at least 1/3.',
        task: 'Tick “Follow the interval”. Why does the run stall? Then change the threshold to 0.33.',
        answer:
          'No float equals 1/3, so the bounds stay on both sides of it and the verdict is unknown. Against 0.33 the verdict is true after a few sweeps.',
        settings: { method: 'sr-iii' },
        show: { view: 'convergence', property: 2 },
      },
      {
        text: 'The method auto does not give up there: when floats can do no more, it goes on in exact fractions.',
        task: 'Put the threshold back to 1/3, and find where exact arithmetic takes over. Then change >= to >.',
        answer: 'The value is exactly 1/3, so the verdict is true with >= and false with >.',
        show: { view: 'convergence', property: 2 },
      },
    ],
  },
];
