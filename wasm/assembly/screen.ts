// Tells whether packages/solver/src/validate-rows.ts would find no fault, as native/kernel/screen.cpp does.
import { branchStart, choiceStart, components, componentStart, cyclic, FIRST_STATE } from './equations';
import { slots, sources, weightIndices, weights, word } from './equations';

const REWARD: u32 = 2;
const SUM_SLACK: f64 = 1e-6;
const GREATEST_PROBABILITY: f64 = 18446744073709551616.0;
/** A function is optimised only between its calls. */
const BATCH_STATES: u32 = 256;

let numbers: u32 = 0;
let choices: u32 = 0;
let branches: u32 = 0;
let cost: usize = 0;
let used: usize = 0;

/** Every start is checked before it is used as an index. Branches of cost 0 must lead before `solved`, if that is not 0. */
function screenSlots(slot: u32, to: u32, solved: u32): bool {
  const table = weights;
  const targets = sources;
  const indices = weightIndices;
  const marks = used;
  const costs = cost;
  const count = numbers;
  let choice = word(choiceStart, slot);
  let branch = word(branchStart, choice);
  for (; slot < to; slot++) {
    const limit = solved > 0 ? solved : slot;
    const lastChoice = word(choiceStart, slot + 1);
    if (lastChoice <= choice || lastChoice > choices) return false;
    do {
      const end = word(branchStart, ++choice);
      if (end <= branch || end > branches) return false;
      let sum = f64x2.splat(0);
      do {
        const target = word(targets, branch);
        const number = word(indices, branch);
        const isCostly = costs != 0 && word(costs, branch) > 0;
        if (number >= count || (isCostly ? target < FIRST_STATE || target >= slots : target >= limit))
          return false;
        store<u8>(marks + number, 1);
        if (target != REWARD) sum = f64x2.add(sum, v128.load(table + (number << 4)));
      } while (++branch < end);
      const most = f64x2.extract_lane(sum, 1);
      if (!(
        f64x2.extract_lane(sum, 0) <= 1 + SUM_SLACK &&
        most >= 1 - SUM_SLACK &&
        most <= GREATEST_PROBABILITY
      ))
        return false;
    } while (choice < lastChoice);
  }
  return true;
}

/** Of the rows and components that have been set, with rough weights. Their first and last starts are known to be right. */
export function screen(numberCount: u32, costAt: usize, usedAt: usize): bool {
  numbers = numberCount;
  cost = costAt;
  used = usedAt;
  choices = word(choiceStart, slots);
  branches = word(branchStart, choices);
  for (let component: u32 = 0; component < components; component++) {
    const start = word(componentStart, component);
    const end = word(componentStart, component + 1);
    if (end <= start || end > slots) return false;
    const solved = load<u8>(cyclic + component) != 0 ? end : 0;
    for (let from = start; from < end; from += BATCH_STATES)
      if (!screenSlots(from, min(end, from + BATCH_STATES), solved)) return false;
  }
  for (let number: u32 = 0; number < numbers; number++)
    if (load<u8>(used + number) != 0 && !(load<f64>(weights + (number << 4)) >= 0)) return false;
  return true;
}
