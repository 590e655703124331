import { create } from 'zustand';
import { useRun } from './run-store.ts';
import { useView } from './view-store.ts';

interface SweepState {
  /**
   * Where the user has put the slider. `Infinity` is its end, which moves on with the run. Until it is moved, the
   * chart and the graph show the latest sweep, and the stepper the first.
   */
  readonly sweep?: number;
  readonly isPlaying: boolean;
}

const FRESH: SweepState = { sweep: undefined, isPlaying: false };

export const useSweep = create<SweepState>(() => FRESH);

export function goToSweep(sweep: number): void {
  useSweep.setState({ sweep, isPlaying: false });
}

// A sweep belongs to one property of one run.
useRun.subscribe((now, before) => now.run?.work !== before.run?.work && useSweep.setState(FRESH));
useView.subscribe((now, before) => now.property !== before.property && useSweep.setState(FRESH));
