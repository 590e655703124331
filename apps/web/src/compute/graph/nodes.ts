import { ONE, ZERO } from '@pincer/solver';
import type { Subject } from '../check/subject.ts';
import { labelsOf, range } from '../states/state-details.ts';
import { isImmediate } from '../states/timing.ts';
import type { Overlays } from './overlays.ts';
import type { StateNode, Tag } from './sketch.ts';

type Draft = { -readonly [Key in keyof StateNode]: StateNode[Key] };

/** Numbers the drawn states as they are met. The states of a collapsed end component share one node. */
export class Nodes {
  readonly list: Draft[] = [];
  readonly hasEndComponents: boolean;
  private readonly indices = new Map<number, number>();
  /** The states of each end component that is collapsed. */
  private readonly collapsed = new Map<number, number[]>();
  // The analysis computes these arrays each time that it is asked.
  private readonly goal?: Uint8Array;
  private readonly component?: Int32Array;
  private readonly labels: ReturnType<typeof labelsOf>;

  constructor(
    private readonly subject: Subject,
    private readonly overlays: Overlays,
  ) {
    const { analysis, context } = subject;
    const component = analysis?.endComponent;
    this.hasEndComponents = component?.some((number) => number >= 0) ?? false;
    this.goal = overlays.goal ? analysis?.goal : undefined;
    this.component = overlays.endComponents === 'hidden' ? undefined : component;
    this.labels = labelsOf(context.instance);
    if (overlays.endComponents !== 'collapsed') return;
    component?.forEach((number, state) => {
      if (number >= 0 && !this.collapsed.get(number)?.push(state)) this.collapsed.set(number, [state]);
    });
  }

  /** The states that are drawn as one with this. */
  membersOf(state: number): readonly number[] {
    return this.collapsed.get(this.component?.[state] ?? -1) ?? [state];
  }

  /** The choices of a state's node, by member: of a collapsed end component, only the ways out. */
  choicesOf(state: number): { member: number; choices: number[] }[] {
    const { choiceStart, branchStart, target } = this.subject.space;
    const own = this.component?.[state] ?? -1;
    const leaves = (choice: number): boolean =>
      target
        .subarray(branchStart[choice], branchStart[choice + 1])
        .some((to) => this.component?.[to] !== own);
    return this.membersOf(state).map((member) => {
      const choices = range(choiceStart[member], choiceStart[member + 1]);
      return { member, choices: this.collapsed.has(own) ? choices.filter(leaves) : choices };
    });
  }

  indexOf(member: number): number {
    const members = this.membersOf(member);
    const [state] = members;
    const known = this.indices.get(state);
    if (known !== undefined) return known;
    const { space } = this.subject;
    const component = this.component?.[state] ?? -1;
    this.indices.set(state, this.list.length);
    this.list.push({
      state,
      members: members.length,
      values: Object.values(space.valuation(state)),
      labels: members.length === 1 ? this.labelsIn(state) : [],
      tags: this.tagsOf(state),
      endComponent: component < 0 ? undefined : component + 1,
      isInitial: state < space.initialStates,
      isImmediate: members.length === 1 && isImmediate(space, state),
      isFolded: !this.isUnexplored(state),
      likeliest: [],
      isSteered: false,
      commands: [],
    });
    return this.list.length - 1;
  }

  isUnexplored(state: number): boolean {
    const { space } = this.subject;
    return space.kindOf(space.choiceStart[state]) === 'unexplored';
  }

  private labelsIn(state: number): string[] {
    return this.labels.flatMap(({ name, holds }) => {
      try {
        return this.subject.space.evaluate(holds, state) === true ? [name] : [];
      } catch {
        // A label that no property uses may be undefined here, which is no reason to draw nothing.
        return [];
      }
    });
  }

  private tagsOf(state: number): Tag[] {
    const { analysis } = this.subject;
    const { prob0, prob1 } = this.overlays;
    const tags: Tag[] = this.goal?.[state] ? ['goal'] : [];
    const slot = analysis?.slot[state];
    const isProbability = analysis?.quantity === 'probability';
    if (prob0 && slot === ZERO && isProbability) tags.push('Prob0');
    if (prob1 && slot === ONE && isProbability) tags.push('Prob1');
    if (prob1 && slot !== undefined && slot < 0) tags.push('infinite');
    if (this.isUnexplored(state)) tags.push('unexplored');
    return tags;
  }
}
