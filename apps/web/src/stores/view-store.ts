import type { Span } from '@pincer/language';
import { create } from 'zustand';
import type { Rival } from '../compute/convergence/rivals.ts';
import { DEFAULT_OVERLAYS, type Overlays } from '../compute/graph/overlays.ts';
import { FIRST_VIEW, type Page } from '../work/place.ts';
import { onOpening } from './work-store.ts';

/** What is being looked at. None of it changes a result. */
export interface ViewState {
  readonly page: Page;
  readonly view: string;
  /** The index of the property that the views are about. */
  readonly property: number;
  /** The selected state, by its number in the state space of the latest run. */
  readonly state: number;
  /** The text to mark in the editors. */
  readonly marked: readonly Span[];
  readonly overlays: Overlays;
  /** What the convergence chart draws beside the run itself. */
  readonly rivals: readonly Rival[];
}

const FRESH: Omit<ViewState, 'view'> = {
  page: 'workbench',
  property: 0,
  state: 0,
  marked: [],
  overlays: DEFAULT_OVERLAYS,
  rivals: [],
};

export const useView = create<ViewState>(() => ({ view: FIRST_VIEW, ...FRESH }));

export function showPage(page: Page): void {
  useView.setState({ page });
}

onOpening(() => useView.setState(FRESH));

export function markInEditor(marked: readonly Span[]): void {
  useView.setState({ marked });
}
