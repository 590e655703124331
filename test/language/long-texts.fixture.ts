const lines = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n');

/** Models of `n` commands, as programs write them. In each the label "goal" has the greatest probability 1. */
export const SHAPES: Record<string, (n: number) => string> = {
  'one command for each state': (n) => `dtmc module m s : [0..${n}];
${lines(n, (i) => `  [] s=${i} -> 0.5:(s'=${i + 1}) + 0.25:(s'=${(i * 7 + 3) % n}) + 0.25:(s'=${n});`)}
endmodule label "goal" = s=${n};`,
  'every variable tested and set': (n) => {
    const digits = (i: number, prime = '') =>
      [...'abcde']
        .map((name, place) => `(${name}${prime}=${Math.floor((i % n) / 10 ** place) % 10})`)
        .join('&');
    return `dtmc module m ${[...'abcde'].map((name) => `${name} : [0..9];`).join(' ')}
${lines(n, (i) => `  [] ${digits(i)} -> 0.3:${digits(i + 1, "'")} + 0.7:${digits(7 * i + 1, "'")};`)}
endmodule label "goal" = a=9 & e=9;`;
  },
  'arithmetic in every command': (n) => `dtmc module m s : [0..${n}];
${lines(n, (i) => `  [] s=${i} -> 1/${i + 2}:(s'=${n}) + 1-1/${i + 2}:(s'=min(s+${(i % 5) + 1},${n}));`)}
endmodule label "goal" = s=${n};`,
};
