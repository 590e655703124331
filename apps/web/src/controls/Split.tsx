import { useState, type ReactNode } from 'react';
import { Group, Panel, Separator, type Layout, type Orientation } from 'react-resizable-panels';
import { browserStore, remember } from '../work/browser-storage.ts';

interface Props {
  /** The class of the whole, and the name under which the division is remembered. */
  readonly name: string;
  /** What the handle resizes. */
  readonly label: string;
  readonly orientation: Orientation;
  /** The percentage that the first pane has until the handle is moved, and again after a double click on it. */
  readonly share: number;
  /** The least size of each pane, as a CSS length. */
  readonly least: readonly [string, string];
  /** Set while a style sheet arranges the panes. */
  readonly isFixed?: boolean;
  /** Without the first pane, the second takes all the room, and stays mounted as that comes and goes. */
  readonly children: readonly [ReactNode, ReactNode];
}

/** Two panes with a handle between them, for the pointer or the arrow keys. */
export function Split({ name, label, orientation, share, least, isFixed, children }: Props) {
  const key = `pincer.panes.1.${name}`;
  const [first, second] = [`${name}-first`, `${name}-second`];
  const [remembered] = useState((): Layout | undefined => {
    const stored = Number(browserStore.getItem(key));
    return stored > 0 && stored < 100 ? { [first]: stored, [second]: 100 - stored } : undefined;
  });
  return (
    <Group
      className={`split ${name}`}
      orientation={orientation}
      disabled={isFixed}
      defaultLayout={remembered}
      onLayoutChanged={(layout, { isUserInteraction, requestedLayout = layout }) => {
        if (isUserInteraction) remember(browserStore, key, String(requestedLayout[first]));
      }}
    >
      {children[0] && (
        <>
          <Panel id={first} className="pane" defaultSize={`${share}%`} minSize={least[0]}>
            {children[0]}
          </Panel>
          <Separator
            className="handle"
            aria-label={label}
            onDoubleClick={() => remember(browserStore, key, undefined)}
          />
        </>
      )}
      <Panel id={second} className="pane" minSize={least[1]}>
        {children[1]}
      </Panel>
    </Group>
  );
}
