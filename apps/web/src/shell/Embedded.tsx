import './shell.css';
import './embedded.css';
import { lazy } from 'react';
import { SelectedResult } from '../panels/check/SelectedResult.tsx';
import { useChain } from '../stores/lab-store.ts';
import { presentLink } from '../stores/place.ts';
import { cancel, check, isRunning, useRun } from '../stores/run-store.ts';
import { useView } from '../stores/view-store.ts';
import { useWork } from '../stores/work-store.ts';
import { Constants } from '../widgets/Constants.tsx';
import { packLink } from '../work/share-link.ts';
import { Banners } from './Banners.tsx';
import { Loading } from './Loading.tsx';
import { viewNamed } from './view-list.ts';

const Lab = lazy(() => import('../views/lab/Lab.tsx'));

/** It carries what the visitor has changed, so it follows the stores that a link is made of. */
function WholePage() {
  useWork();
  useView();
  useChain();
  return (
    <a className="push small" href={`./${packLink(presentLink()) ?? ''}`} target="_blank" rel="noopener">
      Open in Pincer
    </a>
  );
}

/** One view on another's page, with the constants and Check. `view` is the one that its link names. */
export function Embedded({ view }: { view: string }) {
  const isLab = useView(({ page }) => page === 'lab');
  const { name, View } = viewNamed(useView((state) => state.view));
  const running = useRun(isRunning);
  const home = viewNamed(view);
  return (
    <main className="embedded">
      <Banners />
      <div className="toolbar embedded-bar">
        {!isLab && (
          <>
            <button className="primary" onClick={() => void check()}>
              Check
            </button>
            <button aria-disabled={!running} onClick={() => running && cancel()}>
              Cancel
            </button>
            <Constants />
          </>
        )}
        {name !== home.name && (
          <button className="quiet" onClick={() => useView.setState({ view })}>
            Back to {home.label}
          </button>
        )}
        <WholePage />
      </div>
      {!isLab && <SelectedResult />}
      <div className={isLab ? 'page' : 'view'} role="region" aria-label="View">
        <Loading key={name}>{isLab ? <Lab /> : <View />}</Loading>
      </div>
    </main>
  );
}
