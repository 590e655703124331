export const SLOTS = 32;
const SLOT_WORDS = 1 << 17;

/** The words before the slots. Each slot has a status, which is one of the four below plus 4 times a ticket. */
const [POSITION, END, BELL, STATUS] = [0, 1, 2, 16];
const [FREE, OFFERED, BUSY, DONE] = [0, 1, 2, 3];
const HEADER_WORDS = STATUS + SLOTS;
/** As the position: nothing more will be offered. */
const CLOSED = -1;

/**
 * A helper takes a batch only if the search has enough to do on its way there, or both would expand it. In these units,
 * the search takes about so long over a batch that it expands itself, and over one that it adopts.
 */
const WORK = { own: 4, adopted: 1, enough: 5 };
/**
 * A helper looks so often for a new offer before it sleeps, which takes under a millisecond. A thread that slept between
 * batches would cost the search a system call for each, and be woken on the search's own core.
 */
const LOOKS = 40_000;

/**
 * The shared memory in which a search offers its coming batches, numbered by tickets, and helpers answer. A slot belongs
 * to the helper that has made it `BUSY`, and at any other time to the search, which never waits for it.
 */
export class Ring {
  private readonly words: Int32Array;

  constructor(readonly memory = new SharedArrayBuffer(4 * (HEADER_WORDS + SLOTS * SLOT_WORDS))) {
    this.words = new Int32Array(memory);
  }

  slot(ticket: number): Int32Array {
    const start = HEADER_WORDS + (ticket % SLOTS) * SLOT_WORDS;
    return this.words.subarray(start, start + SLOT_WORDS);
  }

  /** For the search: whether it may write to the slot of a new ticket. A slow or dead helper may still hold it. */
  isFree(ticket: number): boolean {
    return this.kindAt(ticket) !== BUSY;
  }

  offer(ticket: number): void {
    Atomics.store(this.words, statusOf(ticket), 4 * ticket + OFFERED);
  }

  /** For the search: takes back an offer, and says whether it has been answered. */
  withdraw(ticket: number): boolean {
    return this.change(ticket, OFFERED, FREE) === 4 * ticket + DONE;
  }

  /** For the search: it is at the ticket `position`, and has offered those before `end`. */
  announce(position: number, end: number): void {
    const { words } = this;
    Atomics.store(words, POSITION, position);
    Atomics.store(words, END, end);
    if ((end - position - 2) * WORK.own >= WORK.enough) this.wake();
  }

  close(): void {
    Atomics.store(this.words, POSITION, CLOSED);
    this.wake();
  }

  /** For a helper: sleeps until it has got a ticket later than its last. Gives undefined once the ring is closed. */
  take(last: number): number | undefined {
    const { words } = this;
    for (;;) {
      const bell = Atomics.load(words, BELL);
      const position = Atomics.load(words, POSITION);
      if (position === CLOSED) return undefined;
      const end = Atomics.load(words, END);
      for (let ticket = position + 1, before = 0; ticket < end; ticket++) {
        const isInTime = ticket > last && before >= WORK.enough;
        if (isInTime && this.change(ticket, OFFERED, BUSY) === 4 * ticket + OFFERED) return ticket;
        before += this.kindAt(ticket) === OFFERED ? WORK.own : WORK.adopted;
      }
      for (let look = 0; look < LOOKS && Atomics.load(words, BELL) === bell;) look++;
      Atomics.wait(words, BELL, bell);
    }
  }

  /** For a helper: gives back the slot, with an answer in it or without. */
  release(ticket: number, isAnswered: boolean): void {
    Atomics.store(this.words, statusOf(ticket), 4 * ticket + (isAnswered ? DONE : FREE));
  }

  private kindAt(ticket: number): number {
    return Atomics.load(this.words, statusOf(ticket)) & 3;
  }

  /** Returns the status that it found. */
  private change(ticket: number, from: number, to: number): number {
    return Atomics.compareExchange(this.words, statusOf(ticket), 4 * ticket + from, 4 * ticket + to);
  }

  private wake(): void {
    Atomics.add(this.words, BELL, 1);
    Atomics.notify(this.words, BELL);
  }
}

function statusOf(ticket: number): number {
  return STATUS + (ticket % SLOTS);
}
