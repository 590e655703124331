import { DEFAULT_PORT } from '@pincer/solver/wire';
import { useState } from 'react';
import { Copyable } from '../../controls/Copyable.tsx';
import { DialogButton } from '../../controls/DialogButton.tsx';
import { ValidatedField } from '../../controls/ValidatedField.tsx';
import { isPort, isServedByCompanion, pair, unpair, useCompanion } from '../../stores/companion-store.ts';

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

function Pairing() {
  const companion = useCompanion();
  const { status, refusal } = companion;
  const [port, setPort] = useState(isServedByCompanion ? Number(location.port) : companion.port);
  const command = [
    'pincer serve',
    port === DEFAULT_PORT ? '' : ` --port ${port}`,
    isServedByCompanion ? '' : ` --allow-origin ${location.origin}`,
  ].join('');
  return (
    <>
      <p role="status">
        {status === 'connected' ? (
          <strong>The companion is connected, and runs use its native core.</strong>
        ) : (
          <strong>Runs use WebAssembly, in this browser.</strong>
        )}{' '}
        {status === 'absent' &&
          `The page keeps looking for the companion: ${refusal ?? 'none has answered yet'}.`}
      </p>
      <p>
        Both engines give the same guarantee. The companion is a program on your own computer: it is faster,
        and it has single and extended precision and the processor’s rounding modes.
      </p>
      {status !== 'connected' && (
        <>
          <p>Start it in a terminal with:</p>
          <Copyable label="Command that starts the companion" text={command} />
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
