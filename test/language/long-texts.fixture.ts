const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n');

/** Models of `n` commands, as programs write them. In each the label "goal" has the greatest probability 1. */
export const SHAPES: Record<string, (n: number) => string> = {
  'one command for each state': (n) => `dtmc module m s : [0..${n}];
${lines(n, (i) => `  [] s=${i} -> 0.5:(s'=${i + 1}) + 0.25:(s'=${(i * 7 + 3) % n}) + 0.25:(s'=${n});`)}
endmodule label "goal" = s=${n};`,
  'several variables and actions': (n) => `mdp module m x : [0..250]; y : [0..${n / 500}]; d : bool;
${lines(n, (i) => {
  const [x, y] = [(i >> 1) % 250, Math.floor(i / 500)];
  return `  [a${i % 2}] x=${x} & y=${y} & !d -> 0.7:(x'=${(x + 1) % 250})&(y'=${y}) + 0.2:(y'=${(y + 1) % (n / 500)}) + 0.1:(d'=true);`;
})}
endmodule label "goal" = d;`,
  'arithmetic in every command': (n) => `dtmc module m s : [0..${n}];
${lines(n, (i) => `  [] s=${i} -> 1/(s+${(i % 50) + 2}):(s'=${n}) + 1-1/(s+${(i % 50) + 2}):(s'=min(s+${(i % 5) + 1},${n}));`)}
endmodule label "goal" = s=${n};`,
};
