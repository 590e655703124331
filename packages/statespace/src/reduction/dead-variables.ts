import { fixedBy } from '../walk.ts';
import type { Dependences } from './dependences.ts';
import { members, only, union, type Facts } from './facts.ts';
import { Liveness } from './liveness.ts';
import type { Outline } from './outline.ts';
import type { Control, Reduction } from './representatives.ts';

const MAX_CONTROL_VALUES = 4096;
/** For one control and for all of them, in units of some hundred nanoseconds. */
const MAX_EFFORT = { each: 100_000, all: 300_000 };

/** The variables that never matter, and those that do not at some values of a control. */
export function* deadVariables(
  outline: Outline,
  dependences: Dependences,
): Generator<void, Pick<Reduction, 'irrelevant' | 'controls'>> {
  const { facts } = outline;
  let candidates = union(
    facts.variables.map((_, variable) => (valueCount(facts, variable) > 1 ? only(variable) : 0n)),
  );
  candidates &= ~dependences.pinned;
  const [irrelevant] = new Liveness(outline, dependences).deadAmong(candidates, MAX_EFFORT.all) ?? [0n];
  candidates &= ~irrelevant;
  const eligible = likelyControls(dependences).filter(
    (variable) => candidates & only(variable) && valueCount(facts, variable) <= MAX_CONTROL_VALUES,
  );
  const controls: Control[] = [];
  let effort = 0;
  for (const variable of eligible) {
    if (effort >= MAX_EFFORT.all) break;
    yield;
    const liveness = new Liveness(outline, dependences, variable);
    const dead = liveness.deadAmong(candidates, MAX_EFFORT.each);
    effort += liveness.effort;
    if (!dead || !union(dead)) continue;
    controls.push({ variable, dead: dead.map(members) });
    // A later control leaves this one alone, or two states that differ in a dead variable might both be kept.
    candidates &= ~only(variable);
  }
  return { irrelevant: members(irrelevant), controls };
}

function valueCount(facts: Facts, variable: number): number {
  const range = facts.rangeOfVariable(variable);
  return range ? range.highest - range.lowest + 1 : 0;
}

/** The variables that some guard gives one value, from that which the most guards do. */
function likelyControls({ steps }: Dependences): number[] {
  const counts = new Map<number, number>();
  for (const { tests } of [...new Set(steps.flat())].flat()) {
    for (const [variable, conjuncts] of tests)
      if (conjuncts.some(fixedBy)) counts.set(variable, (counts.get(variable) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1]).map(([variable]) => variable);
}
