import { useMemo } from 'react';
import { Copyable } from '../../controls/Copyable.tsx';
import { isServedByCompanion } from '../../stores/companion-store.ts';
import { presentPlace } from '../../stores/place.ts';
import { useWork } from '../../stores/work-store.ts';
import { placeText } from '../../work/place.ts';
import { packLink } from '../../work/share-link.ts';

export function Share() {
  const work = useWork((state) => state.work);
  const fragment = useMemo(() => packLink({ work, place: placeText(presentPlace()) }), [work]);
  if (!fragment) return <p>This work is too large for a link. Download its files and send those instead.</p>;
  return (
    <>
      <p>
        The link itself holds the model, the properties, the constants, the settings and what you are looking
        at. Nothing is uploaded, and whoever opens it keeps their own work.
      </p>
      <Copyable label="Share link" text={location.origin + location.pathname + fragment} />
      {isServedByCompanion && (
        <p className="muted">
          It leads to a companion on the reader’s own computer. For others, put the address of a hosted copy
          before the #.
        </p>
      )}
    </>
  );
}
