import type { PropertyEntry } from '@pincer/language';
import type { Work } from '../../work/work.ts';
import type { Fault, Reply } from './answer.ts';

export interface RunRequest {
  readonly work: Work;
  /** A recheck that nobody asked for, which leaves a large model alone. */
  readonly isQuick?: boolean;
  /** The index of the one property to check. */
  readonly only?: number;
  /** At the limit on states or memory, gives bounds from the explored part. */
  readonly isPartial?: boolean;
}

export type PropertyText = Pick<PropertyEntry, 'name' | 'text' | 'comment'>;

export type RunEvent =
  | {
      readonly kind: 'start';
      /** All of them, also if only one is checked. */
      readonly properties: readonly PropertyText[];
      readonly everyState: boolean;
      /** Too large to be checked as it is typed. */
      readonly isLarge: boolean;
    }
  /** `bounds` are those of the first initial state. */
  | { readonly kind: 'activity'; readonly property: number; readonly text: string; readonly bounds?: string }
  /** The views have something new to draw. */
  | { readonly kind: 'subject' }
  | {
      readonly kind: 'reply';
      readonly property: number;
      readonly reply: Reply;
      readonly warnings: readonly Fault[];
    };

export type RunEnd = { readonly isTooLarge: boolean; readonly faults: readonly Fault[] };

export type Report = (event: RunEvent) => Promise<void> | void;
