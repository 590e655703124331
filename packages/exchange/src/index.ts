export { isTable, openProject, textOfArchive } from './open.ts';
export type { ModelFile } from './open.ts';
export { tableOf } from './of-model.ts';
export { drnLines } from './text/drn-writer.ts';
export { partsOf } from './text/prism-writer.ts';
export { joinParts, PART_EXTENSIONS } from './text/sections.ts';
export { isArchive, pack, unpack } from './umb/archive.ts';
export { umbFiles } from './umb/writer.ts';
export { Weights } from './weights.ts';
