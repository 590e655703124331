import { useEffect, useRef, useState } from 'react';
import { messageOf } from '../workers/handle.ts';

export interface Query<T> {
  /** The latest answer, which stays while the next one is on its way. */
  readonly value?: T;
  readonly error?: string;
  /** Whether the answer is to the present question. */
  readonly isCurrent: boolean;
}

type Ask<T> = (signal: AbortSignal) => Promise<T>;

/**
 * Asks a worker whenever `ask` changes, and aborts the signal of the question before. At most one question is
 * under way, so a busy worker is asked only the latest, and a stream of changes still gets answers.
 */
export function useQuery<T>(ask: Ask<T>): Query<T> {
  const [answer, setAnswer] = useState<{ ask?: Ask<T>; value?: T; error?: string }>({});
  const queue = useRef(Promise.resolve());

  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    queue.current = queue.current.then(async () => {
      if (signal.aborted) return;
      try {
        setAnswer({ ask, value: await ask(signal) });
      } catch (error) {
        if (!signal.aborted) setAnswer({ ask, error: messageOf(error) });
      }
    });
    return () => controller.abort();
  }, [ask]);

  return { value: answer.value, error: answer.error, isCurrent: answer.ask === ask };
}
