import { DEFAULT_PORT } from '@pincer/solver/wire';
import { useState } from 'react';
import { Copyable } from '../../controls/Copyable.tsx';
import { DialogButton } from '../../controls/DialogButton.tsx';
import { ValidatedField } from '../../controls/ValidatedField.tsx';
import { isPort, isServedByCompanion, pair, unpair, useCompanion } from '../../stores/companion-store.ts';
import { presentLink } from '../../stores/place.ts';
import { useSheet } from '../../stores/sheet-store.ts';
import { packLink, packSheet } from '../../work/share-link.ts';

const STATUS = {
  unpaired: '○ No companion',
  connecting: '◌ Connecting…',
  connected: (
    <>
      ● Companion <span className="optional">connected</span>
    </>
  ),
  absent: '○ Companion not connected',
};

export function EngineButton() {
  const status = useCompanion((companion) => companion.status);
  return (
    <DialogButton
      className="desk-only"
      label={<span aria-live="polite">{STATUS[status]}</span>}
      title="Where the numbers are computed"
    >
      {() => <Pairing />}
    </DialogButton>
  );
}

/** That page has a storage of its own, so the link takes along the sheet, which only this host may have, or the work. */
function OwnPage({ port }: { port: number }) {
  const [fragment] = useState(() => {
    const { open } = useSheet.getState();
    return (open ? packSheet(open.file) : packLink(presentLink())) ?? '';
  });
  return (
    <p>
      Once it runs, you can always{' '}
      <a href={`http://localhost:${port}/${fragment}`} target="_blank" rel="noopener">
        open this on the companion’s own page
      </a>
      , which no browser restricts.
    </p>
  );
}

function Pairing() {
  const companion = useCompanion();
  const { status, refusal, hindrance } = companion;
  const cause = refusal ? `The companion cannot be used: ${refusal}.` : hindrance?.cause;
  const [port, setPort] = useState(isServedByCompanion ? Number(location.port) : companion.port);
  const command = [
    'pincer serve',
    port === DEFAULT_PORT ? '' : ` --port ${port}`,
    isServedByCompanion || hindrance?.isFinal ? '' : ` --allow-origin ${location.origin}`,
  ].join('');
  return (
    <>
      <p role="status">
        {status === 'connected' ? (
          <strong>The companion is connected, and runs use its native core.</strong>
        ) : (
          <strong>Runs use WebAssembly, in this browser.</strong>
        )}{' '}
        {status !== 'connected' && cause}{' '}
        {status === 'absent' && !hindrance?.isFinal && 'The page keeps looking.'}
      </p>
      <p>
        Both engines give the same guarantee. The companion is a program on your own computer: it is faster,
        and it has single and extended precision and the processor’s rounding modes.
      </p>
      {status !== 'connected' && (
        <>
          <p>Start it in a terminal with:</p>
          <Copyable label="Command that starts the companion" text={command} />
          {!isServedByCompanion && <OwnPage port={port} />}
        </>
      )}
      {!isServedByCompanion && (
        <div className="row">
          <ValidatedField
            label="Port"
            value={String(port)}
            isValid={(text) => isPort(Number(text))}
            onChange={(text) => setPort(Number(text))}
            rule="1 to 65535"
          />
          <span className="push" />
          {status !== 'unpaired' && <button onClick={unpair}>Stop using it</button>}
          <button className="primary" onClick={() => pair(port)}>
            Connect
          </button>
        </div>
      )}
    </>
  );
}
