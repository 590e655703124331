import type { RewardItem, Variable } from '@pincer/language';
import { describeValue, storedRange } from '../layout.ts';
import { Colouring } from './colouring.ts';
import { withAssignments, type Group, type Outline } from './outline.ts';
import type { Symmetry } from './representatives.ts';
import type { Terms } from './terms.ts';

type Blocks = Symmetry['blocks'];

/** In units of some ten nanoseconds. */
const MAX_EFFORT = 5_000_000;

/**
 * Finds blocks of variables that can change places in any way. Colours propose them. They count once renaming the
 * variables is seen to turn the model, and all that is observed of it, into itself.
 */
export function* symmetriesOf(outline: Outline): Generator<void, Symmetry[]> {
  const { terms, model } = outline;
  const { variables } = model;
  // A DTMC warns of commands of one automaton that overlap, and the terms know nothing of automata.
  if (model.type === 'dtmc') return [];
  const shapes = variables.map(shapeOf);
  const stateShapes = shapes.filter((_, variable) => !variables[variable].isTransient);
  if (new Set(stateShapes).size === stateShapes.length) return [];
  const root = yield* termOfAll(outline);
  const colouring = new Colouring(terms.all, root, variables.length);
  const colours = colouring.initial((term) => shapes.at(term) ?? terms.all[term].label);
  const open = new Set(byColour([...variables.keys()], colours).filter(({ length }) => length > 1));

  const symmetries: Symmetry[] = [];
  for (const alike of open) {
    const peers = [...open].filter(({ length }) => length === alike.length);
    const blocks: number[][] = [];
    for (const variable of alike) {
      if (colouring.effort > MAX_EFFORT) return symmetries;
      const singled = colouring.singlingOut(variable, colours);
      blocks.push(peers.flatMap((peer) => standingOut(peer, singled) ?? []));
      yield;
    }
    for (const peer of peers) if (blocks[0].some((variable) => peer.includes(variable))) open.delete(peer);
    if (!isSymmetric(terms, colouring.used, shapes, blocks)) continue;
    const stored = blocks.map((block) => block.filter((variable) => !variables[variable].isTransient));
    if (stored[0].length > 0) symmetries.push({ blocks: stored });
  }
  return symmetries;
}

/** Variables of one shape can hold each other's bits. A real is stored as an index, which has no lasting order. */
function shapeOf(variable: Variable, index: number): string {
  const { type, isTransient, initial, lowest, highest } = variable;
  if (type === 'real') return `real ${index}`;
  const start = isTransient && initial !== undefined ? describeValue(initial) : '';
  return [type, lowest, highest, storedRange(variable).lowest, isTransient, start].join();
}

function byColour(variables: readonly number[], colours: Int32Array): number[][] {
  const classes = new Map<number, number[]>();
  for (const variable of variables)
    if (!classes.get(colours[variable])?.push(variable)) classes.set(colours[variable], [variable]);
  return [...classes.values()];
}

/** Of those variables that share their colour with no other, the one with the least. */
function standingOut(variables: readonly number[], colours: Int32Array): number | undefined {
  const singles = byColour(variables, colours).flatMap((alike) => (alike.length === 1 ? alike : []));
  return singles.sort((a, b) => colours[a] - colours[b]).at(0);
}

/** One swap and one rotation generate all permutations of the blocks. */
function isSymmetric(
  terms: Terms,
  used: readonly number[],
  shapes: readonly string[],
  blocks: Blocks,
): boolean {
  const [first] = blocks;
  const isAlike = (block: readonly number[]): boolean =>
    block.length === first.length &&
    block.every((variable, place) => shapes[variable] === shapes[first[place]]);
  if (!blocks.every(isAlike) || new Set(blocks.flat()).size < blocks.length * first.length) return false;
  return (
    keepsRoot(terms, used, blocks.slice(0, 2)) && (blocks.length === 2 || keepsRoot(terms, used, blocks))
  );
}

/** Where each variable goes when each block takes the place of the next. */
export function rotationOf(cycle: Blocks): Map<number, number> {
  return new Map(
    cycle.flatMap((block, index) =>
      block.map((variable, place) => [variable, cycle[(index + 1) % cycle.length][place]] as const),
    ),
  );
}

/** Whether the last of the terms stays the same when each block takes the place of the next. */
function keepsRoot(terms: Terms, used: readonly number[], cycle: Blocks): boolean {
  const image = Int32Array.from(terms.all.keys());
  for (const [variable, next] of rotationOf(cycle)) image[variable] = next;
  for (const term of used) {
    const { parts } = terms.all[term];
    if (parts.every((part) => image[part] === part)) continue;
    const renamed = terms.find(
      terms.all[term],
      parts.map((part) => image[part]),
    );
    if (renamed === undefined) return false;
    image[term] = renamed;
  }
  const root = used[used.length - 1];
  return image[root] === root;
}

/** The steps in any order, with what each earns in place of its action, and then each thing that is observed. */
function* termOfAll({ terms, steps, groups, observed }: Outline): Generator<void, number> {
  const earned = (isCounted: (item: RewardItem) => boolean): number[] =>
    observed.rewards.map(({ items }) => {
      const counted = items.filter(isCounted);
      const parts = counted.map(({ on, guard, value }) =>
        terms.list(`earn on ${on}`, [terms.expression(guard), terms.expression(value)]),
      );
      return terms.bag('items', parts);
    });
  const ofGroup = new Map<Group, { own: number; shared: number[] }>();
  for (const group of groups) ofGroup.set(group, yield* termOfGroup(terms, group));
  const joint = steps.map((step) => {
    const parts = step.groups.flatMap((group) => ofGroup.get(group) ?? []);
    const all = parts.flatMap(({ own, shared }) => [own, ...shared]);
    return terms.list('step', [
      terms.bag('parts', all),
      ...earned(({ on, action = '' }) => on === 'action' && action === step.action),
    ]);
  });
  return terms.list('model', [
    terms.bag('steps', joint),
    ...earned(({ on }) => on !== 'action'),
    ...observed.expressions.map((expression) => terms.expression(expression)),
  ]);
}

/**
 * What all destinations of a group assign belongs to the step, whichever group says it. That is where a reward of a
 * joint step is often written.
 */
function* termOfGroup(terms: Terms, group: Group): Generator<void, { own: number; shared: number[] }> {
  const effects = group.flatMap(({ destinations }) =>
    destinations.map(({ assignments }) => assignments.map((assignment) => terms.assignment(assignment))),
  );
  const shared = [...new Set(effects.at(0))].filter((term) =>
    effects.every((effect) => effect.includes(term)),
  );
  const commands: number[] = [];
  for (const command of group) {
    const own = withAssignments(command, (assignment) => !shared.includes(terms.assignment(assignment)));
    commands.push(terms.command(shared.length > 0 ? own : command));
    yield;
  }
  return { own: terms.bag('group', commands), shared };
}
