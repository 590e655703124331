import type { Diagnostic, Formula, InputError, Model } from '@pincer/language';
import { Explorer, timeUnit, type Extent, type StateSpace, type Unfolding } from '@pincer/statespace';
import { allFinal, deadlinesOf, depthOf, observedBy, rewardsOf } from './evaluate/shape.ts';
import { mdpOf } from './mdp-of.ts';
import type { Mdp } from './reduce/query.ts';
import { asInputError } from './refusals.ts';
import type { Environment, Settings } from './result.ts';
import type { Run } from './run.ts';

export interface Explored {
  readonly space: StateSpace;
  readonly mdp: Mdp;
}

/** The exploration of one model that several properties share. Each takes it as far as it needs. */
export class Exploration {
  /** Once exploring has used up the time of one property, no other takes it further. */
  hasTimedOut = false;
  /** The fault of the model that it has found. */
  fault?: InputError;
  private mayReduce: boolean;
  private wasReduced = false;
  private explorer?: Explorer;
  private whole?: Explored;
  /** The explorer of a whole reduced model, until it has found the states as written for a certificate. */
  private folded?: Explorer;
  private unfolding?: Unfolding;
  private latest?: StateSpace;
  private tick?: number;
  /** The latest part that was cut at a depth, which the next property may need too. */
  private shallow?: { readonly depth: number; readonly explored: Explored };
  private readonly ticks = new Map<Formula, number>();

  constructor(
    private readonly model: Model,
    private readonly formulas: readonly Formula[],
    private readonly settings: Settings,
    private readonly environment: Environment,
  ) {
    this.mayReduce = this.mayStopEarly && settings.reduce === true && !settings.partial && !settings.witness;
  }

  /** The limit on states or memory that it has met. */
  get limit(): Explorer['limit'] {
    return this.explorer?.limit;
  }

  /** The states found so far, or 0 if not even the initial ones are known. */
  get states(): number {
    return this.whole?.space.states ?? this.explorer?.states ?? 0;
  }

  get warnings(): readonly Diagnostic[] {
    return this.latest?.warnings ?? [];
  }

  /** Whether its states stand for others, so that they must not be named. */
  get isReduced(): boolean {
    return this.explorer?.isReduced ?? this.wasReduced;
  }

  /** Forgets all that was explored, and goes on without a reduction. */
  restartAsWritten(): void {
    this.mayReduce = this.wasReduced = this.hasTimedOut = false;
    this.explorer = this.whole = this.shallow = this.latest = this.fault = undefined;
    this.folded = this.unfolding = undefined;
  }

  /** Turns to a property. A PTA is explored anew if that one's deadlines call for another unit of time. */
  turnTo(formula: Formula): void {
    const tick = this.tickFor(formula);
    if (tick === this.tick || this.hasTimedOut) return;
    this.tick = tick;
    this.whole = this.shallow = this.explorer = undefined;
  }

  /** Whether the time bounds of a formula fall on ticks of what has been explored. */
  suits(formula: Formula): boolean {
    return this.tick !== undefined && this.tickFor(formula) % this.tick === 0;
  }

  /** How many steps from the start must be explored for a formula. */
  depthFor(formula: Formula): number {
    return this.mayStopEarly ? depthOf(formula) : Infinity;
  }

  covers(depth: number): boolean {
    return this.whole !== undefined || (this.explorer?.covers(depth) ?? false);
  }

  /** Whether a formula may get by though the limit has been met: it looks only a few steps, or has longer ticks. */
  mayServe(formula: Formula): boolean {
    return this.covers(this.depthFor(formula)) || this.tickFor(formula) > (this.tick ?? Infinity);
  }

  async advance(run: Run, extent: Extent): Promise<void> {
    if (this.whole || this.hasTimedOut || run.interruption) return;
    await this.phase(run, 'explore', () => {
      const explorer = (this.explorer ??= this.newExplorer());
      return searching(run, explorer, explorer.advance(extent));
    });
    this.hasTimedOut = run.interruption === 'timeout' && !this.covers(extent.depth ?? Infinity);
  }

  /** What has been explored of the extent. Gives undefined if it was interrupted. */
  async take(run: Run, extent: Extent): Promise<Explored | undefined> {
    const { explorer } = this;
    if (!explorer) return this.whole;
    const { depth } = extent;
    if (this.shallow && this.shallow.depth === depth) return this.shallow.explored;
    this.shallow = undefined;
    const space = await this.phase(run, 'explore', () => run.drive(explorer.space(extent)));
    const mdp = space && (await this.phase(run, 'preprocess', () => run.drive(mdpOf(space))));
    if (!mdp) return undefined;
    this.latest = space;
    const explored = { space, mdp };
    if (space.frontier) {
      if (depth !== undefined) this.shallow = { depth, explored };
      return explored;
    }
    // The table of states is not needed any more.
    this.wasReduced = explorer.isReduced;
    if (this.wasReduced && this.settings.certificate) this.folded = explorer;
    this.explorer = undefined;
    return (this.whole = explored);
  }

  /** The states as written, for a certificate on the whole space. Gives undefined if it was interrupted. */
  async unfold(run: Run, { space }: Explored): Promise<Unfolding | undefined> {
    const { folded } = this;
    if (!folded) return this.unfolding ?? { written: space };
    this.unfolding = await this.phase(run, 'explore', () => searching(run, folded, folded.unfold()));
    if (this.unfolding) this.folded = undefined;
    return this.unfolding;
  }

  private tickFor(formula: Formula): number {
    try {
      const tick = this.ticks.get(formula) ?? timeUnit(this.model, deadlinesOf(formula));
      this.ticks.set(formula, tick);
      return tick;
    } catch (error) {
      throw (this.fault = asInputError(error, this.model.at));
    }
  }

  private async phase<T>(run: Run, name: 'explore' | 'preprocess', work: () => Promise<T>): Promise<T> {
    if (this.fault) throw this.fault;
    try {
      return await run.timed(name, work);
    } catch (error) {
      throw (this.fault = asInputError(error, this.model.at));
    }
  }

  /** A timelock anywhere changes which strategies count, so a PTA is explored whole. */
  private get mayStopEarly(): boolean {
    return !this.settings.everyState && !this.settings.strategy && this.model.type !== 'pta';
  }

  private newExplorer(): Explorer {
    const { formulas, tick } = this;
    const { maxStates, strict, certificate, partial = false, threads = 1 } = this.settings;
    const { maxBytes = Infinity, startThread, smallStates } = this.environment;
    return new Explorer(this.model, {
      rewards: [...new Set(formulas.flatMap(rewardsOf))],
      final: this.mayStopEarly ? allFinal(formulas) : undefined,
      observed: this.mayReduce ? observedBy(formulas) : undefined,
      unfolds: certificate,
      smallStates,
      strict,
      maxStates,
      // A part is checked on a copy, and twice over.
      maxBytes: partial ? maxBytes / 2 : maxBytes,
      guided: partial,
      threads: startThread && { count: threads, start: startThread },
      tick,
    });
  }
}

function searching<T>(run: Run, explorer: Explorer, work: Generator<number, T>): Promise<T | undefined> {
  return run.drive(work, (states) => run.report({ phase: 'explore', states })).finally(() => explorer.rest());
}
