import { layOut } from '../compute/graph/layout.ts';
import { serve } from './serve.ts';

const api = {
  layOut,
  /** A layout cannot be interrupted. One that is no longer wanted ends by itself, or with its worker. */
  cancel: (): void => undefined,
};

export type LayoutApi = typeof api;

serve(api);
