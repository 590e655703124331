export { claimOf, conclude, type Claim } from './claim.ts';
export { Rejection } from './reading.ts';
export { verify } from './verify.ts';
