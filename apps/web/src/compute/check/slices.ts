const SLICE_MILLISECONDS = 60;

/** Cuts long work in a worker into slices, between which a cancel or a question from the page can arrive. */
export class Slices {
  private end = performance.now() + SLICE_MILLISECONDS;

  get isOver(): boolean {
    return performance.now() >= this.end;
  }

  async next(): Promise<void> {
    await new Promise((resume) => setTimeout(resume));
    this.end = performance.now() + SLICE_MILLISECONDS;
  }
}
