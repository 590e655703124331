import type { Descent } from '../descent.ts';
import { describeExpression } from '../evaluate/describe.ts';
import type { Expression } from '../expression.ts';
import { hasTime, isContinuous } from '../model-types.ts';
import type { Reward, RewardItem } from '../model.ts';
import { InputError, type Span } from '../source.ts';
import type { RewardItemSyntax, RewardSyntax } from '../syntax/declaration.ts';
import {
  type Accumulation,
  booleanLiteral,
  integerLiteral,
  type RewardSource,
  type Term,
} from '../syntax/term.ts';
import { writing } from '../text/fixes.ts';
import { suggestion } from '../text/wording.ts';
import { isLiteral, type Item, sizeOf } from './item.ts';
import { isTransient } from './names.ts';
import type { Resolver } from './resolver.ts';
import type { Scope } from './scope.ts';

/** A text that two expressions share exactly if they are the same tree. */
function fingerprint(expression: Expression): string {
  const parts: string[] = [];
  for (const pending = [expression]; pending.length > 0;) {
    const node = pending.pop() as Expression;
    if (node.kind === 'operation') {
      parts.push(`${node.operator}:${node.type}:${node.operands.length}`);
      for (const operand of node.operands) pending.push(operand);
    } else {
      parts.push(node.kind === 'variable' ? `#${node.variable}` : node.value.toString());
    }
  }
  return parts.join(' ');
}

function isZero({ guard, value }: RewardItem): boolean {
  if (isLiteral(guard, false)) return true;
  return (
    value.kind === 'literal' &&
    typeof value.value !== 'boolean' &&
    value.value.isExact &&
    value.value.lower.sign === 0
  );
}

/** The rewards of one instance. Equal requests get the same object, so that it is explored once. */
export class Rewards {
  private readonly known = new Map<string, Reward>();

  constructor(private readonly resolver: Resolver) {}

  /** `isInstant` asks for what is observed in a state, and not for what is gathered on the way. */
  *resolve(source: RewardSource, scope: Scope, isInstant: boolean): Descent<Item, Reward> {
    const { at } = source;
    const { type, language, rewards } = this.resolver.names.model;
    const inState = isContinuous(type) || (type === 'pta' && !isInstant) ? 'time' : 'state';
    const ofStates = inState === 'time' ? 'time' : 'exit';
    if (source.kind === 'elapsed') {
      const item = {
        on: inState,
        guard: booleanLiteral(true, at),
        value: integerLiteral(1, at),
        at,
      } as const;
      return this.shared(hasTime(type) ? 'time' : 'steps', [item]);
    }
    if (source.kind === 'expression')
      return yield* this.ofTerm(source.value, isInstant ? [ofStates] : source.accumulate, scope);
    if (language === 'prism') {
      const structure = yield* this.pick(rewards, source.which, scope, at);
      return structure ? yield* this.ofStructure(structure, inState) : { name: '', items: [] };
    }
    const transients = this.resolver.names
      .ofKind('variable')
      .filter((variable) => isTransient(variable, false));
    const variable = yield* this.pick(transients, source.which, scope, at);
    if (!variable) return { name: '', items: [] };
    const views = this.resolver.views.get(variable);
    // It is a reward of steps if edges assign it, and of states if locations do or nothing does.
    const ofSteps = views?.isAssigned && !isInstant;
    const accumulate: Accumulation[] = ofSteps ? ['steps'] : [];
    if (!ofSteps || views.hasLocationValue) accumulate.push(ofStates);
    return yield* this.ofTerm(
      { kind: 'name', name: variable.name, at: variable.syntax.at },
      accumulate,
      scope,
    );
  }

  /** The reward that a JANI term stands for if it is just a transient number, as Storm writes `R{"name"} [ S ]`. */
  named(term: Term, scope: Scope): RewardSource | undefined {
    const binding = term.kind === 'name' ? this.resolver.names.find(term.name, scope) : undefined;
    if (binding?.kind !== 'variable' || !isTransient(binding, false)) return undefined;
    return { kind: 'structure', which: { kind: 'label', name: binding.name, at: term.at }, at: term.at };
  }

