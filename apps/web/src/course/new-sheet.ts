export const NEW_SHEET = `---
pincer: 1
id: {id}
---

# A new sheet

Write in Markdown, with formulas such as $\\sum_{k \\ge 1} 2^{-k} = 1$.

\`\`\`model coin with p=0.5
dtmc

const double p;

module coin
  heads : bool init false;

  [toss] !heads -> p : (heads'=true) + 1-p : true;
  [] heads -> true;
endmodule
\`\`\`

\`\`\`properties
"soon": P=? [ F<=2 heads ];
\`\`\`

\`\`\`step
title: Toss until heads
view: graph
\`\`\`

\`\`\`exercise three
kind: number
ask: What is the probability of heads within three tosses?
property: P=? [ F<=3 heads ]
hint: What is the probability of three tails?
\`\`\`
`;
