import { isArchive, isTable, joinParts, PART_EXTENSIONS, textOfArchive, unpack } from '@pincer/exchange';
import { decodeText, type SourceFile } from '@pincer/language';

/** As text, a UMB file is many times as long. */
const MAX_UNPACKED_BYTES = 20_000_000;

async function readFile(file: File): Promise<SourceFile> {
  const { name } = file;
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (isArchive(bytes)) {
    const archive = await unpack(name, bytes);
    if ([...archive.values()].reduce((sum, { length }) => sum + length, 0) <= MAX_UNPACKED_BYTES)
      return textOfArchive(name, archive);
    throw new Error(
      `${name} unpacks to more than the limit of ${MAX_UNPACKED_BYTES / 1e6} MB; check it on the command line`,
    );
  }
  const text = decodeText(bytes);
  if (text.includes('\0')) throw new Error(`${name} is not a text file`);
  return { name, text };
}

/** The texts of some files. A work has one text for its model, so the parts of a table become its sections. */
export async function readFiles(files: readonly File[]): Promise<SourceFile[]> {
  const sources = await Promise.all(files.map(readFile));
  const parts = sources.filter(({ name }) =>
    PART_EXTENSIONS.some((extension) => name.toLowerCase().endsWith(`.${extension}`)),
  );
  const others = sources.filter((source) => !parts.includes(source));
  const table = others.find(isTable);
  if (parts.length > 0 && !table)
    throw new Error(`${parts[0].name} belongs to a .tra file; choose them together`);
  return others.map((source) => (source === table ? joinParts(table, parts) : source));
}
