import { useState } from 'react';
import { Copyable } from '../../controls/Copyable.tsx';
import { isServedByCompanion } from '../../stores/companion-store.ts';
import { presentLink, sheetFragment } from '../../stores/place.ts';
import { useSheet } from '../../stores/sheet-store.ts';
import { xmlText } from '../../text/escape.ts';
import { formatName, wayOf } from '../../text/naming.ts';
import { packLink } from '../../work/share-link.ts';

const pageAddress = (): string => location.origin + location.pathname;

function SheetLink({ isHosted }: { isHosted: boolean }) {
  const [fragment] = useState(sheetFragment);
  if (!fragment)
    return <p>This sheet is too large for a link. Download it, and put it beside a hosted copy.</p>;
  return (
    <>
      <p>
        {isHosted
          ? 'The link names the sheet on this host.'
          : 'The link itself holds the whole sheet, solutions included.'}{' '}
        It has none of your answers.
      </p>
      <Copyable label="Link to the sheet" text={pageAddress() + fragment} />
    </>
  );
}

function WorkLinks() {
  const [link] = useState(presentLink);
  const [fragment] = useState(() => packLink(link));
  if (!fragment) return <p>This work is too large for a link. Download its files and send those instead.</p>;
  const source = xmlText(new URL('embed.html', location.href).href + fragment);
  const title = xmlText(link.work.title || 'Pincer');
  return (
    <>
      <p>
        The link itself holds the model, the properties, the constants, the settings and what you are looking
        at. Nothing is uploaded, and whoever opens it keeps their own work.
      </p>
      <Copyable label="Share link" text={pageAddress() + fragment} />
      <h3>This view, for a slide or a course page</h3>
      <p>
        The frame shows the view with the constants and Check. It runs in the visitor’s browser
        {formatName(wayOf(link.work.settings)) === 'double'
          ? '.'
          : ', which has only plain doubles: choose those first.'}
      </p>
      <Copyable
        label="Code of the frame"
        text={`<iframe src="${source}" title="${title}" width="800" height="560" loading="lazy" style="max-width: 100%; border: 1px solid #ccc"></iframe>`}
      />
    </>
  );
}

export function Share() {
  const open = useSheet((state) => state.open);
  return (
    <>
      {open && (
        <>
          <h3>The sheet</h3>
          <SheetLink isHosted={open.path !== undefined} />
        </>
      )}
      <h3>This work</h3>
      <WorkLinks />
      {isServedByCompanion && (
        <p className="muted">
          These lead to a companion on the reader’s own computer. For others, put the address of a hosted copy
          in place of {location.origin}.
        </p>
      )}
    </>
  );
}
