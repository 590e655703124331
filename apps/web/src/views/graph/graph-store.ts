import { create } from 'zustand';
import { onOpening } from '../../stores/work-store.ts';

/** Along the flow, unfolded state by state, or by one or two variables. */
export type Placing = 'flow' | 'unfolding' | readonly string[];

interface GraphState {
  /** Until the user chooses, it is what suits the model. */
  readonly placing?: Placing;
  readonly isInspecting: boolean;
  /** The node under the pointer. */
  readonly hovered?: number;
}

export const useGraph = create<GraphState>(() => ({ isInspecting: false }));

onOpening(() => useGraph.setState({ placing: undefined }));
