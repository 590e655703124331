import { InputError, type Instance, type PropertyEntry } from '@pincer/language';
import { claimOf } from '@pincer/verifier';

/** Why a property has no certificate, if it has none. */
export function whyUncertifiable(instance: Instance, entry: PropertyEntry): string | undefined {
  try {
    claimOf(instance.model, instance.property(entry).formula);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.diagnostics[0].message;
    throw error;
  }
}
