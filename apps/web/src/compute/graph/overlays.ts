export interface Overlays {
  readonly goal: boolean;
  readonly prob0: boolean;
  readonly prob1: boolean;
  readonly endComponents: 'hidden' | 'marked' | 'collapsed';
}

export const DEFAULT_OVERLAYS: Overlays = { goal: true, prob0: true, prob1: true, endComponents: 'marked' };
