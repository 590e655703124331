export const EXIT = { answered: 0, fault: 1, badInput: 2, rejected: 3, interrupted: 130 } as const;
