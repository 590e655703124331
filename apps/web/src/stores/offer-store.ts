import { create } from 'zustand';
import type { OfferWasm } from '../compute/engine/failover.ts';

/** A run that has lost the companion, and waits to hear whether to finish in WebAssembly. */
interface Offer {
  readonly startsAgain: boolean;
  accept(): void;
  decline(): void;
}

export const useOffers = create<readonly Offer[]>(() => []);

/** The offer for a job, which is withdrawn when the job is cancelled. */
export function offerFor(job: AbortController): OfferWasm {
  return (startsAgain) =>
    new Promise((resolve) => {
      if (job.signal.aborted) return;
      const withdraw = (): void => useOffers.setState((all) => all.filter((other) => other !== offer), true);
      const offer: Offer = {
        startsAgain,
        accept() {
          withdraw();
          resolve();
        },
        decline: () => job.abort(),
      };
      job.signal.addEventListener('abort', withdraw);
      useOffers.setState((all) => [...all, offer], true);
    });
}
