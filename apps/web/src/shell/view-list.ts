import { lazy, type ComponentType } from 'react';

interface ViewEntry {
  /** As sheets and addresses call it. */
  readonly name: string;
  readonly label: string;
  readonly View: ComponentType;
  /** Whether it draws the latest run, and so goes stale with that. */
  readonly showsRun: boolean;
}

function view(label: string, load: () => Promise<{ default: ComponentType }>, showsRun = true): ViewEntry {
  return { name: label.toLowerCase(), label, View: lazy(load), showsRun };
}

export const VIEWS: readonly ViewEntry[] = [
  view('Graph', () => import('../views/graph/GraphView.tsx')),
  view('Convergence', () => import('../views/convergence/ConvergenceView.tsx')),
  view('Stepper', () => import('../views/stepper/StepperView.tsx')),
  view('Table', () => import('../views/table/TableView.tsx')),
  view('Timeline', () => import('../views/timeline/TimelineView.tsx')),
  view('Automaton', () => import('../views/automaton/AutomatonView.tsx')),
  view('Why', () => import('../views/why/WhyView.tsx')),
  view('Proof', () => import('../views/proof/ProofView.tsx')),
  view('Experiments', () => import('../views/experiments/ExperimentsView.tsx'), false),
  view('Simulator', () => import('../views/simulator/SimulatorView.tsx'), false),
];

/** An address may name a view that does not exist. */
export function viewNamed(name: string): ViewEntry {
  return VIEWS.find((entry) => entry.name === name) ?? VIEWS[0];
}
