import type { Advice } from '../../compute/check/answer.ts';
import type { Proof } from '../../compute/proof/calls.ts';
import type { Inequality } from '../../compute/proof/inequalities.ts';
import { download } from '../../controls/download.ts';
import { notify } from '../../stores/notices.ts';
import type { AskFurther } from '../../stores/use-further-run.ts';
import { useSelectedState, type Ask } from '../../stores/use-selected-state.ts';
import { messageOf } from '../../workers/handle.ts';
import { viewWorker } from '../../workers/workers.ts';

export const askProof: AskFurther<Proof | Advice> = (api, request, companion) =>
  api.proof(request, companion);

/** The certificate has a state space of its own, which may number the states otherwise. */
const askInequalities: Ask<Inequality[] | string> = async (api, property, state) => {
  const packed = await api.packed(property, state);
  return (
    packed && viewWorker.call<Inequality[] | string | undefined>((holder) => holder.inequalities(packed))
  );
};

export function useInequalities() {
  return useSelectedState(askInequalities).value;
}

export async function downloadCertificate(): Promise<void> {
  try {
    const file = await viewWorker.call((api) => api.certificateFile());
    if (!file) throw new Error('it is no longer held; press Check');
    download('certificate.jsonl', file);
  } catch (error) {
    notify(`The certificate cannot be downloaded: ${messageOf(error)}.`);
  }
}
