import { ONE, ZERO } from '@pincer/solver';
import { counted, weightText } from '../../common/format.ts';
import type { Subject } from '../check/subject.ts';
import { isInStrategy, labelsOf, originName, range, stateName } from '../states/state-details.ts';
import type { ChoiceNode, Diagram, Link, PlacedDiagram, StateNode, Tag } from './diagram.ts';
import { nameLines } from './name-lines.ts';
import type { Overlays } from './overlays.ts';

/** A model up to this size is drawn whole; a larger one unfolds. */
const WHOLE = { states: 60, branches: 200 };
/** Layout takes more than linear time, and nobody reads more than this. */
const MOST_BRANCHES = 400;
const LONGEST_PROBABILITY = 14;

export interface GraphRequest {
  /** The states whose choices are drawn in a large model. */
  readonly unfolded: readonly number[];
  readonly overlays: Overlays;
}

/** What to draw, before it is laid out. */
export interface Sketch extends Diagram {
  readonly totalStates: number;
  readonly isWhole: boolean;
  /** Whether some state stays folded because the drawing is full. */
  readonly isFull: boolean;
  readonly hasChoices: boolean;
  readonly strategy: 'none' | 'drawn' | 'with memory';
}

export type Drawing = Omit<Sketch, keyof Diagram> & PlacedDiagram;

export function drawGraph(subject: Subject, { unfolded, overlays }: GraphRequest): Sketch {
  const { space, strategy } = subject;
  const isWhole = space.states <= WHOLE.states && space.target.length <= WHOLE.branches;
  const builder = new DiagramBuilder(subject, overlays);
  const wanted = isWhole ? range(0, space.states) : unfolded.filter((state) => state < space.states);
  const refused = wanted.filter((state) => !builder.unfold(state));
  const states = [...builder.states.values()];
  const lines = nameLines(states.map(({ state }) => space.valuation(state)));
  return {
    states: states.map((node, index) => ({
      ...node,
      lines: node.id === idOf(node.state) ? lines[index] : [node.name],
    })),
    choices: builder.choices,
    links: builder.links,
    totalStates: space.states,
    isWhole,
    isFull: refused.length > 0,
    hasChoices: space.model.type === 'mdp',
    strategy: !strategy ? 'none' : strategy.measure ? 'with memory' : 'drawn',
  };
}

/** Of a state that is drawn by itself. */
function idOf(state: number): string {
  return `s${state}`;
}

class DiagramBuilder {
  readonly states = new Map<string, Omit<StateNode, 'lines'>>();
  readonly choices: ChoiceNode[] = [];
  readonly links: Link[] = [];
  private readonly done = new Set<number>();
  private branches = 0;
  // The analysis computes these arrays each time that it is asked.
  private readonly goal?: Uint8Array;
  private readonly component?: Int32Array;
  private readonly labels: ReturnType<typeof labelsOf>;

  constructor(
    private readonly subject: Subject,
    private readonly overlays: Overlays,
  ) {
    const { analysis, context } = subject;
    this.goal = overlays.goal ? analysis?.goal : undefined;
    this.component = overlays.endComponents === 'hidden' ? undefined : analysis?.endComponent;
    this.labels = labelsOf(context.project, context.instance);
  }

  /** Draws a state with its choices, or folded if they do not fit. A collapsed end component unfolds as one. */
  unfold(state: number): boolean {
    const { choiceStart, branchStart } = this.subject.space;
    const id = this.add(state);
    if (this.done.has(state)) return true;
    const members = this.membersOf(state);
    const kept = members.flatMap((member) =>
      range(choiceStart[member], choiceStart[member + 1])
        .filter((choice) => !this.staysInside(member, choice))
        .map((choice) => ({ member, choice })),
    );
    const branches = kept.reduce((sum, { choice }) => sum + branchStart[choice + 1] - branchStart[choice], 0);
    if (this.branches + branches > MOST_BRANCHES) return false;
    this.branches += branches;
    for (const member of members) this.done.add(member);
    for (const { member, choice } of kept) this.addChoice(id, member, choice, kept.length === 1);
    const node = this.states.get(id);
    if (node) this.states.set(id, { ...node, isFolded: false });
    return true;
  }

  /** The end component that the state is drawn as, or −1. */
  private collapsedInto(state: number): number {
    return this.overlays.endComponents === 'collapsed' ? (this.component?.[state] ?? -1) : -1;
  }

  private membersOf(state: number): number[] {
    const collapsed = this.collapsedInto(state);
    if (collapsed < 0) return [state];
    const members: number[] = [];
    this.component?.forEach((component, member) => component === collapsed && members.push(member));
    return members;
  }

  private staysInside(state: number, choice: number): boolean {
    const { branchStart, target } = this.subject.space;
    const collapsed = this.collapsedInto(state);
    const targets = target.subarray(branchStart[choice], branchStart[choice + 1]);
    return collapsed >= 0 && targets.every((other) => this.collapsedInto(other) === collapsed);
  }

  private add(state: number): string {
    const collapsed = this.collapsedInto(state);
    const id = collapsed < 0 ? idOf(state) : `e${collapsed}`;
    if (this.states.has(id)) return id;
    const { space } = this.subject;
    const members = this.membersOf(state);
    const component = this.component?.[state] ?? -1;
    this.states.set(id, {
      id,
      state: members[0],
      name: collapsed < 0 ? stateName(this.subject, state) : `${counted(members.length, 'state')} collapsed`,
      labels: collapsed < 0 ? this.labelsIn(state) : [],
      tags: this.tagsOf(state),
      endComponent: component < 0 ? undefined : component + 1,
      isInitial: members[0] < space.initialStates,
      isFolded: true,
    });
    return id;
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
    if (!analysis) return [];
    const { prob0, prob1 } = this.overlays;
    const slot = analysis.slot[state];
    const tags: Tag[] = this.goal?.[state] ? ['goal'] : [];
    if (prob0 && slot === ZERO) tags.push(analysis.quantity === 'probability' ? 'Prob0' : 'zero');
    if (prob1 && slot === ONE && analysis.quantity === 'probability') tags.push('Prob1');
    if (prob1 && slot < 0) tags.push('infinite');
    return tags;
  }

  private addChoice(from: string, state: number, choice: number, isOnly: boolean): void {
    const { space } = this.subject;
    const origin = space.originOf(choice);
    if (origin.kind === 'unexplored') return;
    const chosen = isInStrategy(this.subject, state, choice);
    const branches = range(space.branchStart[choice], space.branchStart[choice + 1]);
    const onlyLoops = isOnly && branches.length === 1 && space.target[branches[0]] === state;
    const id = onlyLoops ? from : `c${choice}`;
    if (!onlyLoops) {
      const name = `${originName(origin)} in ${stateName(this.subject, state)}`;
      this.choices.push({ id, name, commands: origin.commands.map(({ at }) => at), isInStrategy: chosen });
      const action = origin.kind === 'time' ? 'tick' : origin.action;
      const label = `${chosen ? '★ ' : ''}${action}`.trim();
      this.links.push({ from, to: id, label, isBranch: false, isInStrategy: chosen });
    }
    for (const branch of branches) {
      const label = weightText(space.numbers[space.probability[branch]], LONGEST_PROBABILITY);
      const to = this.add(space.target[branch]);
      this.links.push({ from: id, to, label, isBranch: true, isInStrategy: chosen });
    }
  }
}
