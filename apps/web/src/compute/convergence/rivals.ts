import { wayName, type Way } from '../../text/naming.ts';

/** Another way of solving, to draw beside the run itself. */
export type Rival = Way | 'classic';

export function rivalName(rival: Rival): string {
  return rival === 'classic' ? 'Classic value iteration' : wayName(rival);
}
