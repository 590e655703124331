import type { Valuation } from '@pincer/statespace';
import { assignmentsText } from '../../common/format.ts';

const LINE_CHARACTERS = 32;
const MOST_LINES = 5;

/**
 * The name of each of some states, in lines that fit a box. Long names leave out the variables on which all the
 * states agree, as it is the others that tell them apart.
 */
export function nameLines(valuations: readonly Valuation[]): string[][] {
  const names = Object.keys(valuations.at(0) ?? {});
  const varying = names.filter((name) => valuations.some((other) => other[name] !== valuations[0][name]));
  const isLong = valuations.some((valuation) => assignmentsText(valuation).length > LINE_CHARACTERS);
  const shown = isLong && varying.length > 0 ? varying : names;
  return valuations.map((valuation) => {
    const lines: string[] = [];
    for (const part of shown.map((name) => `${name}=${valuation[name]}`)) {
      const joined = `${lines.at(-1)}, ${part}`;
      if (lines.length > 0 && joined.length <= LINE_CHARACTERS) lines[lines.length - 1] = joined;
      else lines.push(part);
    }
    const kept = lines.slice(0, MOST_LINES);
    const isCut = shown.length < names.length || kept.length < lines.length;
    return isCut ? kept.with(-1, `${kept.at(-1)}, …`) : kept;
  });
}
