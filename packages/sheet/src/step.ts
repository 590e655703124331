import { suggestion, type Project } from '@pincer/language';
import { sameVariant, VARIANTS } from '@pincer/solver';
import type { Fields } from './fields.ts';
import type { Library } from './library.ts';
import type { Look, Step, StepSettings } from './sheet.ts';

export const VIEW_NAMES = [
  'graph',
  'convergence',
  'stepper',
  'table',
  'timeline',
  'automaton',
  'why',
  'proof',
  'experiments',
  'simulator',
] as const;

const KEYS = [
  'title',
  'model',
  'properties',
  'constants',
  'ranges',
  'method',
  'isa',
  'precision',
  'epsilon',
  'absolute',
  'timeout',
  'max-states',
  'strict',
  'strategy',
  'view',
  'property',
  'state',
  'compare',
  'marks',
  'end-components',
];
const METHODS = ['auto', 'iii', 'sii', 'sr-iii', 'sr-sii', 'svi', 'ovi'] as const;
const ISAS = ['default', 'x87', 'sse', 'avx512'] as const;
const PRECISIONS = ['single', 'double', 'extended'] as const;
/** Those of the workbench. */
const MOST = { states: 50_000_000, rivals: 6 };

export function readStep(block: Fields, library: Library): Step {
  block.allow(KEYS, 'a step');
  const setup = library.setup(block);
  const properties = library.properties(block, setup);
  const project = library.inspect(setup, properties ? [properties] : [], block.line);
  const view = block.choice('view', VIEW_NAMES) ?? 'graph';
  return {
    ...setup,
    title: block.one('title')?.text ?? `Show the ${view}`,
    properties,
    ranges: block.constants('ranges'),
    settings: settingsOf(block),
    look: {
      view,
      property: propertyOf(block, project),
      state: block.one('state')?.text,
      compare: rivalsOf(block),
      marks: marksOf(block),
      endComponents: block.choice('end-components', ['hidden', 'marked', 'collapsed']),
    },
  };
}

/** As on the command line, a format alone asks for the safe variant that has it. */
function settingsOf(block: Fields): StepSettings {
  const precision = block.choice('precision', PRECISIONS);
  const isa = block.choice('isa', ISAS) ?? (precision === 'extended' ? 'x87' : undefined);
  const isCount = (count: number): boolean => Number.isInteger(count) && count > 0 && count <= MOST.states;
  const settings: StepSettings = {
    method: block.choice('method', [...METHODS, 'exact']) ?? ((isa ?? precision) && 'sr-iii'),
    isa,
    precision,
    epsilon: block.number('epsilon', (width) => width > 0 && width <= 1, 'above 0, and at most 1'),
    absolute: block.flag('absolute'),
    timeout: block.number('timeout', (seconds) => seconds > 0, 'a number of seconds above 0'),
    maxStates: block.number('max-states', isCount, `a whole number from 1 to ${MOST.states}`),
    strict: block.flag('strict'),
    strategy: block.flag('strategy'),
  };
  return Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
}

function propertyOf(block: Fields, { properties }: Project): number {
  const field = block.one('property');
  if (!field) return 0;
  const names = properties.map(({ name }) => name);
  const key = field.text.replace(/^"(.*)"$/, '$1');
  const index = names.includes(key) || !/^\d+$/.test(key) ? names.indexOf(key) : Number(key) - 1;
  if (index >= 0 && index < names.length) return index;
  const advice = suggestion(key, names) || "; give the name or position of one of the step's properties";
  throw block.fault(`there is no property ${field.text}${advice}`, field);
}

function rivalsOf(block: Fields): Look['compare'] {
  const field = block.one('compare');
  if (!field) return [];
  const items = field.text.split(',').map((item) => item.trim().toLowerCase().split(/\s+/));
  if (items.length > MOST.rivals) throw block.fault(`a chart compares at most ${MOST.rivals} methods`, field);
  return items.map(([name, ...format]) => {
    const method = block.among(name, [...METHODS, 'classic'], 'compare', field);
    const words = format.map((word) => block.among(word, [...ISAS, ...PRECISIONS], 'compare', field));
    if (method === 'classic') return method;
    const precision = PRECISIONS.find((word) => words.includes(word)) ?? 'double';
    const isa = ISAS.find((word) => words.includes(word)) ?? (precision === 'extended' ? 'x87' : 'default');
    const variant = { method, isa, precision };
    if (VARIANTS.some((known) => sameVariant(known, variant))) return variant;
    throw block.fault(`there is no variant '${[name, ...format].join(' ')}'`, field);
  });
}

function marksOf(block: Fields): Look['marks'] {
  const field = block.one('marks');
  return field?.text
    .split(',')
    .map((word) => block.among(word.trim(), ['goal', 'prob0', 'prob1', 'none'] as const, 'marks', field))
    .filter((word) => word !== 'none');
}
