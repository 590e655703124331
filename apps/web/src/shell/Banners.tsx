import { dismiss, useNotices } from '../stores/notices.ts';
import { useOffers } from '../stores/offer-store.ts';
import { useIsAnyUnsaved } from '../stores/unsaved.ts';

export function Banners() {
  const notices = useNotices();
  const offer = useOffers((offers) => offers.at(0));
  const isUnsaved = useIsAnyUnsaved();
  return (
    <>
      {offer && (
        <div className="banner" role="alert">
          <p>
            The companion went away during the run.{' '}
            {offer.startsAgain
              ? 'This browser has the state space, but not all the bounds reached, so the iteration starts again, in double precision.'
              : 'This browser can go on from the bounds reached, in double precision.'}
          </p>
          <button className="primary" onClick={() => offer.accept()}>
            {offer.startsAgain ? 'Start again' : 'Finish'} in WebAssembly
          </button>
          <button onClick={() => offer.decline()}>Stop here</button>
        </div>
      )}
      {isUnsaved && (
        <div className="banner" role="alert">
          <p>
            This browser’s storage is full or switched off, so your latest changes are not saved. Download the
            files or your hand-in, or delete older work under Open.
          </p>
        </div>
      )}
      {notices.map((notice) => (
        <div key={notice} className="banner" role="alert">
          <p>{notice}</p>
          <button onClick={() => dismiss(notice)}>Dismiss</button>
        </div>
      ))}
    </>
  );
}
