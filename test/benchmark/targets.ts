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

/** Each target but that for panning is a ratio of figures from one run. */
export function targetsOf({ speed, variants, growth, start, browser, panning }) {
  const targets = [];
  if (speed?.[0].prism) {
    const gains = speed.map(({ native, prism }) => prism.seconds / native.seconds);
    targets.push(atLeast("PRISM's best over Pincer, geometric mean", geometricMean(gains), 12));
    targets.push(atLeast("PRISM's best over Pincer, least", Math.min(...gains), 3));
  }
  if (variants?.length) {
    const perSweep = ({ seconds, sweeps }) => seconds / sweeps;
    targets.push(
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
        'WebAssembly auto over native auto, iteration',
        geometricMean(speed.map(({ native, wasm }) => wasm.phases.solve / native.phases.solve)),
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
