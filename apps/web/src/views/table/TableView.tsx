import { counted } from '../../common/format.ts';
import { Placeholder } from '../../controls/Placeholder.tsx';
import { useSelectedState, type Ask } from '../../stores/use-selected-state.ts';
import { NoRun } from '../../widgets/NoRun.tsx';

const askCount: Ask<number> = (api, property) => api.stateCount(property);

export default function TableView() {
  const states = useSelectedState(askCount).value;
  return states === undefined ? <NoRun /> : <Placeholder>{counted(states, 'state')}</Placeholder>;
}