  /** Earns a value, read in the state that is entered, on each step into a goal. */
  onArrival(goal: Expression, value: Expression): Reward {
    return this.shared(describeExpression(value, this.resolver), [
      { on: 'step', guard: goal, value, at: value.at },
    ]);
  }

  *ofStructure({ name, items }: RewardSyntax, inState: 'state' | 'time'): Descent<Item, Reward> {
    const resolved: RewardItem[] = [];
    for (const item of items) resolved.push(yield* this.ofItem(item, inState));
    return this.shared(name, resolved);
  }

  *ofItem(
    { action, isOfBranches, guard, value, at }: RewardItemSyntax,
    inState: 'state' | 'time',
  ): Descent<Item, RewardItem> {
    const scope = { reads: 'state' } as const;
    return {
      ...(action ? { on: 'action', action: action.name } : { on: isOfBranches ? 'step' : inState }),
      guard: yield* this.resolver.expression(guard, scope, 'bool', 'the guard of a reward'),
      value: yield* this.resolver.expression(value, scope, 'real', 'a reward'),
      at,
    };
  }

  private *ofTerm(term: Term, accumulate: readonly Accumulation[], scope: Scope): Descent<Item, Reward> {
    const { at } = term;
    const items: RewardItem[] = [];
    for (const [when, on] of [
      ['exit', 'state'],
      ['time', 'time'],
      ['steps', 'step'],
    ] as const) {
      if (!accumulate.includes(when)) continue;
      const reads = on === 'step' ? 'step' : 'state';
      const value = yield* this.resolver.expression(term, { ...scope, reads }, 'real', 'a reward');
      // No time passes in a DTMC or an MDP.
      if (on !== 'time' || hasTime(this.resolver.names.model.type))
        items.push({ on, guard: booleanLiteral(true, at), value, at });
    }
    const described = items.length > 0 ? describeExpression(items[0].value, this.resolver) : '0';
    return this.shared(term.kind === 'name' ? term.name : described, items);
  }

  /** The candidate with a name or number; undefined while the number depends on an open constant. */
  private *pick<Candidate extends { readonly name: string }>(
    candidates: readonly Candidate[],
    which: Term | undefined,
    scope: Scope,
    at: Span,
  ): Descent<Item, Candidate | undefined> {
    if (which?.kind === 'label') {
      const found = candidates.find(({ name }) => name === which.name);
      if (found) return found;
      const advice = suggestion(
        which.name,
        candidates.map(({ name }) => name),
        '"',
      );
      throw this.resolver.names.unknown(which.name, `there is no reward "${which.name}"${advice}`, at);
    }
    if (which?.kind === 'name' && this.resolver.names.find(which.name, scope)?.kind !== 'constant') {
      const { name } = which;
      const isKnown = candidates.some((candidate) => candidate.name === name);
      const message = `the name of a reward is written in quotes, as in R{"${name}"}`;
      const isFormula = !isKnown && this.resolver.names.find(name, scope)?.kind === 'formula';
      if (!isFormula)
        throw InputError.of('name', message, at, { fixes: isKnown ? [writing(`"${name}"`, at)] : [] });
    }
    if (candidates.length === 0) throw InputError.of('reward', 'the model has no rewards', at);
    const number = which ? yield* this.resolver.integer(which, scope, 'the number of a reward') : 1;
    if (number === undefined) return undefined;
    if (number >= 1 && number <= candidates.length) return candidates[number - 1];
    throw InputError.of('reward', `the rewards are numbered from 1 to ${candidates.length}`, at);
  }

  private shared(name: string, all: readonly RewardItem[]): Reward {
    const items = all.filter((item) => !isZero(item));
    for (const { guard, value, at } of items) this.resolver.spend(sizeOf(guard) + sizeOf(value), at);
    const key = JSON.stringify([
      name,
      items.map(({ on, action, guard, value }) => [on, action, fingerprint(guard), fingerprint(value)]),
    ]);
    const reward = this.known.get(key) ?? { name, items };
    this.known.set(key, reward);
    return reward;
  }
}
