import { useMemo } from 'react';
import { packWork } from '../../common/share-link.ts';
import { Copyable } from '../../controls/Copyable.tsx';
import { isServedByCompanion } from '../../stores/companion-store.ts';
import { useWork } from '../../stores/work-store.ts';

export function Share() {
  const work = useWork((state) => state.work);
  const fragment = useMemo(() => packWork(work), [work]);
  if (!fragment) return <p>This work is too large for a link. Download its files and send those instead.</p>;
  return (
    <>
      <p>
        The link itself holds the model, the properties, the constants and the settings. Nothing is uploaded,
        and whoever opens it keeps their own work.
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
