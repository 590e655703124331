import type { Fix } from '@pincer/language';
import { create } from 'zustand';

/** The fix that was last chosen in the list of problems. The editors, which load later, carry it out. */
export const useChosenFix = create<{ readonly fix?: Fix }>(() => ({}));
