import type { Mask, Steps } from '@pincer/graph';
import { Poisson, Rational } from '@pincer/numeric';
import { FIRST_STATE, intervalAt, type Bounds } from '@pincer/solver';
import { widenUp } from '../../doubles/outward.ts';
import type { Curve } from '../../result.ts';
import { prepare, type Automaton } from './automaton.ts';
import { Crossing } from './crossing.ts';
import { regionOf } from './region.ts';
import { Schedule } from './schedule.ts';
import { Uniformised } from './uniformised.ts';
import { LEAST_TAIL, type Accuracy, type Span, type Values } from './values.ts';

/** Each point of a curve takes calls of its own, so the points times the branches are kept below this. */
const CURVE_BRANCHES = 2 ** 22;
const LEAST_CURVE_PARTS = 4;

interface Prepared {
  readonly roots: Uint32Array;
  readonly delays: number;
  readonly crossing: Crossing;
}

/** The values at the start of a span, by uniformisation in pieces. docs/soundness.md has the argument. */
export class Stretch implements Values {
  /** How many points of a curve are wanted. To be set before the first round. */
  curvePoints = 0;
  /** The first state's value as the span grows, from the last round that was finished. */
  curve?: Curve;
  private prepared?: Prepared;
  private schedule?: Schedule;

  constructor(
    private readonly automaton: Automaton,
    private readonly span: Span,
    readonly isZero: Mask,
  ) {}

  get hasChoices(): boolean {
    const isOwn = this.span.time.sign > 0 && this.prepared?.crossing.equations.hasChoices === true;
    return isOwn || this.span.end.hasChoices;
  }

  async boundsAt(roots: Uint32Array, accuracy: Accuracy): Promise<Bounds | undefined> {
    const { span } = this;
    const tail = Math.min(Math.max(accuracy.slack / (4 * span.most), LEAST_TAIL), 1 / 16);
    const delays = new Poisson(span.fastest.multiply(span.time));
    const prepared = await prepare(
      this.automaton,
      this.regionFor(roots, span.time.sign > 0 ? delays.cutoff(tail) : 0),
    );
    let known = prepared && (await span.end.boundsAt(prepared.crossing.region.markovian, accuracy));
    if (!prepared || !known) return undefined;
    const { crossing } = prepared;
    const { region, equations } = crossing;
    // A path leaves the region only by one more delay than that has room for.
    const beyond =
      region.isCut && span.time.sign > 0 ? widenUp(delays.atLeast(prepared.delays + 1)[1] * span.most, 1) : 0;
    const read = async (states: Uint32Array, markovian: Bounds) => {
      const slots = states.map((state) => region.slot[state]);
      const bounds = await crossing.boundsAt(slots, markovian, accuracy.epsilon);
      bounds?.upper.forEach((upper, index) => {
        if (slots[index] >= FIRST_STATE)
          bounds.upper[index] = Math.min(beyond > 0 ? widenUp(upper + beyond, 1) : upper, span.most);
      });
      return bounds;
    };
    if (span.time.sign === 0 || region.markovian.length === 0) return read(roots, known);

    const affordable = Math.max(Math.floor(CURVE_BRANCHES / equations.cost.length), LEAST_CURVE_PARTS);
    const schedule = (this.schedule ??= new Schedule(
      span.time,
      Math.max(Math.min(this.curvePoints - 1, affordable), 1),
    ));
    if (equations.hasChoices) schedule.refine(accuracy);
    const points: Curve['points'][number][] = [];
    const notePoint = async (at: Rational, markovian: Bounds) => {
      const first = this.curvePoints > 1 ? await read(Uint32Array.of(0), markovian) : undefined;
      if (first) points.push({ at, value: intervalAt(first, 0) });
    };
    let left = Rational.ZERO;
    await notePoint(left, known);
    for (const segment of schedule.segments) {
      known = await crossing.cross(segment, known, tail / schedule.pieces, accuracy.epsilon);
      if (!known) return undefined;
      left = left.add(segment.length);
      if (segment.hasPoint) await notePoint(left, known);
    }
    if (points.at(-1)?.at.equals(span.time)) this.curve = { measure: 'time', points };
    return read(roots, known);
  }

  private *regionFor(roots: Uint32Array, delays: number): Steps<Prepared> {
    const { automaton, span, prepared } = this;
    if (prepared?.roots === roots && (prepared.delays >= delays || !prepared.crossing.region.isCut))
      return prepared;
    const region = yield* regionOf(automaton, span, roots, delays);
    const equations = yield* Uniformised.of(automaton, region, span.earnings);
    return (this.prepared = { roots, delays, crossing: new Crossing(automaton, span, region, equations) });
  }
}
