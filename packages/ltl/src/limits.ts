const MOST_STATES = 50_000;
/** They take about a second. */
const MOST_OPERATIONS = 50_000_000;

export class TooLarge extends Error {}

/** Ends a translation that grows beyond the limits. */
export class Allowance {
  private spent = 0;

  spend(operations: number): void {
    if ((this.spent += operations) > MOST_OPERATIONS)
      throw new TooLarge(`takes more than ${MOST_OPERATIONS.toLocaleString('en')} operations to build`);
  }

  admit(states: number): void {
    if (states > MOST_STATES) throw new TooLarge(`has more than ${MOST_STATES.toLocaleString('en')} states`);
  }
}
