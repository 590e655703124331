import './relay.ts';
import { expose } from 'comlink';

/** Answers the page's calls. A request that cannot be read becomes an error of the worker, which ends the call. */
export function serve(api: object): void {
  addEventListener('messageerror', () => {
    throw new Error('a request of the page could not be read');
  });
  expose(api);
}
