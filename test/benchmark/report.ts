import { comparisonsSvg, escaped } from './plots.ts';

function table(title, head, rows) {
  const cell = (value) =>
    escaped(typeof value === 'number' && !Number.isInteger(value) ? value.toPrecision(3) : value);
  const row = (tag, cells) => `<tr>${cells.map((value) => `<${tag}>${cell(value)}</${tag}>`).join('')}</tr>`;
  return `<h2>${title}</h2><table>${row('th', head)}${rows.map((cells) => row('td', cells)).join('\n')}</table>`;
}

const RUN_HEAD = [
  'States',
  'Branches',
  'Sweeps',
  'Parse',
  'Explore',
  'Preprocess',
  'Solve',
  'Process',
  'Peak MB',
];
const runCells = ({ states, branches, sweeps, phases, seconds, bytes }) => [
  states,
  branches,
  sweeps,
  ...Object.values(phases),
  seconds,
  Math.round(bytes / 1e6),
];

function stormTable(what, rows) {
  return table(
    `${what} against Storm's sound default, one run each; a run without an answer counts as taking the limit`,
    [
      'Instance',
      ...RUN_HEAD,
      'Outcome',
      'One thread',
      'Storm',
      "Storm's peak MB",
      "Storm's outcome",
      'Over Pincer',
    ],
    rows.map(({ id, pincer, single, storm: peer }) => [
      id,
      ...(pincer.phases
        ? runCells(pincer)
        : RUN_HEAD.map((head) => (head === 'Process' ? pincer.seconds : ''))),
      pincer.outcome,
      single.seconds,
      peer.seconds,
      [peer.bytes, peer.laterBytes]
        .filter(Boolean)
        .map((bytes) => Math.round(bytes / 1e6))
        .join(', later '),
      peer.outcome,
      peer.seconds / pincer.seconds,
    ]),
  );
}

function certificateTable(title, rows) {
  return table(
    title,
    ['Instance', 'Check', 'With a certificate', 'Its MB', 'Branches', 'Verify'],
    rows.map(({ id, name = id, check, writing, verifying, bytes }) => [
      name,
      check.seconds,
      writing.seconds,
      bytes / 1e6,
      verifying.branches,
      verifying.seconds,
    ]),
  );
}

export function reportHtml({
  machine,
  options,
  targets,
  speed,
  growth,
  browser,
  panning,
  variants,
  storm,
  continuous,
  certificates,
  certified,
}) {
  const keys = variants?.length ? Object.keys(variants[0].runs) : [];
  const parts = [
    `<p>${escaped(Object.values(machine).join(', '))}. Medians of ${options.repeats} alternating runs, in seconds.</p>`,
    table(
      'Targets',
      ['What', 'Measured', 'Target', 'Met'],
      targets.map(({ what, measured, target, isMet }) => [what, measured, target, isMet ? 'yes' : 'no']),
    ),
    speed &&
      table(
        'Speed set',
        ['Instance', ...RUN_HEAD, 'Solve on WebAssembly'],
        speed.map(({ name, native, wasm }) => [name, ...runCells(native), wasm.phases.solve]),
      ),
    speed?.[0].prism &&
      table(
        `PRISM, which counts as taking ${options.limit} s where it gives no answer in that time`,
        ['Instance', 'Best engine', 'Outcome', 'Process', 'Peak MB', 'Over Pincer'],
        speed.map(({ name, native, prism }) => [
          name,
          prism.engine,
          prism.outcome,
          prism.seconds,
          Math.round(prism.bytes / 1e6),
          prism.seconds / native.seconds,
        ]),
      ),
    storm && stormTable('MDPs', storm),
    continuous && stormTable('Continuous time', continuous),
    certificates && certificateTable('Certificates', certificates),
    certified && certificateTable('Certificates of every case', certified),
    growth &&
      table(
        'Growth',
        ['Instance', ...RUN_HEAD],
        growth.flatMap(({ names, small, large }) =>
          [small, large].map((run, index) => [names[index], ...runCells(run)]),
        ),
      ),
    browser &&
      table(
        'The page on csma.3-4',
        ['Run', 'Seconds', 'Longest main-thread task (0: under 0.05)'],
        Object.entries<any>(browser.page).flatMap(([name, run]) =>
          name === 'shown' ? [] : [[name, run.seconds, run.longestTask]],
        ),
      ),
    panning &&
      table(
        'The longest main-thread task in a graph of 5,000 states, in milliseconds',
        ['Placed', 'Panning', 'Panning, processor time', 'Zooming'],
        Object.entries<any>(panning).map(([name, run]) => [name, run.panning, run.processor, run.zooming]),
      ),
    keys.length > 0 && `<h2>The paper's comparisons</h2>${comparisonsSvg(variants)}`,
    keys.length > 0 &&
      table(
        'Iteration by variant: seconds, sweeps and any ending but convergence',
        ['Variant', ...variants.map(({ name }) => name)],
        keys.map((key) => [
          key,
          ...variants.map(
            ({ runs: { [key]: run } }) =>
              `${run.seconds.toFixed(2)}, ${run.sweeps}${run.status === 'converged' ? '' : `, ${run.status}`}`,
          ),
        ]),
      ),
  ];
  const style =
    'body{font:14px sans-serif;margin:2em}td,th{padding:.2em .7em;text-align:right;border-bottom:1px solid #ddd}td:first-child,th:first-child{text-align:left}table{border-collapse:collapse}svg{max-width:70em}';
  return `<!doctype html><html lang="en"><meta charset="utf-8"><title>Pincer benchmark</title><style>${style}</style><h1>Pincer benchmark</h1>\n${parts.filter(Boolean).join('\n')}</html>\n`;
}
