import { decodeText, InputError, type SourceFile } from '@pincer/language';
import { readHandIn, readSheet, type HandIn, type Sheet } from '@pincer/sheet';

/** A text that is no sheet gives one without any block, so that it can still be mended in the editor. */
function sheetOf(source: SourceFile, path?: string): Sheet {
  try {
    return readSheet(source, path);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { name } = source;
    return {
      name,
      id: name,
      title: name,
      blocks: [],
      steps: [],
      exercises: [],
      diagnostics: error.diagnostics,
    };
  }
}

function handInOf(source: SourceFile): HandIn {
  try {
    return readHandIn(source);
  } catch (error) {
    throw error instanceof InputError ? new Error(`${source.name}: ${error.diagnostics[0].message}`) : error;
  }
}

export const sheetCalls = {
  text: async (file: File) => decodeText(new Uint8Array(await file.arrayBuffer())),
  sheet: sheetOf,
  handIn: handInOf,
};
