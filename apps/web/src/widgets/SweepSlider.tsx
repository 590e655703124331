import './sweep-slider.css';
import { useCallback, useEffect } from 'react';
import { useRun } from '../stores/run-store.ts';
import { goToSweep, useSweep } from '../stores/sweep-store.ts';
import { useQuery } from '../stores/use-query.ts';
import { useView } from '../stores/view-store.ts';
import { runWorker } from '../workers/workers.ts';

/** Playing starts slowly enough to follow each sweep, and gathers speed so that any run takes under half a minute. */
const PACE = { slowest: 800, fastest: 80, slowStops: 6, stopsPerStride: 50 };

interface Props {
  /** The sweeps that the slider can stand at, in order. */
  readonly stops: readonly number[];
  /** Where it stands until it is moved. */
  readonly resting?: number;
  /** Playing waits while this is false. */
  readonly isReady?: boolean;
  /** Whether a step, and playing, go to the neighbouring sweep, be it a stop or not. */
  readonly hasEverySweep?: boolean;
}

/** Moves the sweep that the chart, the graph and the stepper share. */
export function SweepControls({ stops, resting = Infinity, isReady = true, hasEverySweep = false }: Props) {
  const { sweep: asked = resting, isPlaying } = useSweep();
  const last = stops[stops.length - 1];
  const index = Math.max(
    0,
    stops.findLastIndex((stop) => stop <= asked),
  );
  const sweep = hasEverySweep ? Math.min(asked, last) : stops[index];
  const beyond = (to: number | undefined): number => (to === undefined || to >= last ? Infinity : to);
  const moved = (by: number): number => beyond(hasEverySweep ? sweep + by : stops.at(index + by));

  const played = moved(hasEverySweep ? 1 : 1 + Math.floor(index / PACE.stopsPerStride));
  const speed = hasEverySweep ? 1 : Math.max(1, index / PACE.slowStops);
  const delay = Math.max(PACE.fastest, PACE.slowest / speed);
  useEffect(() => {
    if (!isPlaying || !isReady) return;
    const timer = setTimeout(() => useSweep.setState({ sweep: played, isPlaying: played < Infinity }), delay);
    return () => clearTimeout(timer);
  }, [isPlaying, isReady, played, delay]);

  const step = (label: string, sign: string, by: number, isBlocked: boolean) => (
    <button
      aria-label={label}
      title={label}
      aria-disabled={isBlocked}
      onClick={() => isBlocked || goToSweep(moved(by))}
    >
      {sign}
    </button>
  );
  const place = `${sweep.toLocaleString('en')} of ${last.toLocaleString('en')}`;
  return (
    <div className="sweep-slider" role="group" aria-label="Sweeps">
      <button
        className="primary play"
        onClick={() => useSweep.setState({ isPlaying: !isPlaying, sweep: sweep === last ? stops[0] : sweep })}
      >
        {isPlaying ? 'Pause' : 'Play'}
      </button>
      {step('Previous sweep', '‹', -1, sweep === stops[0])}
      {step('Next sweep', '›', 1, sweep === last)}
      <input
        type="range"
        aria-label="Sweep"
        aria-valuetext={place}
        min={0}
        max={stops.length - 1}
        value={index}
        onChange={({ target }) => goToSweep(beyond(stops[target.valueAsNumber]))}
      />
      <span className="place" style={{ minWidth: `${9 + 2 * last.toLocaleString('en').length}ch` }}>
        Sweep {place}
      </span>
    </div>
  );
}

/** The controls over the sampled sweeps of the selected property. A run without sweeps has none. */
export function SweepSlider() {
  const property = useView((view) => view.property);
  const tick = useRun(({ run, tick }) => run && tick);
  const { value: stops } = useQuery(
    useCallback(
      async () => (tick === undefined ? undefined : runWorker.call((api) => api.sweeps(property))),
      [property, tick],
    ),
  );
  return stops && stops.length > 1 ? <SweepControls stops={stops} /> : null;
}
