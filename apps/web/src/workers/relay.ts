import { expose, transferHandlers, wrap, type ProxyMarked } from 'comlink';

/** The worker's end of a channel to a function of the page. */
class Relayed {
  constructor(readonly port: MessagePort) {}
}

transferHandlers.set('relay', {
  canHandle: (value): value is Relayed => value instanceof Relayed,
  serialize: ({ port }: Relayed) => [port, [port]],
  deserialize: (port: MessagePort) => wrap(port),
});

/** Makes a function of the page fit to be given to a worker, for the length of one call. */
export type Relay = <Callback extends (...values: never[]) => unknown>(
  callback: Callback,
) => Callback & ProxyMarked;

/**
 * The channels of one call. Each has its own queue, so a report can arrive after the call has failed. Comlink's
 * `proxy` hides its port, which could then be neither closed nor watched for a message that cannot be read.
 */
export class Relays {
  private readonly closers: (() => void)[] = [];

  constructor(private readonly onUnreadable: () => void) {}

  readonly open: Relay = (callback) => {
    const { port1, port2 } = new MessageChannel();
    let isOpen = true;
    expose((...values: never[]) => (isOpen ? callback(...values) : undefined), port1);
    port1.addEventListener('messageerror', this.onUnreadable);
    this.closers.push(() => {
      isOpen = false;
      port1.close();
    });
    return new Relayed(port2) as unknown as typeof callback & ProxyMarked;
  };

  close(): void {
    for (const close of this.closers) close();
  }
}
