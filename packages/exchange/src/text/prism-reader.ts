import { startOf, type SourceFile, type StateTable } from '@pincer/language';
import { withInitial } from '../labels.ts';
import { Columns } from '../limits.ts';
import { readLabels, readValuations } from './prism-states.ts';
import { Rewards } from './prism-rewards.ts';
import { readTransitions } from './prism-transitions.ts';
import { Scanner, Spellings } from './scanner.ts';
import { HEADINGS, kindOfFile, readHeading } from './sections.ts';

/** Reads PRISM's `.tra` with its further parts, as files of their own or as sections. Storm's older form of them will do too. */
export function readPrismTable(model: SourceFile, parts: readonly SourceFile[]): StateTable {
  const [numbers, columns, at] = [new Spellings(), new Columns(), startOf(model.name)];
  const first = new Scanner(model, numbers);
  const heading = readHeading(first, 'tra');
  if (heading.kind !== 'tra') first.fail('the transitions must come first; give the .tra file as the model');
  const transitions = readTransitions(first, heading, at);
  const { states } = transitions;
  const rewards = new Rewards(transitions, columns);
  let labels: StateTable['labels'] | undefined;
  let variables: StateTable['variables'] | undefined;

  for (const [scanner, name] of [
    [first, model.name] as const,
    ...parts.map((part) => [new Scanner(part, numbers), part.name] as const),
  ]) {
    while (scanner.text !== undefined) {
      const { kind, reward } = readHeading(scanner, kindOfFile(name) ?? 'tra');
      if (scanner.text === undefined) break;
      if (kind === 'srew' || kind === 'trew') rewards.read(scanner, kind, reward);
      else if (kind === 'lab' && !labels) labels = readLabels(scanner, states, columns);
      else if (kind === 'sta' && !variables) variables = readValuations(scanner, states, columns);
      else scanner.fail(`the ${HEADINGS[kind].toLowerCase()} are given twice`);
    }
  }
  const start = withInitial(labels ?? [], at);
  return {
    ...transitions,
    ...start,
    numbers: numbers.pool.values,
    variables: variables ?? [],
    rewards: rewards.all,
    warnings: [...transitions.warnings, ...start.warnings],
    at,
  };
}
