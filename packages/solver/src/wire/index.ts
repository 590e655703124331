export { connectCompanion } from './client.ts';
export type { ConnectOptions, RemoteSolver } from './client.ts';
export { decodeJob, encodeProgress, encodeSolution } from './codec.ts';
export type { Job } from './codec.ts';
export { footprintOf, parcelFootprint } from './footprint.ts';
export { Assembly, FRAME_BYTES, Outbox, WINDOW_BYTES } from './frames.ts';
export type { Frame, Parcel } from './frames.ts';
export { DEFAULT_PORT, readRequest, PRESENCE_PATH, SOLVE_PATH, WIRE_VERSION, WireError } from './headers.ts';
export type { Reply, Request } from './headers.ts';
