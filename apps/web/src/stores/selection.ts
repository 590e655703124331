import { isOutlined, useOutline } from './outline-store.ts';
import { useView } from './view-store.ts';
import { useWork } from './work-store.ts';

/** The selected property may be deleted, and an address may name one that never was. */
export function keepPropertyValid(): void {
  const consider = (): void => {
    const { outline } = useOutline.getState();
    if (!outline || outline.isFaulty || !isOutlined(useWork.getState().work)) return;
    if (useView.getState().property >= Math.max(outline.properties.length, 1))
      useView.setState({ property: 0 });
  };
  useOutline.subscribe(consider);
  useView.subscribe(consider);
}
