import type { Trace } from '@pincer/language';
import { create } from 'zustand';
import { sameModel, type Work } from '../work/work.ts';
import { useView } from './view-store.ts';
import { onOpening } from './work-store.ts';

const useMarking = create<{ readonly work?: Work; readonly trace?: Trace }>(() => ({}));

/** The path to mark on the graph of a work. A change to the model takes the mark away. */
export function useMarkedPath(shown: Work): Trace | undefined {
  return useMarking(({ work, trace }) => (work && sameModel(work, shown) ? trace : undefined));
}

export function markOnGraph(work: Work, trace: Trace): void {
  useMarking.setState({ work, trace });
  useView.setState({ view: 'graph' });
}

export function unmarkPath(): void {
  useMarking.setState({}, true);
}

onOpening(unmarkPath);
