/** A binary heap of states by a score. A state may be in it more than once; the caller skips stale entries. */
export class StateQueue {
  private readonly entries: { readonly score: number; readonly state: number }[] = [];

  push(score: number, state: number): void {
    const { entries } = this;
    let place = entries.length;
    for (; place > 0 && entries[(place - 1) >> 1].score > score; place = (place - 1) >> 1) {
      entries[place] = entries[(place - 1) >> 1];
    }
    entries[place] = { score, state };
  }

  pop(): { readonly score: number; readonly state: number } | undefined {
    const { entries } = this;
    const top = entries.at(0);
    const last = entries.pop();
    if (!last || entries.length === 0) return top;
    let place = 0;
    for (let child = 1; child < entries.length; child = 2 * place + 1) {
      if (child + 1 < entries.length && entries[child + 1].score < entries[child].score) child++;
      if (entries[child].score >= last.score) break;
      entries[place] = entries[child];
      place = child;
    }
    entries[place] = last;
    return top;
  }
}
