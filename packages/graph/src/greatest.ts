import { ABOVE_ZERO, BELOW_ONE, Chance, ChanceSearch, evidentChances } from './chances.ts';
import { Place } from './component-search.ts';
import { Components } from './components.ts';
import { EndComponentList, type EndComponents } from './end-components.ts';
import type { Graph, Mask } from './graph.ts';
import { Pruning } from './pruning.ts';
import type { Steps } from './steps.ts';

export interface GreatestOptions {
  /** With this, the result only tells `one` from the rest. */
  readonly usable?: Mask;
  /** Where maximal end components are wanted: among the states whose chance turns out `between`, or not `one`. */
  readonly collect?: 'between' | 'below one';
}

/**
 * Fills in the unknown chances of the greatest probability, and gives the end components, if there are any. The
 * components have just the known states settled.
 */
export function* greatestChances(
  components: Components,
  chance: Uint8Array,
  options: GreatestOptions = {},
): Steps<EndComponents | undefined> {
  const search = new Greatest(components, chance, options);
  yield* components.visit(search);
  return search.ends.found;
}

/** The maximal end components among the given states, made of usable choices: those of a search without a goal. */
export function* endComponents(graph: Graph, inside: Mask, usable?: Mask): Steps<EndComponents | undefined> {
  const chance = yield* evidentChances(new Uint8Array(inside.length), inside);
  const components = yield* Components.of(graph, { settled: chance, usable });
  return yield* greatestChances(components, chance, { usable, collect: 'below one' });
}

/**
 * Prunes and splits each component until its parts are strongly connected by choices that risk nothing. If one of
 * these leaves a part, the goal is certain there. If none does, the part is a maximal end component.
 */
class Greatest extends ChanceSearch {
  readonly ends: EndComponentList;
  private readonly collect: GreatestOptions['collect'];
  private readonly usable: Mask | undefined;
  private pruning?: Pruning;

  constructor(
    private readonly whole: Components,
    chance: Uint8Array,
    { usable, collect }: GreatestOptions,
  ) {
    super(chance, ABOVE_ZERO);
    this.usable = usable;
    this.collect = collect;
    this.ends = new EndComponentList(whole.workspace.graph, usable);
    if (usable || collect === 'below one') this.isAllSure = false;
  }

  override singles(components: Components, from: number, to: number): void {
    const isPart = components !== this.whole;
    this.settleSingles(components, from, to, isPart ? this.pruning?.live : this.usable);
    if (this.collect === undefined) return;
    const { order, place } = components;
    const { chance, ends } = this;
    // Parts show no loops, as pruning drops them, and learn only later that they may reach the goal.
    const bits = isPart || this.collect === 'below one' ? BELOW_ONE : Chance.between;
    for (let position = from; position < to; position++) {
      if ((isPart || place[position] === Place.loop) && (chance[order[position]] & bits) === bits) {
        ends.addSingle(order[position]);
      }
    }
  }

  *several(components: Components, from: number, to: number): Steps<boolean> {
    const { workspace, order } = components;
    const isWhole = components === this.whole;
    if (this.isAllSure) {
      yield* this.addBits(
        components,
        from,
        to,
        (yield* this.chancesAhead(components, from, to)) || Chance.zero,
      );
      return false;
    }
    const pruning = (this.pruning ??= new Pruning(workspace, this.chance, this.usable));
    yield* pruning.inspect(components, from, to);
    const { hasExit, isCut } = pruning;
    // If one state of a whole component may reach the goal, each may.
    const hope = pruning.seen & ABOVE_ZERO;
    const collects = this.collect === 'below one' || (this.collect === 'between' && (hope !== 0 || !isWhole));
    if (!isCut || !(hasExit || collects)) {
      if (collects && !hasExit) {
        yield* workspace.cover(from, to, (start, end) =>
          this.ends.addMembers(pruning.live, order, start, end),
        );
        this.ends.close();
      }
      yield* this.addBits(components, from, to, hasExit ? Chance.one : BELOW_ONE | hope);
    } else if (isWhole) {
      const parts = components.copy(from, to);
      pruning.rounds = 0;
      yield* pruning.split(parts, 0, to - from);
      yield* parts.visit(this, to - from);
      yield* this.addBits(components, from, to, hope);
    } else {
      yield* pruning.split(components, from, to);
      return true;
    }
    return false;
  }
}
