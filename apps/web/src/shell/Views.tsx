import type { KeyboardEvent } from 'react';
import { useIsStale } from '../stores/run-store.ts';
import { useView } from '../stores/view-store.ts';
import { useWork } from '../stores/work-store.ts';
import { Loading } from './Loading.tsx';
import { viewNamed, VIEWS } from './view-list.ts';

const NAMES = VIEWS.map(({ name }) => name);

function moveAmongTabs({ key }: KeyboardEvent): void {
  const at = NAMES.indexOf(useView.getState().view);
  const moves: Record<string, number> = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 };
  const view = key in moves && NAMES.at(moves[key] % NAMES.length);
  if (!view) return;
  useView.setState({ view });
  document.getElementById(`tab-${view}`)?.focus();
}

export function Views() {
  const { name: shown, View, showsRun } = viewNamed(useView(({ view }) => view));
  const opening = useWork((state) => state.opening);
  const isStale = useIsStale();
  return (
    <section className="views" aria-label="Views">
      <div className="row view-tabs">
        <div role="tablist" aria-label="Views" onKeyDown={moveAmongTabs}>
          {VIEWS.map(({ name: view, label }) => (
            <button
              key={view}
              id={`tab-${view}`}
              className="tab"
              role="tab"
              aria-selected={view === shown}
              aria-controls="view"
              tabIndex={view === shown ? 0 : -1}
              onClick={() => useView.setState({ view })}
            >
              {label}
            </button>
          ))}
        </div>
        {isStale && showsRun && <span className="badge caution push">Stale</span>}
      </div>
      <div id="view" className="view" role="tabpanel" aria-labelledby={`tab-${shown}`}>
        <Loading key={`${shown} ${opening}`}>
          <View />
        </Loading>
      </div>
    </section>
  );
}
