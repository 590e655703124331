import { Rational } from '@pincer/numeric';
import type { Accuracy } from './values.ts';

/** A segment is cut in up to so many parts at once, each long enough to be worth calls of the engine. */
const SPLIT = { parts: 4, leastPieces: 4, mostSegments: 256 };

/** Time that is crossed in equal pieces. */
export interface Segment {
  readonly length: Rational;
  readonly pieces: number;
  /** Whether the curve has a point where it starts. */
  readonly hasPoint: boolean;
  /** How far apart its two strategies came out when it was last crossed, summed over the states. */
  loss: number;
}

/**
 * Cuts a span into segments, latest first. Little is lost in a piece unless the best choice changes in it, so the
 * pieces go where the losses were. No bound rests on it.
 */
export class Schedule {
  segments: readonly Segment[];

  constructor(time: Rational, parts: number) {
    const length = time.divide(Rational.of(parts));
    this.segments = Array.from({ length: parts }, () => ({ length, pieces: 1, hasPoint: true, loss: 0 }));
  }

  get pieces(): number {
    return this.segments.reduce((sum, { pieces }) => sum + pieces, 0);
  }

  /** A loss falls with the square of the pieces. The fewest that achieve a gain then go by these cube roots. */
  refine({ gain, isEven }: Accuracy): void {
    const { segments } = this;
    const loss = segments.reduce((sum, segment) => sum + segment.loss, 0);
    if (gain === 1 || !(loss > 0)) return;
    const shares = segments.map((segment) => Math.cbrt((segment.loss / loss) * segment.pieces ** 2));
    const scale = Math.sqrt(gain * shares.reduce((sum, share) => sum + share));
    const isByLoss = !isEven && Number.isFinite(scale);
    this.segments = segments.flatMap((segment, index) => {
      const pieces = Math.ceil(isByLoss ? scale * shares[index] : Math.sqrt(gain) * segment.pieces);
      if (pieces <= segment.pieces) return [segment];
      const worth = segments.length < SPLIT.mostSegments ? Math.floor(pieces / SPLIT.leastPieces) : 1;
      const parts = Math.min(Math.max(worth, 1), SPLIT.parts);
      return Array.from({ length: parts }, (_, part) => ({
        length: segment.length.divide(Rational.of(parts)),
        pieces: Math.ceil(pieces / parts),
        hasPoint: segment.hasPoint && part === parts - 1,
        loss: 0,
      }));
    });
  }
}
