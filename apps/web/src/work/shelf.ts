import { z } from 'zod';
import { sheetFileSchema, type SheetFile } from './sheet-file.ts';
import { FORMAT_VERSION, readVersioned, UnreadableWork, workSchema, type Work } from './work.ts';

/** What a shelf holds, and how its keys start. */
export interface Stock<T> {
  readonly prefix: string;
  readonly schema: z.ZodType<T>;
}

export const WORKS: Stock<Work> = { prefix: 'pincer.work.', schema: workSchema };
export const SHEETS: Stock<SheetFile> = { prefix: 'pincer.sheet.', schema: sheetFileSchema };

/** Which record a tab edits, and the revision of it that the tab last read or wrote. */
export interface Claim {
  readonly id: string;
  readonly revision: string;
}

export interface Saved<T> extends Claim {
  readonly savedAt: number;
  readonly work: T;
}

/** A damaged or newer record. It stays as it is until the user deletes it. */
export interface Unreadable {
  readonly id: string;
  readonly cause: string;
  readonly json: string;
}

export type Store = Pick<Storage, 'getItem' | 'setItem' | 'removeItem' | 'key' | 'length'>;

function token(): string {
  return crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
}

/** The saved works of one kind, a record each. Writes are synchronous, so a crash of the tab loses no keystroke. */
export class Shelf<T> {
  private readonly prefix: string;
  private readonly schema: z.ZodType<Omit<Saved<T>, 'id'>>;

  constructor(
    private readonly store: Store,
    { prefix, schema }: Stock<T>,
  ) {
    this.prefix = prefix;
    this.schema = z.object({ revision: z.string(), savedAt: z.number(), work: schema });
  }

  read(id: string): Saved<T> | Unreadable | undefined {
    const json = this.store.getItem(this.prefix + id);
    if (json === null) return undefined;
    try {
      return { id, ...readVersioned(json, this.schema) };
    } catch (error) {
      if (error instanceof UnreadableWork) return { id, cause: error.message, json };
      throw error;
    }
  }

  /** The saved works come latest first. */
  list(): { saved: Saved<T>[]; unreadable: Unreadable[] } {
    const records = Array.from({ length: this.store.length }, (_, index) => this.store.key(index) ?? '')
      .filter((key) => key.startsWith(this.prefix))
      .flatMap((key) => this.read(key.slice(this.prefix.length)) ?? []);
    return {
      saved: records.filter((record) => 'work' in record).sort((a, b) => b.savedAt - a.savedAt),
      unreadable: records.filter((record) => 'cause' in record),
    };
  }

  /** Whether someone else has written the record since the claim was made. */
  isOvertaken({ id, revision }: Claim): boolean {
    const record = this.read(id);
    return record !== undefined && !('revision' in record && record.revision === revision);
  }

  /** Writes over the claimed record, or to a new one if that would lose what another tab wrote. */
  save(work: T, claim?: Claim): Claim {
    const id = claim && !this.isOvertaken(claim) ? claim.id : token();
    const revision = token();
    const record = { version: FORMAT_VERSION, revision, savedAt: Date.now(), work };
    this.store.setItem(this.prefix + id, JSON.stringify(record));
    return { id, revision };
  }

  remove(id: string): void {
    this.store.removeItem(this.prefix + id);
  }
}
