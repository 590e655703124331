import { useOutline } from '../../stores/outline-store.ts';
import { FaultList } from '../../widgets/FaultList.tsx';
import { useChosenFix } from './fixing.ts';

/** The editors' squiggles and quick fixes in words, for those who cannot hover. */
export function Problems() {
  const diagnostics = useOutline(({ outline }) => outline?.diagnostics);
  if (!diagnostics?.length) return null;
  return (
    <div className="scroll problems" role="group" aria-label="Problems">
      <FaultList faults={diagnostics}>
        {(index) =>
          diagnostics[index].fixes?.map((fix) => (
            <button key={fix.title} className="small fix" onClick={() => useChosenFix.setState({ fix })}>
              {fix.title}
            </button>
          ))
        }
      </FaultList>
    </div>
  );
}
