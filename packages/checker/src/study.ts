import { InputError } from '@pincer/language';
import type { Formula, Instance, Project, PropertyEntry } from '@pincer/language';
import { ENCLOSURE_BITS } from '@pincer/numeric';
import { claimOf } from '@pincer/verifier';
import { refuseUnsoundOnClocks } from './evaluate/shape.ts';
import { Exploration } from './exploration.ts';
import type { Environment, Settings } from './result.ts';
import { strategyQuantity } from './strategy/synthesis.ts';

export interface Task {
  readonly project: Project;
  readonly constants: Readonly<Record<string, string>>;
  readonly properties: readonly PropertyEntry[];
  /** What parsing the project took, for the results. */
  readonly parseSeconds?: number;
}

const GROWTH = 4;

/** Whether the error may go away once irrational numbers are known to more bits. */
export function isImprecise(error: unknown): boolean {
  return error instanceof InputError && error.diagnostics.some((diagnostic) => diagnostic.isImprecise);
}

/** A task with its irrational numbers enclosed to some length: its formulas, and the exploration that they share. */
export class Study {
  /** For each property, its formula or why it is refused. */
  readonly formulas: readonly (Formula | InputError)[];
  readonly exploration: Exploration;
  private next?: Study;

  /** Throws an `InputError` for a fault of the model. */
  static of(
    task: Task,
    settings: Settings,
    environment: Environment,
    bits: number = ENCLOSURE_BITS.usual,
  ): Study {
    try {
      return new Study(task, settings, environment, bits);
    } catch (error) {
      if (!isImprecise(error) || bits >= ENCLOSURE_BITS.most) throw error;
      return Study.of(task, settings, environment, bits * GROWTH);
    }
  }

  private constructor(
    private readonly task: Task,
    private readonly settings: Settings,
    private readonly environment: Environment,
    private readonly bits: number,
  ) {
    const options =
      bits > ENCLOSURE_BITS.usual ? { enclosureBits: Math.min(bits, ENCLOSURE_BITS.most) } : undefined;
    const instance = task.project.instantiate(task.constants, task.properties, options);
    this.formulas = task.properties.map((entry) => formulaOf(instance, entry, settings));
    const checkable = this.formulas.filter((formula): formula is Formula => !(formula instanceof InputError));
    this.exploration = new Exploration(instance.model, checkable, settings, environment);
  }

  get hasLongEnclosures(): boolean {
    return this.bits > ENCLOSURE_BITS.usual;
  }

  /** The same with longer enclosures, unless these are the longest. */
  refined(): Study | undefined {
    if (this.bits >= ENCLOSURE_BITS.most) return undefined;
    return (this.next ??= Study.of(this.task, this.settings, this.environment, this.bits * GROWTH));
  }
}

function formulaOf(instance: Instance, entry: PropertyEntry, settings: Settings): Formula | InputError {
  try {
    const { formula } = instance.property(entry);
    if (instance.model.type === 'pta') refuseUnsoundOnClocks(instance.model, formula);
    if (settings.strategy) strategyQuantity(instance.model, formula);
    if (settings.certificate) claimOf(instance.model, formula);
    return formula;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
