import type { Span } from '@pincer/language';
import type { Overlays } from './overlays.ts';

/** The most that each kind of sketch holds. */
export const LIMITS = {
  /** Routing takes more than linear time, and nobody follows more arrows than this. */
  diagram: { states: 80, branches: 240 },
  overview: { states: 5000, links: 20_000 },
  cells: { states: 20_000 },
  unfolding: { branches: 300 },
};

export type Tag = 'goal' | 'Prob0' | 'Prob1' | 'infinite' | 'unexplored';

/** A state, or a collapsed end component. */
export interface StateNode {
  /** For an end component, its first state. */
  readonly state: number;
  readonly members: number;
  /** Of `Sketch.variables`. */
  readonly values: readonly string[];
  /** The labels of the model that hold in it. */
  readonly labels: readonly string[];
  readonly tags: readonly Tag[];
  /** The number of its end component, from 1. */
  readonly endComponent?: number;
  readonly isInitial: boolean;
  /** In a Markov automaton, whether it takes no time. */
  readonly isImmediate: boolean;
  /** Whether its choices are not drawn yet. */
  readonly isFolded: boolean;
  /** The nodes to which its only choice, or the strategy's, most likely leads. */
  readonly likeliest: readonly number[];
  readonly isSteered: boolean;
  /** Of its choice, if it has only one. */
  readonly commands: readonly Span[];
}

export interface Choice {
  /** With the name of its state. */
  readonly name: string;
  readonly commands: readonly Span[];
  readonly isInStrategy: boolean;
}

/** Its ends count the states of a sketch, and after them its dots. A link to a dot is no branch. */
export interface Link {
  readonly from: number;
  readonly to: number;
  readonly label: string;
  /** Its probability, roughly. */
  readonly weight: number;
  readonly isInStrategy: boolean;
  /** Whether it has a rate in a model that has immediate steps too. */
  readonly isDelayed?: boolean;
  /** On a link whose label names a choice. */
  readonly choice?: Choice;
}

/** Where a node stands in the flow from the initial states. */
export interface Standing {
  readonly rank: number;
  /** Within its rank, lower ones come first. */
  readonly order: number;
  /** Its strongly connected component, or −1 if it is one alone. */
  readonly component: number;
}

export interface GraphRequest {
  /** `cells` is for placing by variables, and gives an overview where it can. Too large a model unfolds. */
  readonly wanted: 'whole' | 'unfolding' | 'cells';
  /** The states whose choices are drawn in an unfolding, the latest last. */
  readonly unfolded: readonly number[];
  readonly overlays: Overlays;
}

/** What to draw of a state space, before it has any geometry. */
export interface Sketch {
  /** A diagram and an unfolding get routed arrows. An overview has no dots, and cells have no links either. */
  readonly kind: 'diagram' | 'overview' | 'cells' | 'unfolding';
  readonly variables: readonly string[];
  readonly states: readonly StateNode[];
  /** Choices with several branches. */
  readonly dots: readonly Choice[];
  readonly links: readonly Link[];
  /** For each state of an overview. */
  readonly standings: readonly Standing[];
  readonly totalStates: number;
  /** Whether links were left out, or states folded again, to stay within the limits. */
  readonly isThinned: boolean;
  readonly hasChoices: boolean;
  /** Which arrows carry rates. */
  readonly rates: 'none' | 'all' | 'delayed';
  readonly hasEndComponents: boolean;
  readonly strategy: 'none' | 'drawn' | 'with memory';
}

export function nameOf({ variables }: Pick<Sketch, 'variables'>, { members, values }: StateNode): string {
  if (members > 1) return `${members.toLocaleString('en')} states collapsed`;
  return variables.map((name, index) => `${name}=${values[index]}`).join(', ');
}

/** The words that go with a state's marks, so that no overlay is a colour alone. */
export function captionsOf({ labels, endComponent, isImmediate }: StateNode): string[] {
  return [
    ...(isImmediate ? ['immediate'] : []),
    ...labels.map((label) => `"${label}"`),
    ...(endComponent ? [`EC ${endComponent}`] : []),
  ];
}

/** How to tell rates from probabilities. */
export function ratesText({ rates }: Sketch): string | undefined {
  return { none: undefined, all: 'Arrows carry rates', delayed: 'Dashed arrows carry rates' }[rates];
}

/** All that is drawn of a state, in words. */
export function descriptionOf(sketch: Sketch, node: StateNode, bounds?: string): string {
  const { tags, isInitial, isFolded } = node;
  const parts = [
    nameOf(sketch, node),
    bounds,
    ...captionsOf(node),
    ...tags,
    isInitial && 'initial',
    isFolded && 'folded',
  ];
  return parts.filter(Boolean).join(' · ');
}
