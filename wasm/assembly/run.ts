// Walks through epochs, components, sweeps and blocks as native/kernel/run.cpp does, which explains it, but forms no cohorts.
import { fill, firstLoose, meets, proveZeros, resetLayer, sameLayers } from './bounds';
import {
  BLOCK_STATES,
  branchStart,
  ceiling,
  cellAt,
  choiceStart,
  components,
  componentStart,
} from './equations';
import { cyclic, epochs, FIRST_STATE, layers, method, Method, reach, selectLayer, slots } from './equations';
import { UPPER, weights, word, writeFirst } from './equations';
import { afterSweep, attend, covers, forgetGuess, isOpen, suspend } from './guess';
import { sweepPaper } from './paper';
import { closeSum, length, noteTrail, openTerm } from './series';
import { sweepSvi } from './svi';
import { chooseSweeps, followPlanFrom, forgetSmall, hasExceeded, noteUpper, sweepTuned } from './tuned';

enum Stop {
  Goal,
  End,
  Limit,
  Work,
}

/** What visiting a component or a block costs, in branches. */
const VISIT_WORK = 8;

export let updates: f64 = 0;
export let epoch: f64 = 0;
export let component: u32 = 0;

let watched: usize = 0;
let watchedCount: u32 = 0;
let unmet: u32 = 0;
let planStart: usize = 0;
let planWords: usize = 0;

let sweepsEach: f64 = 0;
let tolerance: f64 = 0;
let watch = false;
let guess = false;

let work: u32 = 0;
let repeats: u32 = 0;
let layer: u32 = 0;
let sweeps: u64 = 0;
let loose: u32 = 0;
let slot: u32 = 0;
let hasBegun = false;
let isOver = false;
let entered = false;
let changed = false;
let exceeded = false;
let isSecondPass = false;

/** Starts on the problem that has been set. */
export function start(weightCount: u32, watchedAt: usize, count: u32): void {
  watched = watchedAt;
  watchedCount = count;
  updates = epoch = 0;
  unmet = repeats = layer = 0;
  hasBegun = isOver = false;
  planStart = 0;
  component = 0;
  forgetGuess();
  chooseSweeps();
  selectLayer(0);
  for (let first: u32 = 0; first < (layers + u32(length > 0)) * slots; first += slots) {
    fill(first, first + 1, 0, 0);
    fill(first + 1, first + FIRST_STATE, 1, 1);
    resetLayer(first);
  }
  if (method == Method.Svi) {
    fill(FIRST_STATE, slots + FIRST_STATE, 0, 0);
    fill(slots + FIRST_STATE, 2 * slots, 1, 1);
  }
  forgetSmall(length > 0);
  noteUpper(ceiling);
  for (let index: u32 = 0; index < weightCount; index++) noteUpper(load<f64>(weights + (index << 4) + UPPER));
}

/** To be called for a layer that the host has written to. */
export function written(index: u32): void {
  for (let cell = index * slots; cell < (index + 1) * slots; cell++)
    noteUpper(load<f64>(cellAt(cell) + UPPER));
  unmet = 0;
  forgetGuess();
  enter(component);
}

export function adopt(starts: usize, words: usize): void {
  planStart = starts;
  planWords = words;
}

export function begin(first: u32, most: f64, width: f64, isWatching: bool, mayGuess: bool): void {
  sweepsEach = most;
  tolerance = width;
  watch = isWatching;
  guess = mayGuess;
  enter(first);
}

function enter(next: u32): void {
  suspend();
  component = next;
  loose = word(componentStart, next);
  sweeps = 0;
  entered = false;
}

function startSweep(): void {
  const isPlanned = planStart != 0 && word(planStart, component) != word(planStart, component + 1);
  followPlanFrom(isPlanned ? planWords + (word(planStart, component) << 2) : 0);
  slot = word(componentStart, component);
  isSecondPass = changed = exceeded = false;
}

function ownTolerance(): f64 {
  const within = f64(word(componentStart, component + 1) - FIRST_STATE) / f64(slots - FIRST_STATE);
  return tolerance * ((epoch + within) / max(epochs, 1));
}

