import { notify } from '../stores/notices.ts';
import { startSheet } from '../stores/opening.ts';
import { goToPlace, PLACE_STORES, presentPlace } from '../stores/place.ts';
import { useView } from '../stores/view-store.ts';
import { onOpening, openWork, useWork } from '../stores/work-store.ts';
import { placeOf, placeText } from '../work/place.ts';
import { isShareFragment, isSheetFragment, unpackLink, unpackSheet } from '../work/share-link.ts';
import type { Claim } from '../work/shelf.ts';
import type { Work } from '../work/work.ts';
import { messageOf } from '../workers/handle.ts';

const MOST_VISITS = 20;

/** The works that Back and Forward can return to, by the number that their entries in the history hold. */
const visits = new Map<number, { readonly work: Work; readonly claim?: Claim }>();

const visitOfEntry = (): number | undefined =>
  typeof history.state === 'number' ? history.state : undefined;

let visit = visitOfEntry() ?? Math.random();

/** What the present entry of the history stands for. Typing a parameter of the lab makes no new one. */
let entry = '';

/** While a sheet that the address names is on its way, the page is not yet where the address says. */
let readings = 0;

function write(mayPush: boolean): void {
  if (readings > 0) return;
  const place = presentPlace();
  const { work, claim } = useWork.getState();
  visits.delete(visit);
  visits.set(visit, { work, claim });
  if (visits.size > MOST_VISITS) visits.delete([...visits.keys()][0]);

  const before = entry;
  entry = `${visit} ${placeText({ ...place, n: undefined, gamma: undefined })}`;
  const text = placeText(place);
  if (visitOfEntry() === visit && location.hash.slice(1) === text) return;
  const address = location.pathname + location.search + (text && `#${text}`);
  try {
    history[mayPush && entry !== before ? 'pushState' : 'replaceState'](visit, '', address);
  } catch {
    // Safari refuses many changes in a row. The next one brings the address up to date.
  }
}

/** A link is taken out of the address, so that a reload keeps later edits. */
async function openLink(fragment: string): Promise<void> {
  try {
    if (isSheetFragment(fragment)) return await startSheet(unpackSheet(fragment));
    const { work, place, look = {} } = unpackLink(fragment);
    if (!openWork(work)) return;
    await goToPlace(placeOf(place ?? ''), true);
    useView.setState(look);
  } catch (error) {
    notify(`This link cannot be opened: ${messageOf(error)}. Your own work is as you left it.`);
  }
}

async function follow(): Promise<void> {
  const wanted = visitOfEntry();
  const earlier = wanted === undefined || wanted === visit ? undefined : visits.get(wanted);
  const place = placeOf(location.hash.slice(1));
  if (isShareFragment(location.hash) || isSheetFragment(location.hash)) await openLink(location.hash);
  else if (wanted === undefined || !earlier) await goToPlace(place, wanted === visit);
  else if (openWork(earlier.work, earlier.claim)) {
    visit = wanted;
    await goToPlace(place, true);
  }
}

function read(): void {
  readings++;
  void follow().finally(() => {
    readings--;
    write(false);
  });
}

/** Goes where the address says, and from then on keeps the address and the page in step. */
export function followAddress(): void {
  onOpening(() => (visit = Math.random()));
  read();
  addEventListener('popstate', read);
  // One action may change several stores, and makes one entry.
  for (const store of PLACE_STORES) store.subscribe(() => queueMicrotask(() => write(true)));
}
