import './catalogue.css';
import { COURSE } from '../../course/course.ts';
import { NEW_MODEL } from '../../examples/new-model.ts';
import { startSheet } from '../../stores/opening.ts';
import { showPage } from '../../stores/view-store.ts';
import { endWelcome, useIsNewcomer } from '../../stores/welcome-store.ts';
import { openWork } from '../../stores/work-store.ts';

function showCounterexample(): void {
  endWelcome();
  showPage('lab');
}

export function Welcome() {
  if (!useIsNewcomer()) return null;
  return (
    <section className="welcome" aria-label="Welcome">
      <p>
        <strong>Pincer computes probabilities and expected costs</strong> in Markov chains, decision processes
        and timed automata. It closes in on each from below and above, so that its answer contains the true
        value, rounding errors included.
      </p>
      <div className="row">
        <button className="primary" onClick={() => void startSheet({ path: COURSE[0].path })}>
          Start the first lesson
        </button>
        <button onClick={showCounterexample}>See the counterexample</button>
        <button onClick={() => openWork(NEW_MODEL)}>Write a new model</button>
        <button className="quiet push" aria-label="Close the welcome" onClick={endWelcome}>
          Close
        </button>
      </div>
    </section>
  );
}