function isGuessing(): bool {
  return guess && load<u8>(cyclic + component) != 0;
}

function isSettled(): bool {
  if (method == Method.Svi) return false;
  const end = word(componentStart, component + 1);
  const found = firstLoose(loose, end, ownTolerance());
  work += found - loose;
  loose = found;
  return found == end;
}

function finishSweep(): void {
  sweeps++;
  const isCyclic = load<u8>(cyclic + component) != 0;
  if (isCyclic && method == Method.Auto && (sweeps & (sweeps - 1)) == 0) {
    proveZeros(word(componentStart, component), slot);
  }
  const isGaining = isGuessing() ? afterSweep(changed, exceeded) : isCyclic && changed;
  if (!isGaining || f64(sweeps) >= sweepsEach || (!isOpen() && isSettled())) enter(component + 1);
  else startSweep();
}

function meetsGoal(): bool {
  for (; unmet < watchedCount; unmet++) {
    const asked = word(watched, unmet);
    if (covers(asked) || !meets(writeFirst + asked)) return false;
  }
  return true;
}

function previousLayer(): u32 {
  return ((layer == 0 ? layers : layer) - 1) * slots;
}

function openEpoch(): void {
  hasBegun = true;
  if (length > 0) openTerm(epoch, previousLayer());
}

function nextEpoch(): bool {
  if (epochs == 0 || isOver) return false;
  work += noteTrail(epoch, writeFirst);
  isOver = epoch + 1 == epochs || components == 0;
  if (length > 0) {
    if (isOver) closeSum(writeFirst);
  } else if (!isOver) {
    repeats = sameLayers(writeFirst, previousLayer()) ? repeats + 1 : 0;
    // This epoch has shown that inputs within these bounds give results within them: so it goes on for ever.
    isOver = repeats >= reach;
  }
  if (isOver) return false;
  epoch++;
  layer = layer + 1 == layers ? 0 : layer + 1;
  selectLayer(layer);
  openEpoch();
  resetLayer(writeFirst);
  enter(0);
  return true;
}

function sweepBlock(to: u32, isSequential: bool): bool {
  if (method == Method.Auto) return sweepTuned(slot, to);
  if (method == Method.Svi) return sweepSvi(slot, to);
  const safe = method == Method.SrIii || method == Method.SrSii;
  return sweepPaper(slot, to, safe, !isSecondPass, isSecondPass || !isSequential);
}

/** Goes on with the pass, for about `budget` branches. The host looks at the clock in between. */
export function advance(limit: f64, budget: u32): Stop {
  const isSequential = method == Method.Sii || method == Method.SrSii;
  const watchEach = watch && epochs == 0;
  const isMidSweep = entered && (isSecondPass || slot > word(componentStart, component));
  if (watchEach && !isMidSweep && meetsGoal()) return Stop.Goal;
  if (!hasBegun) openEpoch();

  for (work = 0; component < components || nextEpoch(); work += VISIT_WORK) {
    if (work >= budget) return Stop.Work;
    if (!entered && epochs == 0 && isSettled()) {
      enter(component + 1);
      continue;
    }
    const end = word(componentStart, component + 1);
    if (!entered) {
      entered = true;
      if (isGuessing()) attend(word(componentStart, component), end, ownTolerance());
      startSweep();
    }

    const to = min(end, slot + BLOCK_STATES);
    const isLastPass = isSecondPass || !isSequential;
    if (updates + f64(to - slot) > limit) return Stop.Limit;
    if (sweepBlock(to, isSequential)) changed = true;
    if (hasExceeded()) exceeded = true;
    work += word(branchStart, word(choiceStart, to)) - word(branchStart, word(choiceStart, slot));
    if (isLastPass) updates += f64(to - slot);
    slot = to;
    if (to < end) continue;

    if (isLastPass) {
      finishSweep();
      if (watchEach && meetsGoal()) return Stop.Goal;
    } else {
      isSecondPass = true;
      slot = word(componentStart, component);
    }
  }
  return watch && meetsGoal() ? Stop.Goal : Stop.End;
}
