import { DECIMAL_DIGITS, Rational, toDecimal, type Direction, type Precision } from '@pincer/numeric';
import type { Rounding, Side, UpdateSteps } from '@pincer/solver';
import { exactText, withInfinitySign } from '../../text/format.ts';
import type { Decisive } from './decisive.ts';

/** One operation on floats. */
export interface Operation {
  readonly exact: string;
  readonly rounded: string;
  /** Which way the rounding moved the number, and how far. */
  readonly moved?: { readonly direction: 'down' | 'up'; readonly by: string };
  /** Whether this is the update's decisive rounding. */
  readonly isDecisive: boolean;
}

export interface Update {
  readonly side: Side;
  readonly direction: Direction;
  readonly fused: boolean;
  readonly choices: readonly {
    readonly isBest: boolean;
    readonly branches: readonly {
      readonly target: string;
      readonly value: string;
      readonly weight: Operation;
      readonly product: Operation;
      readonly sum: Operation;
    }[];
  }[];
  /** Only where the sums are more precise than what is stored. */
  readonly stored?: Operation;
  readonly result: string;
  /** The rounding that moved the result most, and what rounding costs in this update. */
  readonly decisive?: Operation & Pick<Decisive, 'operation' | 'consequence'>;
}

/** Every digit of a short number. Of a long one, a few more than tell floats apart, and `…` for the rest. */
function digitsOf(value: Rational, precision: Precision): string {
  const digits = DECIMAL_DIGITS[precision] + 3;
  const cut = toDecimal(value, 'down', digits);
  if (Rational.parse(cut)?.equals(value)) return withInfinitySign(cut);
  return value.bits <= 20 ? exactText(value) : cut.replace(/(e.*)?$/, '…$1');
}

export function updateOf(
  side: Side,
  steps: UpdateSteps,
  precision: Precision,
  decisive: Decisive | undefined,
  nameOf: (slot: number) => string,
): Update {
  const text = (value: Rational): string => digitsOf(value, steps.sumPrecision);
  const operation = (rounding: Rounding): Operation => {
    const { exact, rounded } = rounding;
    return {
      isDecisive: rounding === decisive?.rounding,
      exact: text(exact),
      rounded: text(rounded),
      moved: exact.equals(rounded)
        ? undefined
        : {
            direction: rounded.compare(exact) < 0 ? 'down' : 'up',
            by: toDecimal(rounded.subtract(exact).abs(), 'nearest', 2),
          },
    };
  };
  return {
    side,
    direction: steps.direction,
    fused: steps.fused,
    choices: steps.choices.map(({ branches }, index) => ({
      isBest: index === steps.best,
      branches: branches.map(({ target, value, weight, product, sum }) => ({
        target: nameOf(target),
        value: text(value),
        weight: operation(weight),
        product: operation(product),
        sum: operation(sum),
      })),
    })),
    stored: steps.sumPrecision === precision ? undefined : operation(steps.stored),
    result: text(steps.result),
    decisive: decisive && {
      ...operation(decisive.rounding),
      operation: decisive.operation,
      consequence: decisive.consequence,
    },
  };
}
