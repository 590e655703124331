import { useOutline } from '../../stores/outline-store.ts';
import { useWork } from '../../stores/work-store.ts';
import { FaultList } from '../../widgets/FaultList.tsx';
import { useChosenFix } from './fixing.ts';

/** The editors' squiggles and quick fixes in words, for those who cannot hover. */
export function Problems() {
  const { outline, model, properties } = useOutline();
  // A fix has its places in the texts that were outlined.
  const isStale = useWork(({ work }) => work.model !== model || work.properties !== properties);
  const diagnostics = outline?.diagnostics;
  if (!diagnostics?.length) return null;
  return (
    <div className="scroll problems" role="group" aria-label="Problems">
      <FaultList faults={diagnostics}>
        {(index) =>
          diagnostics[index].fixes?.map((fix) => (
            <button
              key={fix.title}
              className="small fix"
              disabled={isStale}
              onClick={() => useChosenFix.setState({ fix })}
            >
              {fix.title}
            </button>
          ))
        }
      </FaultList>
    </div>
  );
}
