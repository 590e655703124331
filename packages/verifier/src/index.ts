export { claimOf, conclude, type Claim } from './claim.ts';
export { Rejection, type Entry } from './reading.ts';
export { verify, type Proof } from './verify.ts';
