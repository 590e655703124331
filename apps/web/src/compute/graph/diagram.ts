import type { Span } from '@pincer/language';

export type Tag = 'goal' | 'Prob0' | 'Prob1' | 'zero' | 'infinite';

export interface StateNode {
  readonly id: string;
  /** For a collapsed end component, its first state. */
  readonly state: number;
  readonly name: string;
  /** As much of the name as its box shows. */
  readonly lines: readonly string[];
  /** The labels of the model that hold in it. */
  readonly labels: readonly string[];
  readonly tags: readonly Tag[];
  /** The number of its end component, from 1. */
  readonly endComponent?: number;
  readonly isInitial: boolean;
  /** Whether its choices are not drawn yet. */
  readonly isFolded: boolean;
}

export interface ChoiceNode {
  readonly id: string;
  /** Its action or its line, and the name of its state. */
  readonly name: string;
  readonly commands: readonly Span[];
  readonly isInStrategy: boolean;
}

/** From a state to a choice, or a branch. A state that only loops has its branch without a choice between. */
export interface Link {
  readonly from: string;
  readonly to: string;
  readonly label: string;
  readonly isBranch: boolean;
  readonly isInStrategy: boolean;
}

/** The part of a state space that is drawn. */
export interface Diagram {
  readonly states: readonly StateNode[];
  readonly choices: readonly ChoiceNode[];
  readonly links: readonly Link[];
}

/** By its top left corner. */
export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export interface Route {
  readonly path: string;
  /** The centre of the label. */
  readonly x: number;
  readonly y: number;
}

export interface PlacedDiagram extends Diagram {
  readonly states: readonly (StateNode & Box)[];
  readonly choices: readonly (ChoiceNode & Box)[];
  readonly links: readonly (Link & Route)[];
  readonly width: number;
  readonly height: number;
}

/** The words under a state's name, so that no overlay is a colour alone. */
export function captionsOf({ labels, tags, endComponent }: StateNode): string[] {
  return [...labels.map((label) => `"${label}"`), ...tags, ...(endComponent ? [`EC ${endComponent}`] : [])];
}
