import { openProject } from '@pincer/exchange';
import { InputError, suggestion, type Diagnostic, type Project } from '@pincer/language';
import { inSheet } from './excerpt.ts';
import type { Fields } from './fields.ts';
import type { Constants, Excerpt, Setup } from './sheet.ts';

interface Shelved extends Setup {
  readonly label: string;
  /** The lists without a name that follow it. */
  readonly lists: Excerpt[];
}

/** `NAME`, or `NAME with N=4, p=0.7`. */
export function splitAtWith(text: string): [label: string, constants: string] {
  const [label, ...constants] = text.split(/(?<=\s)with(?=\s)/);
  return [label.trim(), constants.join('with')];
}

/** The models and lists of properties of a sheet, which its steps and exercises name or stand below. */
export class Library {
  readonly diagnostics: Diagnostic[] = [];
  private readonly models = new Map<string, Shelved>();
  private readonly lists = new Map<string, Excerpt>();
  /** Steps in a row mostly have the same texts. */
  private parsed?: { readonly key: string; readonly project: Project };

  constructor(private readonly file: string) {}

  addModel(label: string, model: Excerpt, constants: Constants, block: Fields): void {
    if (this.models.has(label)) throw block.fault(`there are two models '${label}'`);
    this.models.set(label, { label, model, constants, lists: [] });
  }

  addProperties(label: string, list: Excerpt, block: Fields): void {
    if (label === '') return void this.above(block).lists.push(list);
    if (this.lists.has(label)) throw block.fault(`there are two lists of properties '${label}'`);
    this.lists.set(label, list);
  }

  /** The model that a block names in `field`, or else the one above it, with the block's constants. */
  setup(block: Fields, field = block.one('model')): Setup {
    const [label, own] = splitAtWith(field?.text ?? '');
    const shelved = field ? this.named(this.models, label, 'model', block, field) : this.above(block);
    const constants = {
      ...shelved.constants,
      ...block.constants('constants'),
      ...block.assignments(own, field),
    };
    return { model: shelved.model, constants };
  }

  modelCalled(label: string): Excerpt | undefined {
    return this.models.get(label)?.model;
  }

  /** The list that a step names, or else its model's last one above the step, or its first. */
  properties(block: Fields, { model }: Setup): Excerpt | undefined {
    const field = block.one('properties');
    if (field?.text === 'none' && !this.lists.has('none')) return undefined;
    if (field) return this.named(this.lists, field.text, 'list of properties', block, field);
    const lists = [...this.models.values()].find((shelved) => shelved.model === model)?.lists ?? [];
    return lists.findLast(({ line }) => line < block.line) ?? lists.at(0);
  }

  /** Parses a model with some properties, and tells what is wrong with them and the constants. */
  inspect({ model, constants }: Setup, properties: readonly Excerpt[], line: number): Project {
    const excerpts = [model, ...properties];
    const key = excerpts.map((excerpt) => excerpt.line).join();
    if (this.parsed?.key !== key) this.parsed = { key, project: openProject(model, properties) };
    const { project } = this.parsed;
    // A JANI model brings properties of its own, which the sheet need not care for.
    const asked = project.properties.filter(({ at }) => at.file !== model.name);
    const faults = [project, ...asked].flatMap(({ diagnostics }) => diagnostics);
    this.diagnostics.push(...faults.map((fault) => inSheet(fault, this.file, excerpts, line)));
    if (project.diagnostics.some(({ severity }) => severity === 'error')) return project;
    try {
      project.instantiate(constants, asked);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // The constants are the block's, wherever they are declared.
      for (const fault of error.diagnostics)
        this.diagnostics.push(inSheet(fault, this.file, fault.code === 'constant' ? [] : excerpts, line));
    }
    return project;
  }

  private above(block: Fields): Shelved {
    const found = [...this.models.values()].findLast(({ model }) => model.line <= block.line);
    if (!found) throw block.fault('there is no model above this; write one in a block ```model NAME');
    return found;
  }

  private named<T>(all: Map<string, T>, label: string, what: string, block: Fields, field: Excerpt): T {
    const found = all.get(label);
    if (!found) throw block.fault(`there is no ${what} '${label}'${suggestion(label, all.keys())}`, field);
    return found;
  }
}
