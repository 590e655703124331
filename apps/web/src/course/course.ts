/** The sheets in `public/course`, in order. A test holds their titles against the files. */
export const COURSE = [
  ['01-chains', 'Markov chains', 'States, steps, and where a chain is after k of them.'],
  ['02-reachability', 'Reachability', 'The chance of ever getting there, and Prob0 and Prob1.'],
  ['03-pctl', 'PCTL', 'Until, thresholds, nesting, and the verdict unknown.'],
  ['04-rewards', 'Rewards', 'Expected costs, and when they are infinite.'],
  ['05-long-run', 'The long run', 'Shares of the time, and bottom components.'],
  ['06-mdps', 'MDPs and strategies', 'With choices there is a best and a worst case.'],
  ['07-value-iteration', 'Why value iteration stops early', 'Small steps do not mean that you have arrived.'],
  [
    '08-interval-iteration',
    'Interval iteration and end components',
    'Why an upper bound can get stuck, and the cure.',
  ],
  ['09-rounding', 'Rounding', 'A sound algorithm, ordinary floats, and a wrong answer.'],
  ['10-variants', 'The variants of safe rounding', 'Interleaved or sequential, and how far floats reach.'],
  ['11-ctmcs', 'CTMCs and uniformisation', 'Rates, races, and bounds on real time.'],
  ['12-ltl', 'LTL and the product', 'Properties of infinite paths, by way of automata.'],
  ['13-timed-automata', 'Timed automata', 'Clocks, deadlines, and digital time.'],
  ['14-certificates', 'Certificates', 'An answer that anyone can check.'],
].map(([file, title, summary], index) => ({
  path: `course/${file}.md`,
  title: `${index + 1}. ${title}`,
  summary,
}));
