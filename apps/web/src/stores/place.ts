import { pathBeside } from '@pincer/sheet/write';
import { isGamma, MOST_N } from '../compute/lab/parameters.ts';
import { inCourse } from '../course/lessons.ts';
import { FIRST_VIEW, placeText, type Place } from '../work/place.ts';
import { packSheet, type Link } from '../work/share-link.ts';
import { PAPER_CHAIN, useChain } from './lab-store.ts';
import { goTo, usePosition } from './position-store.ts';
import { closeSheet, openHostedSheet, openSavedSheet, startAuthoring, useSheet } from './sheet-store.ts';
import { useView } from './view-store.ts';
import { useWork } from './work-store.ts';

export const PLACE_STORES = [useView, useSheet, usePosition, useChain, useWork];

export function presentPlace(): Place {
  const { page, view, property } = useView.getState();
  const { open } = useSheet.getState();
  const { n, gamma } = useChain.getState();
  return {
    page,
    view,
    property,
    sheet: open?.path,
    saved: open?.claim?.id,
    ...usePosition.getState(),
    n: n === PAPER_CHAIN.n ? undefined : String(n),
    gamma: gamma === PAPER_CHAIN.gamma ? undefined : gamma,
  };
}

/** The open work as others get it: with a step of a hosted sheet, but with nothing that only this browser has. */
export function presentLink(): Link {
  const { rivals, overlays } = useView.getState();
  const { page, sheet, step, view, property, n, gamma } = presentPlace();
  const inSheet = sheet !== undefined && step !== undefined && { sheet, step };
  const place = placeText({
    page: page === 'lab' ? page : 'workbench',
    view,
    property,
    n,
    gamma,
    ...inSheet,
  });
  return { work: useWork.getState().work, place, look: { rivals: [...rivals], overlays } };
}

/** The fragment of a link to the open sheet; undefined if there is none, or it is too large. */
export function sheetFragment(): string | undefined {
  const { open } = useSheet.getState();
  return open?.path ? `#${placeText({ page: 'workbench', sheet: open.path })}` : open && packSheet(open.file);
}

/** `hasItsWork` says that the open work comes with the place, so a sheet goes on with that and opens no other. */
export async function goToPlace(written: Place, hasItsWork: boolean): Promise<void> {
  const place = inCourse(written);
  const before = useSheet.getState().opening;
  if (await goToSheet(place)) {
    const { exercise } = place;
    const isNew = useSheet.getState().opening !== before && !hasItsWork && exercise === undefined;
    const step = place.step ?? (isNew ? 0 : undefined);
    const present = usePosition.getState();
    if (present.step !== step || present.exercise !== exercise) goTo({ step, exercise }, hasItsWork);
  }
  const { open } = useSheet.getState();
  const usual = open?.sheet.steps[usePosition.getState().step ?? -1]?.look;
  showPlace(place, usual);
  if (open && place.page === 'editor') startAuthoring();
}

/** Goes to all of a place but its sheet. */
export function showPlace(place: Place, usual = { view: FIRST_VIEW, property: 0 }): void {
  const { page, view = usual.view, property = usual.property, n = '', gamma = '' } = place;
  useView.setState({ page: page === 'lab' ? page : 'workbench', view, property });
  useChain.setState({
    n: /^\d+$/.test(n) && Number(n) <= MOST_N ? Number(n) : PAPER_CHAIN.n,
    gamma: isGamma(gamma) ? gamma : PAPER_CHAIN.gamma,
  });
}

/** Says whether the place has a sheet, and that is now open. */
async function goToSheet({ sheet, saved, step, exercise }: Place): Promise<boolean> {
  const { open } = useSheet.getState();
  if (sheet !== undefined)
    return (open?.path !== undefined && open.path === pathBeside(sheet)) || openHostedSheet(sheet);
  if (saved !== undefined) return open?.claim?.id === saved || openSavedSheet(saved);
  // An address cannot name a sheet that the browser would not store.
  if (open && !open.path && !open.claim && (step ?? exercise) !== undefined) return true;
  closeSheet();
  return false;
}
