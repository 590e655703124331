import { isChain, isContinuous, startOf, type SourceFile, type StateTable } from '@pincer/language';
import { withRoom } from '@pincer/statespace';
import { withInitial } from '../labels.ts';
import { Columns } from '../limits.ts';
import { NO_ACTION, readHeader, type Header } from './drn-header.ts';
import { checkCount } from './prism-transitions.ts';
import { Rows } from './rows.ts';
import { Scanner, Spellings } from './scanner.ts';
import { Valuations } from './valuations.ts';

const STATE = /^state\s+(\S+)\s*(?:!\s*(\S+))?\s*(?:\[([^\]]*)\])?\s*(.*)$/;
const ACTION = /^action\b\s*([^[]*?)\s*(?:\[([^\]]*)\])?$/;
const BRANCH = /^(\S+?)\s*:\s*(.+)$/;
const VALUE = /^(!?)([A-Za-z_][\w.[\]]*)(?:\s*=\s*(true|false|-?\d[-+\d./e]*))?$/;

/** Reads Storm's `.drn`. */
export function readDrn(source: SourceFile): StateTable {
  const scanner = new Scanner(source, new Spellings());
  return new DrnReader(scanner, readHeader(scanner)).read(source.name);
}

class DrnReader {
  private readonly rows = new Rows();
  private readonly columns = new Columns();
  private readonly labels = new Map<string, Uint8Array>();
  private readonly rewards: { ofStates: Uint32Array; ofChoices: Uint32Array }[] = [];
  private readonly exitRate: Uint32Array;
  private valuations?: Valuations;
  private state = -1;
  /** The present choice's position in its state, its action, and whether it has a branch yet. */
  private choice = { position: -1, action: '', isEmpty: false };
  private choices = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly header: Header,
  ) {
    this.exitRate = new Uint32Array(header.states);
    for (const name of header.labels) this.label(name);
  }

  read(file: string): StateTable {
    const { scanner } = this;
    for (let text; (text = scanner.text) !== undefined; scanner.advance()) {
      if (text.startsWith('//')) this.readComment(text);
      else if (text.startsWith('state')) this.readState(text);
      else if (text.startsWith('action')) this.readAction(text);
      else this.readBranch(text);
    }
    this.endChoice();
    const { type, states, choices, rewards: names, sizesAt } = this.header;
    checkCount(states, this.state + 1, 'states', sizesAt);
    checkCount(choices, this.choices, 'choices', sizesAt);
    const at = startOf(file);
    const matrix = this.rows.finish(states, at);
    const { choiceStart, branchStart, target } = matrix;
    const races = new Uint8Array(this.choices).fill(Number(type === 'ctmc'));
    const exitRate = type === 'ma' ? new Uint32Array(this.choices) : undefined;
    for (let state = 0; exitRate && state < states; state++) {
      if (this.exitRate[state] === 0 || choiceStart[state] === choiceStart[state + 1]) continue;
      races[choiceStart[state]] = 1;
      exitRate[choiceStart[state]] = this.exitRate[state];
    }
    const rewards = this.rewards.map(({ ofStates, ofChoices }, index) => {
      const ofBranches = new Uint32Array(this.columns.admit(target.length, at));
      for (let choice = 0; choice < this.choices; choice++)
        ofBranches.fill(ofChoices[choice] ?? 0, branchStart[choice], branchStart[choice + 1]);
      return { name: names.at(index) ?? '', ofStates, ofBranches };
    });
    return {
      ...matrix,
      ...withInitial(
        Array.from(this.labels, ([name, holds]) => ({ name, holds })),
        at,
      ),
      type,
      states,
      races,
      exitRate,
      at,
      numbers: scanner.numbers.pool.values,
      variables: this.valuations?.count === states ? this.valuations.finish() : [],
      rewards: [...rewards, ...names.slice(rewards.length).map((name) => ({ name }))],
    };
  }

  private readState(text: string): void {
    const { scanner, header } = this;
    this.endChoice();
    const [, id, rate, rewards, labels] =
      STATE.exec(text) ?? scanner.fail('expected the number of the state');
    if (scanner.index(id, 'a state', header.states) !== ++this.state)
      scanner.fail(`expected state ${this.state}, as they come in order`, id);
    if (rate && !isContinuous(header.type))
      scanner.fail('only a CTMC or a Markov automaton has exit rates', rate, 'model');
    if (rate) this.exitRate[this.state] = scanner.weight(rate);
    this.choice = { position: -1, action: '', isEmpty: false };
    this.amountsOf(rewards).forEach((amount, index) => (this.rewards[index].ofStates[this.state] = amount));
    for (const [word, inner] of labels.matchAll(/"([^"]*)"|\S+/g)) {
      if (!inner && /^[[!{]/.test(word))
        scanner.fail('expected a label; the exit rate comes first, then the rewards, then the labels', word);
      this.label(inner ?? word)[this.state] = 1;
    }
  }

  private label(name: string): Uint8Array {
    const { labels, columns, header, scanner } = this;
    if (!labels.has(name)) labels.set(name, new Uint8Array(columns.admit(header.states, scanner.at(name))));
    return labels.get(name) as Uint8Array;
  }

  /** Storm numbers the actions that have no name. */
  private readAction(text: string): void {
    const { scanner } = this;
    this.endChoice();
    const [, name, rewards] =
      ACTION.exec(text) ?? scanner.fail('expected an action, and perhaps its rewards in brackets');
    const position = this.choice.position + 1;
    if (this.state < 0) scanner.fail('expected a state before its actions');
    if (position > 0 && isChain(this.header.type))
      scanner.fail('a state of a chain has one action; declare an MDP', undefined, 'model');
    this.choice = { position, action: name === NO_ACTION || /^\d+$/.test(name) ? '' : name, isEmpty: true };
    this.amountsOf(rewards).forEach((amount, index) => {
      const reward = this.rewards[index];
      (reward.ofChoices = withRoom(reward.ofChoices, this.choices + 1))[this.choices] = amount;
    });
    this.choices++;
  }

  private readBranch(text: string): void {
    const { scanner, state, choice } = this;
    const [, target, weight] =
      BRANCH.exec(text) ?? scanner.fail('expected a state, an action, or a branch as in 3 : 0.5');
    if (choice.position < 0) scanner.fail('expected an action before its branches');
    choice.isEmpty = false;
    const to = scanner.index(target, 'a state', this.header.states);
    this.rows.add({
      state,
      choice: choice.position,
      action: choice.action,
      target: to,
      weight: scanner.weight(weight),
      line: scanner.line,
    });
  }

  private endChoice(): void {
    if (this.choice.isEmpty) this.scanner.fail('expected a branch of the action before this');
  }

  private amountsOf(list: string | undefined): number[] {
    const { scanner, header, rewards } = this;
    const words = list?.trim() ? list.split(',').map((word) => word.trim()) : [];
    // One reward model may have no name.
    const count = Math.max(header.rewards.length, 1);
    if (words.length > 0 && words.length !== count)
      scanner.fail(`expected ${count} in the brackets: a number for each reward model`, list);
    while (rewards.length < words.length)
      rewards.push({
        ofStates: new Uint32Array(this.columns.admit(header.states, scanner.at())),
        ofChoices: new Uint32Array(0),
      });
    return words.map((word) => scanner.number(word));
  }

  /** Values stand in a comment below their state, as `//[x=1 & !done]`. They count if every state has them. */
  private readComment(text: string): void {
    const parts = /^\/\/\s*\[(.+)\]$/
      .exec(text)?.[1]
      .split('&')
      .map((part) => VALUE.exec(part.trim()));
    if (!parts?.every((part) => part !== null) || this.state !== (this.valuations?.count ?? 0)) return;
    const names = parts.map(([, , name]) => name);
    this.valuations ??= new Valuations(names, this.header.states, this.columns, this.scanner);
    if (names.join() !== this.valuations.names.join()) return;
    this.valuations.set(
      this.state,
      parts.map(([, not, , value]) => value ?? `${not === ''}`),
    );
  }
}
