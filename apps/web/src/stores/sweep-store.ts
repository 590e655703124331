import { create } from 'zustand';
import { onOpening } from './work-store.ts';

/** The sweep at which the slider stands. Without one, the views show the latest. */
export const useSweep = create<{ readonly sweep?: number }>(() => ({}));

onOpening(() => useSweep.setState({ sweep: undefined }));
