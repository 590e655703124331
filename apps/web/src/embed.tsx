// One view for another's page. It looks for no companion, installs no service worker, and leaves the history alone.
import './shell/theme.css';
import './controls/controls.css';
import { StrictMode, type ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { Embedded } from './shell/Embedded.tsx';
import { Refusal } from './shell/Refusal.tsx';
import { outlineAsTyped } from './stores/outline-store.ts';
import { showPlace } from './stores/place.ts';
import { recheckAsTyped } from './stores/recheck.ts';
import { keepPropertyValid } from './stores/selection.ts';
import { useView } from './stores/view-store.ts';
import { openWork } from './stores/work-store.ts';
import { placeOf } from './work/place.ts';
import { unpackLink } from './work/share-link.ts';
import { messageOf } from './workers/handle.ts';

function start(): ReactNode {
  try {
    const { work, place, look = {} } = unpackLink(location.hash);
    openWork(work);
    showPlace(placeOf(place ?? ''));
    useView.setState(look);
  } catch (error) {
    return <Refusal cause={`This view cannot be opened: ${messageOf(error)}.`} address="./" />;
  }
  outlineAsTyped();
  keepPropertyValid();
  recheckAsTyped();
  return <Embedded view={useView.getState().view} />;
}

// A slide that gives its frame another link does not load the page anew.
addEventListener('hashchange', () => location.reload());

createRoot(document.getElementById('root') as HTMLElement).render(<StrictMode>{start()}</StrictMode>);
