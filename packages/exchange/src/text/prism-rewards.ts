import type { Columns } from '../limits.ts';
import { checkCount, readSizes, type Transitions } from './prism-transitions.ts';
import type { Scanner } from './scanner.ts';
import { hasLine } from './sections.ts';

interface Structure {
  readonly name: string;
  ofStates?: Uint32Array;
  ofBranches?: Uint32Array;
}

/** Reads `.srew` and `.trew`. The two halves of a structure have one name, or without names the same position. */
export class Rewards {
  readonly all: Structure[] = [];
  /** The branches of the choice that was looked at last, by target. */
  private latest?: { readonly choice: number; readonly into: Map<number, number[]> };

  constructor(
    private readonly transitions: Transitions,
    private readonly columns: Columns,
  ) {}

  read(scanner: Scanner, kind: 'srew' | 'trew', name = ''): void {
    const { type, states, target, hasSizes } = this.transitions;
    const half = kind === 'srew' ? 'ofStates' : 'ofBranches';
    let structure = this.all.find((other) => other.name === name && (name !== '' || !other[half]));
    if (structure?.[half]) scanner.fail(`the reward "${name}" has these values already`, undefined, 'name');
    if (!structure) this.all.push((structure = { name }));
    const at = scanner.at();
    const amounts = (structure[half] = new Uint32Array(
      this.columns.admit(kind === 'srew' ? states : target.length, at),
    ));
    const hasChoices = kind === 'trew' && type === 'mdp';
    const sizes = hasSizes ? readSizes(scanner, hasChoices) : undefined;
    checkCount(sizes?.states, states, 'states', at);
    if (sizes) scanner.advance();

    const width = kind === 'srew' ? 2 : hasChoices ? 4 : 3;
    const { pool } = scanner.numbers;
    let count = 0;
    for (; hasLine(scanner); scanner.advance(), count++) {
      const words = scanner.words();
      // PRISM may write a transition's action here too.
      if (
        words.length !== width &&
        (kind === 'srew' || words.length !== width + 1 || /^[\d.]/.test(words[width]))
      )
        scanner.fail(
          `expected: state, ${hasChoices ? 'choice, ' : ''}${kind === 'trew' ? 'target, ' : ''}reward`,
        );
      const [state, amount] = [scanner.index(words[0], 'a state', states), scanner.number(words[width - 1])];
      for (const place of kind === 'srew' ? [state] : this.branchesOf(scanner, state, words, hasChoices)) {
        if (amounts[place] !== 0 && amounts[place] !== amount)
          scanner.fail(
            `this has the reward ${pool.values[amounts[place]].toString()} already`,
            undefined,
            'reward',
          );
        amounts[place] = amount;
      }
    }
    checkCount(sizes?.branches, count, 'rewards', at);
  }

  private branchesOf(
    scanner: Scanner,
    state: number,
    words: readonly string[],
    hasChoices: boolean,
  ): number[] {
    const { states, choiceStart, branchStart, target } = this.transitions;
    const choice = choiceStart[state] + (hasChoices ? scanner.index(words[1], 'a choice') : 0);
    const wanted = scanner.index(words[hasChoices ? 2 : 1], 'a state', states);
    const exists = choice < choiceStart[state + 1];
    if (exists && this.latest?.choice !== choice) {
      const into = new Map<number, number[]>();
      for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++)
        if (!into.get(target[branch])?.push(branch)) into.set(target[branch], [branch]);
      this.latest = { choice, into };
    }
    return (
      (exists ? this.latest?.into.get(wanted) : undefined) ??
      scanner.fail('there is no such transition', undefined, 'model')
    );
  }
}
