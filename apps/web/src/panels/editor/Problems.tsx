import { useOutline } from '../../stores/outline-store.ts';
import { FaultList } from '../../widgets/FaultList.tsx';

/** The editors' squiggles in words, for those who cannot hover. */
export function Problems() {
  const diagnostics = useOutline(({ outline }) => outline?.diagnostics);
  if (!diagnostics?.length) return null;
  return (
    <div className="scroll problems" role="group" aria-label="Problems">
      <FaultList faults={diagnostics} />
    </div>
  );
}
