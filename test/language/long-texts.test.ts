import { describe, expect, it } from 'vitest';
import { choicesOf, explored } from '../../packages/statespace/src/explore.fixture.ts';

/** Enough commands for their terms to be read twice, their parts shared, and their code made from templates. */
const COUNT = 3200;
const PADDING = `// ${'-'.repeat(300_000)}`;

const withCommands = (command: (state: number) => string, last = '') =>
  [
    `mdp module m s : [-${COUNT}..${COUNT}] init 0; b : bool;`,
    ...Array.from({ length: COUNT }, (_, s) => command(s)),
    last,
    'endmodule',
    PADDING,
  ].join('\r\n');

describe('a long text', () => {
  it('gives the states that a short one with the same meaning does', () => {
    const command = (guard: string, s: string) =>
      `[] ${guard} & (b | !b) → 1/(${s}+2) : (s’=${s}+1) & (b'=mod(${s},3)=0) + (${s}+1)/(s+2) : (s'=-min(s,${s}));`;
    const long = withCommands((s) =>
      s % 2 ? command(`s=${s}`, `${s}`) : command(`s=${s}`, `${s}`).replace('& (b | !b)', ''),
    );
    const short = `mdp module m s : [-${COUNT}..${COUNT}] init 0; b : bool; ${command(`s>=0 & s<${COUNT}`, 's')} endmodule`;
    expect(choicesOf(explored(long))).toEqual(choicesOf(explored(short)));
  });

  it('finds the enabled one among guards that fix no value', () => {
    const long = withCommands((s) => `[] s>=${s} & s<${s + 1} -> (s'=${Math.min(s + 320, COUNT)});`);
    const short = `mdp module m s : [0..${COUNT}]; b : bool; [] s<${COUNT} -> (s'=s+320); endmodule`;
    expect(choicesOf(explored(long))).toEqual(choicesOf(explored(short)));
  });

  it.each([
    ["[] s=1 -> (s'=s+3200);", 11, 'outside its range'],
    ['[] s=1 -> s-2 : true + 2 : true;', 11, 'is negative'],
    ['[] s=1 & mod(1,s-1)=0 -> true;', 10, 'positive divisor'],
  ])('blames the command %s, and not one with the same parts', (faulty, column, message) => {
    const alike = faulty.replace('s=1', 's=-1');
    const model = withCommands(
      (s) => (s === 0 ? "[] s=0 -> (s'=1);" : s < COUNT - 3 ? '[] false -> true;' : alike),
      faulty,
    );
    expect(() => explored(model)).toThrow(new RegExp(`^model:${COUNT + 2}:${column}: .*${message}`));
  });
});
