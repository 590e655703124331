import type { ReactNode } from 'react';
import type { Advice } from '../compute/check/answer.ts';
import { Placeholder } from '../controls/Placeholder.tsx';
import { useRun } from '../stores/run-store.ts';
import { useFurtherRun, type AskFurther, type Further } from '../stores/use-further-run.ts';
import { useView } from '../stores/view-store.ts';
import { NoRun } from './NoRun.tsx';

interface Props<T> {
  /** What the run is for, as in `timeline`. */
  readonly noun: string;
  readonly ask: AskFurther<T | Advice>;
  readonly children: (found: Further<T>) => ReactNode;
}

/** Shows what a further run on the selected property finds, or why it finds nothing. */
export function FurtherRun<T extends object>({ noun, ask, children }: Props<T>) {
  const { value, error, isCurrent } = useFurtherRun(ask);
  const property = useView((view) => view.property);
  const reply = useRun(({ run }) => run?.replies.at(property));
  if (!reply) return <NoRun />;
  if ('faults' in reply)
    return <Placeholder>This property could not be checked. Its result says why.</Placeholder>;
  if (isCurrent && error) return <Placeholder>{`There is no ${noun}: ${error}.`}</Placeholder>;
  if (!isCurrent || !value) return <Placeholder>Running for the {noun}…</Placeholder>;
  if (!('cause' in value)) return children(value);
  const { cause, example } = value as Advice;
  return (
    <Placeholder>
      <p>
        {cause} {example && <code>{example}</code>}
      </p>
    </Placeholder>
  );
}
