import { create } from 'zustand';
import type { Outline } from '../compute/language/outline.ts';
import type { Work } from '../work/work.ts';
import { messageOf } from '../workers/handle.ts';
import { languageWorker } from '../workers/workers.ts';
import { notify } from './notices.ts';
import { useWork } from './work-store.ts';

const TYPING_PAUSE_MILLISECONDS = 150;

interface OutlineState extends Partial<Pick<Work, 'model' | 'properties'>> {
  /** Of the texts beside it, which are a moment behind those being typed. */
  readonly outline?: Outline;
}

export const useOutline = create<OutlineState>(() => ({}));

export function isOutlined({ model, properties }: Work): boolean {
  const outlined = useOutline.getState();
  return outlined.model === model && outlined.properties === properties;
}

let queue = Promise.resolve();

/** The outline of the present texts. One parse runs at a time, so typing builds up no backlog. */
export async function currentOutline(): Promise<Outline | undefined> {
  await (queue = queue.then(async () => {
    const { work } = useWork.getState();
    if (isOutlined(work)) return;
    const { model, properties } = work;
    try {
      const outline = await languageWorker.call((api) => api.outline(model, properties));
      useOutline.setState({ outline, model, properties });
    } catch (error) {
      notify(`The model could not be read: ${messageOf(error)}.`);
    }
  }));
  return useOutline.getState().outline;
}

export function outlineAsTyped(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  useWork.subscribe(({ opening }, before) => {
    clearTimeout(timer);
    timer = setTimeout(
      () => void currentOutline(),
      opening === before.opening ? TYPING_PAUSE_MILLISECONDS : 0,
    );
  });
  void currentOutline();
}
