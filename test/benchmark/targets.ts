import { geometricMean } from './statistics.ts';

const atMost = (what, measured, limit) => ({
  what,
  measured,
  target: `at most ${limit}`,
  isMet: measured <= limit,
});
const atLeast = (what, measured, limit) => ({
  what,
  measured,
  target: `at least ${limit}`,
  isMet: measured >= limit,
});
const III = 'iii default double';

/** Where Storm ends with an error, there is no time to compare with. */
const hasStormTime = ({ storm }) => !storm.outcome.startsWith('failed');

function stormTargets(rows) {
  const slow = rows.filter(hasStormTime).filter(({ storm }) => storm.seconds >= 1);
  const [gains, singleGains] = ['pincer', 'single'].map((run) =>
    slow.map((row) => row.storm.seconds / row[run].seconds),
  );
  // Where Storm is stopped at the limit its peak so far counts, and where it has built nothing the model is large.
  const memory = rows
    .filter(({ pincer, storm }) => (storm.states ?? Infinity) >= 1e6 && pincer.bytes && storm.bytes)
    .map(({ pincer, storm }) => pincer.bytes / (storm.laterBytes ?? storm.bytes));
  const unanswered = rows.filter(({ pincer, single }) =>
    [pincer, single].some(({ outcome }) => outcome !== 'answered'),
  );
  return [
    atMost(`Instances without an answer, of ${rows.length}`, unanswered.length, 0),
    ...(gains.length === 0
      ? []
      : [
          atLeast(
            `Storm over Pincer, geometric mean of the ${gains.length} that take Storm a second`,
            geometricMean(gains),
            5,
          ),
          atLeast('Storm over Pincer, least', Math.min(...gains), 1),
          atLeast('Storm over Pincer on one thread, geometric mean', geometricMean(singleGains), 3.5),
        ]),
    ...(memory.length === 0
      ? []
      : [
          atMost(
            `Peak memory over Storm's, geometric mean of the ${memory.length} with a million states`,
            geometricMean(memory),
            0.5,
          ),
          atMost("Peak memory over Storm's, worst", Math.max(...memory), 1),
        ]),
  ];
}

function continuousTargets(rows) {
  const gain = ({ storm, pincer }) => storm.seconds / pincer.seconds;
  const timed = rows.filter(hasStormTime);
  const slow = timed.filter(({ storm }) => storm.seconds >= 1);
  // An automaton whose size nobody found out counts as small.
  const unanswered = rows.filter(
    ({ pincer, storm }) => pincer.outcome !== 'answered' && !((storm.states ?? pincer.states) >= 1e7),
  );
  return [
    atMost('Continuous time: instances of under ten million states without an answer', unanswered.length, 0),
    atLeast(
      `Continuous time: Storm over Pincer, geometric mean of ${timed.length}`,
      geometricMean(timed.map(gain)),
      3,
    ),
    ...(slow.length === 0
      ? []
      : [
          atLeast(
            'Continuous time: Storm over Pincer, least where Storm takes a second',
            Math.min(...slow.map(gain)),
            1,
          ),
        ]),
  ];
}

/** Writing costs what it adds to the check. Starting Node would swamp the time a branch of a small model. */
function certificateTargets(rows) {
  const added = rows.map(({ check, writing }) => writing.seconds / check.seconds - 1);
  const large = rows.filter(({ verifying }) => verifying.branches >= 1e5);
  return [
    atMost('What writing a certificate adds, over the check, worst', Math.max(...added), 2),
    atMost(
      'Seconds to verify a million branches, worst',
      Math.max(...large.map(({ verifying }) => (1e6 * verifying.seconds) / verifying.branches)),
      20,
    ),
  ];
}

/** A ratio is one of figures from the same run. */
export function targetsOf({
  speed,
  variants,
  growth,
  start,
  browser,
  panning,
  storm,
  continuous,
  certificates = [],
  certified = [],
}) {
  const targets = [];
  if (speed?.[0].prism) {
    const gains = speed.map(({ native, prism }) => prism.seconds / native.seconds);
    targets.push(atLeast("PRISM's best over Pincer, geometric mean", geometricMean(gains), 12));
    targets.push(atLeast("PRISM's best over Pincer, least", Math.min(...gains), 3));
  }
  if (storm?.length) targets.push(...stormTargets(storm));
  if (continuous?.length) targets.push(...continuousTargets(continuous));
  const proofs = [...certificates, ...certified];
  if (proofs.length > 0) targets.push(...certificateTargets(proofs));
  if (variants?.length) {
    const perSweep = ({ seconds, sweeps }) => seconds / sweeps;
    targets.push(
      atLeast("Instances in the paper's comparisons", variants.length, 25),
      atMost(
        'auto over unsafe III, time a sweep',
        geometricMean(variants.map(({ runs }) => perSweep(runs.auto) / perSweep(runs[III]))),
        0.7,
      ),
    );
    const safe = variants.flatMap(({ runs }) =>
      Object.keys(runs).flatMap((key) =>
        /^sii .* (double|extended)$/.test(key) ? [runs[`sr-${key}`].seconds / runs[key].seconds] : [],
      ),
    );
    targets.push(atMost('SR-SII over SII, double and extended', geometricMean(safe), 1.05));
  }
  if (speed) {
    targets.push(
      atMost(
        'WebAssembly over native on one thread, solving, geometric mean',
        geometricMean(speed.map(({ single, wasm }) => wasm.phases.solve / single.phases.solve)),
        2,
      ),
      atMost(
        'WebAssembly over native on one thread, whole process, worst',
        Math.max(...speed.map(({ single, wasm }) => wasm.seconds / single.seconds)),
        2,
      ),
    );
    const runs = [...speed.map(({ native }) => native), ...(growth ?? []).map(({ large }) => large)];
    targets.push(
      atMost(
        'Peak memory over 200 MB + 80 bytes a branch, worst',
        Math.max(...runs.map(({ bytes, branches }) => bytes / (200e6 + 80 * branches))),
        1,
      ),
    );
  }
  if (browser)
    targets.push(
      atMost(
        'Browser with companion over the command line',
        browser.page.withGraph.seconds / browser.command.seconds,
        1.5,
      ),
    );
  if (panning) {
    const longest = Math.max(...Object.values<any>(panning).map(({ panning }) => panning));
    targets.push(atMost('Longest task while panning 5,000 states, in milliseconds', longest, 100));
  }
  for (const { names, small, large } of growth ?? []) {
    // The two instances are not exactly a factor of ten apart, so the growth is scaled to that.
    const tenfold = (measure) =>
      (measure(large) / measure(small)) ** (1 / Math.log10(large.states / small.states));
    const model = names[0].split(' ')[0];
    targets.push(
      atMost(
        `Ten times the states of ${model}, exploration and preprocessing`,
        tenfold(({ phases }) => phases.explore + phases.preprocess),
        13,
      ),
    );
    targets.push(
      atMost(
        `Ten times the states of ${model}, memory`,
        tenfold(({ bytes }) => bytes),
        11,
      ),
    );
  }
  if (start)
    targets.push(atMost('A tiny model over node -e 0', start.pincer.seconds / start.node.seconds, 5));
  return targets;
}
