export type * from './expression.ts';
export type * from './model.ts';
export type * from './project.ts';
export type * from './property.ts';
export type * from './table.ts';
export { formatDiagnostic, InputError, startOf } from './source.ts';
export type { Diagnostic, DiagnosticCode, Fix, SourceFile, Span, Trace, Visit } from './source.ts';
export { describeExpression } from './evaluate/describe.ts';
export { evaluate } from './evaluate/evaluate.ts';
export { absorbsInfinity, applyWithInfinity, isInfinite } from './evaluate/infinity.ts';
export { cellOf, fits, Interpreter, numberOf, readerOf, stateKey } from './evaluate/interpreter.ts';
export type { Cell, Read, State } from './evaluate/interpreter.ts';
export { outcomesOf } from './evaluate/draws.ts';
export { applyOperator } from './evaluate/operators.ts';
export { hasTime, isChain, isContinuous, MODEL_NAMES } from './model-types.ts';
export { parseProject } from './parse.ts';
export {
  CONTINUOUS_TYPES,
  FILTERS,
  FUNCTIONS,
  MODEL_KEYWORDS,
  PROPERTY_KEYWORDS,
} from './prism/vocabulary.ts';
export { decodeText } from './text/decode.ts';
export { abridged, DECIMAL_COMMA, listed, suggestion } from './text/wording.ts';
