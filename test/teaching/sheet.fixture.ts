// A sheet with each kind of exercise, and a wrong and a right answer to each.
export const WALK = `dtmc
const double p;
module walk
  x : [0..3] init 1;
  [] x>0 & x<3 -> p : (x'=x+1) + 1-p : (x'=x-1);
  [] x=0 | x=3 -> true;
endmodule
label "top" = x=3;`;

export const SHEET = `---
pincer: 1
id: walks
---

# A walk, with “γ”

It ends at $x \\in \\{0, 3\\}$.

- One item
  - and one below it

\`\`\`model walk with p=1/2
${WALK}
\`\`\`

\`\`\`properties
"top": P=? [ F "top" ];
"likely": P>0.5 [ F "top" ];
\`\`\`

\`\`\`step
title: See the table
constants: p=0.25
view: table
property: likely
state: x=2
\`\`\`

\`\`\`exercise chance
kind: number
ask: How likely is the top?
  Give a _number_.
property: P=? [ F "top" ]
tolerance: 0.001
hint: It is below ½.
hint: It is a third.
explain: The walk is fair.
\`\`\`

\`\`\`exercise claim
kind: verdict
ask: Is it at most 0.2?
property: P<=0.2 [ F "top" ]
\`\`\`

\`\`\`exercise ends
kind: states
ask: Select the bottom components.
states: maximal end components
points: 2
\`\`\`

\`\`\`exercise query
kind: property
ask: Ask for the chance of the bottom.
model: walk
model: walk with p=0.9
solution: P=? [ F x=0 ]
\`\`\`

\`\`\`exercise mend
kind: model
ask: Make the top likely.
require: P>0.5 [ F "top" ]
points: 2.5
solution:
${WALK.replace('init 1', 'init 2').replace(/^/gm, '    ')}
\`\`\`
`;

export const WRONG = {
  chance: '0.3',
  claim: 'true',
  ends: ['x=0', 'x=1'],
  query: 'P=? [ F<=50 x=0 ]',
  mend: WALK,
};

export const RIGHT = {
  chance: '0,333',
  claim: 'false',
  ends: ['x=3', 'x=0'],
  query: '1 - P=? [ F "top" ]',
  mend: WALK.replace('p : (', 'p+1/4 : (').replace('1-p', '3/4-p'),
};

/** Format 1, as students' files have it. */
export const handIn = (student, answers, id = 'walks') =>
  JSON.stringify({ format: 'pincer-hand-in', version: 1, sheet: { id, title: 'A walk' }, student, answers });

/** How editors and systems save the same text. */
export const SAVED_AS = {
  'a byte-order mark': (text) => Buffer.from(`\uFEFF${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'UTF-16': (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'UTF-16, big-endian': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  tabs: (text) =>
    Buffer.from(
      text
        .replace(/^( {2})+/gm, (space) => '\t'.repeat(space.length / 2))
        .replace(/^(\w+:|```\w+) /gm, '$1\t'),
    ),
};

/** Each would run a script or make a request, if it got through. */
export const HOSTILE = [
  '<script>window.ran = 1</script>',
  '<img src="probe.png" onerror="window.ran = 1">',
  '<iframe src="probe.html"></iframe><link rel="stylesheet" href="probe.css">',
  '<svg onload="window.ran = 1"><image href="probe.png"/></svg>',
  '<style>@import "probe.css";</style><meta http-equiv="refresh" content="0;url=probe.html">',
  '![a picture](probe.png) ![another](/probe.png "title") ![by reference][probe]\n\n[probe]: probe.png',
  '![vector](data:image/svg+xml;base64,PHN2Zy8+)',
  '[run](javascript:window.ran=1) [run](JaVaScRiPt&#58;window.ran=1) <javascript:window.ran=1>',
  '[page](data:text/html,<script>window.ran=1</script>) [quote](#a=" onmouseover="window.ran=1)',
  '$\\href{javascript:window.ran=1}{run}$ $\\includegraphics{probe.png}$ $\\url{probe.html}$',
  '$\\htmlStyle{background:url(probe.png)}{x}$ $\\color{red;background:url(probe.png)}x$',
  '$<img src=probe.png onerror=window.ran=1>\\nothing$',
  '```"><img src=probe.png>\n<script>window.ran = 1</script>\n```',
];
