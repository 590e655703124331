import { InputError, type Span, type StateTable } from '@pincer/language';
import { withRoom } from '@pincer/statespace';

type Matrix = Pick<StateTable, 'choiceStart' | 'branchStart' | 'target' | 'weight' | 'action' | 'actions'> & {
  readonly line: Uint32Array;
};

/** One branch as a file lists it. `choice` counts within the state. */
export interface Row {
  readonly state: number;
  readonly choice: number;
  readonly target: number;
  readonly weight: number;
  readonly action: string;
  readonly line: number;
}

const [STATE, CHOICE, TARGET, WEIGHT, ACTION, LINE, FIELDS] = [0, 1, 2, 3, 4, 5, 6];

/** Gathers branches in any order. */
export class Rows {
  count = 0;
  private cells = new Uint32Array(1024 * FIELDS);
  private isSorted = true;
  private readonly actions = new Map([['', 0]]);

  add({ state, choice, target, weight, action, line }: Row): void {
    const at = this.count++ * FIELDS;
    const cells = (this.cells = withRoom(this.cells, at + FIELDS));
    if (!this.actions.has(action)) this.actions.set(action, this.actions.size);
    cells[at + STATE] = state;
    cells[at + CHOICE] = choice;
    cells[at + TARGET] = target;
    cells[at + WEIGHT] = weight;
    cells[at + ACTION] = this.actions.get(action) as number;
    cells[at + LINE] = line;
    this.isSorted &&= at === 0 || this.compare(this.count - 2, this.count - 1) <= 0;
  }

  /** The choices of a state must be numbered without a gap. One has an action if all its branches have that. */
  finish(states: number, file: Span): Matrix {
    const { cells, count } = this;
    const order = new Uint32Array(count).map((_, row) => row);
    if (!this.isSorted) order.sort((a, b) => this.compare(a, b) || a - b);
    const choiceStart = new Uint32Array(states + 1);
    const [branchStart, action, line] = [count + 1, count, count].map((length) => new Uint32Array(length));
    let choices = 0;
    order.forEach((row, branch) => {
      const at = row * FIELDS;
      if (branch === 0 || this.compare(order[branch - 1], row) !== 0) {
        const [state, given] = [cells[at + STATE], cells[at + CHOICE]];
        const position = choiceStart[state + 1]++;
        line[choices] = cells[at + LINE];
        if (given !== position) {
          const message = `state ${state} has a choice ${given} but no choice ${position}; they count from 0`;
          throw InputError.of('model', message, { ...file, line: line[choices], endLine: line[choices] + 1 });
        }
        action[choices++] = cells[at + ACTION];
      }
      if (action[choices - 1] !== cells[at + ACTION]) action[choices - 1] = 0;
      branchStart[choices] = branch + 1;
    });
    for (let state = 0; state < states; state++) choiceStart[state + 1] += choiceStart[state];
    const [target, weight] = [TARGET, WEIGHT].map((field) => order.map((row) => cells[row * FIELDS + field]));
    const lists = {
      branchStart: branchStart.slice(0, choices + 1),
      action: action.slice(0, choices),
      line: line.slice(0, choices),
    };
    return { choiceStart, ...lists, target, weight, actions: [...this.actions.keys()] };
  }

  private compare(first: number, second: number): number {
    const { cells } = this;
    return (
      cells[first * FIELDS + STATE] - cells[second * FIELDS + STATE] ||
      cells[first * FIELDS + CHOICE] - cells[second * FIELDS + CHOICE]
    );
  }
}
