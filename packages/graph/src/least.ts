import { Attractor } from './attractor.ts';
import { ABOVE_ZERO, BELOW_ONE, Chance, ChanceSearch } from './chances.ts';
import type { Components } from './components.ts';
import type { Steps } from './steps.ts';

/** Fills in the unknown chances of the least probability. The components have just the known states settled. */
export function leastChances(components: Components, chance: Uint8Array): Steps<void> {
  return components.visit(new Least(components, chance));
}

class Least extends ChanceSearch {
  private readonly unavoidable: Attractor;

  constructor({ workspace }: Components, chance: Uint8Array) {
    super(chance, BELOW_ONE);
    this.unavoidable = new Attractor(workspace, { flags: chance, bit: ABOVE_ZERO, needs: 'every' });
  }

  /** If one state of a component may miss the goal, each may: by going there first. */
  *several(components: Components, from: number, to: number): Steps<boolean> {
    const { choiceStart, branchStart } = components.workspace.graph;
    const ahead = yield* this.chancesAhead(components, from, to);
    // In a Markov chain, every way out of a component is taken from each of its states.
    if (choiceStart.length === branchStart.length || (ahead & ABOVE_ZERO) === 0) {
      yield* this.addBits(components, from, to, ahead || Chance.zero);
    } else {
      const avoiding = yield* this.unavoidable.grow(components.order, from, to);
      if (avoiding > 0 || (ahead & BELOW_ONE) !== 0) yield* this.addBits(components, from, to, BELOW_ONE);
    }
    return false;
  }
}
