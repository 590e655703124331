import type { KernelGoal } from './kernel.ts';
import type { Ending, Run } from './run.ts';

/** The work upstream of an unfinished component, as a share of the work on it. */
const UPSTREAM_SHARE = 1 / 4;
/** Rounds start at two sweeps' worth and double, up to what still looks live but makes their overhead small. */
const ROUND = { firstSweeps: 2, mostSweeps: 64, mostUpdates: 2 ** 22 };

/** The width to which components are solved. It leaves some of ε for rounding; a threshold allows none. */
export function toleranceFor({ epsilon }: KernelGoal): number {
  return 0.875 * epsilon;
}

/**
 * Finishes the components in order, and never returns to a finished one. After each round of that, the
 * components upstream get a few sweeps. Those may be wasted, but they carry what is known so far to the watched
 * slots, which is often enough: for a threshold, or when the unfinished component hardly matters.
 */
async function finishInRounds(run: Run, tolerance: number): Promise<Ending> {
  const { componentStart, cyclic } = run.setup;
  const cyclicStates = (component: number) =>
    cyclic[component] * (componentStart[component + 1] - componentStart[component]);
  let upstreamStates = 0;
  for (let component = 1; component < cyclic.length; component++) upstreamStates += cyclicStates(component);

  const longest = Math.max(ROUND.mostSweeps * run.states, ROUND.mostUpdates);
  let frontier = 0;
  for (let updates = ROUND.firstSweeps * run.states; ; updates = Math.min(2 * updates, longest)) {
    run.begin({ first: frontier, tolerance, guess: true });
    const ending = await run.advance(updates);
    if (ending) return ending;
    while (frontier < run.position.component) upstreamStates -= cyclicStates(++frontier);
    if (frontier === cyclic.length - 1) return run.finish();

    const sweepsEach = Math.max(1, Math.floor((UPSTREAM_SHARE * updates) / Math.max(1, upstreamStates)));
    run.begin({ first: frontier + 1, sweepsEach, tolerance });
    const upstream = await run.finish();
    if (upstream !== 'end') return upstream;
  }
}

/** The schedule of `auto` for an unbounded problem. */
export async function solveInRounds(run: Run): Promise<Ending> {
  const tolerance = toleranceFor(run.setup.goal);
  const ending = await finishInRounds(run, tolerance);
  // Rounding has eaten the margin. Only a pass without tolerance can show that nothing changes any more.
  return ending === 'end' && tolerance > 0 ? finishInRounds(run, 0) : ending;
}
