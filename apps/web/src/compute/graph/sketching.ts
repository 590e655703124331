import { isChain } from '@pincer/language';
import { toFloat, type Interval } from '@pincer/numeric';
import type { Subject } from '../check/subject.ts';
import { choiceNames } from '../states/choice-names.ts';
import type { Spelling } from '../states/spelling.ts';
import { isInStrategy, range, stateName } from '../states/state-details.ts';
import { exitRateOf, weightsOf } from '../states/timing.ts';
import { standingsOf } from './flow.ts';
import { Nodes } from './nodes.ts';
import { LIMITS, type Choice, type GraphRequest, type Link, type Sketch } from './sketch.ts';

const LONGEST_PROBABILITY = 14;

interface Branch {
  readonly to: number;
  /** Its rate, or its probability unless that is 1. */
  readonly label: string;
  readonly weight: number;
  readonly isDelayed?: boolean;
}

/** A choice of a node, with one branch for each node that it leads to. */
interface Move extends Choice {
  /** Empty where it needs no name: in a chain or a race, and for a silent choice that has no rival. */
  readonly label: string;
  readonly branches: readonly Branch[];
}

function kindFor({ space }: Subject, { wanted }: GraphRequest): Sketch['kind'] {
  const { states, target } = space;
  if (wanted === 'unfolding') return wanted;
  const isSmall = states <= LIMITS.diagram.states && target.length <= LIMITS.diagram.branches;
  if (isSmall && wanted === 'whole') return 'diagram';
  if (states <= LIMITS.overview.states) return 'overview';
  return wanted === 'cells' && states <= LIMITS.cells.states ? 'cells' : 'unfolding';
}

export function sketchOf(subject: Subject, request: GraphRequest, spelling: Spelling): Sketch {
  const { space, strategy } = subject;
  const kind = kindFor(subject, request);
  const nodes = new Nodes(subject, request.overlays);
  const moves = new Moves(subject, nodes, spelling);
  const wanted =
    kind === 'unfolding' ? request.unfolded.filter((state) => state < space.states) : range(0, space.states);
  const opened = kind === 'unfolding' ? fitting(subject, nodes, wanted) : wanted;
  const unfolded = [...new Set(opened.map((state) => nodes.indexOf(state)))];
  // A state that has too many branches for any drawing is still shown, folded.
  for (const state of wanted.slice(-1)) nodes.indexOf(state);

  const movesByNode = unfolded.map((node) => [node, moves.unfold(node)] as const);
  const drawn =
    kind === 'overview' || kind === 'cells'
      ? directLinks(kind === 'cells' ? [] : movesByNode)
      : linksThroughDots(movesByNode, nodes.list.length);
  return {
    kind,
    variables: Object.keys(space.valuation(0)),
    states: nodes.list,
    dots: drawn.dots,
    links: drawn.links,
    standings: kind === 'overview' ? standingsOf(space, nodes.list, drawn.links) : [],
    totalStates: space.states,
    isThinned: drawn.isThinned || opened.length < wanted.length,
    hasChoices: !isChain(space.model.type),
    rates: !space.rates ? 'none' : space.model.type === 'ma' ? 'delayed' : 'all',
    hasEndComponents: nodes.hasEndComponents,
    strategy: !strategy ? 'none' : strategy.measure ? 'with memory' : 'drawn',
  };
}

/** The latest of some states whose branches fit in an unfolding. */
function fitting({ space: { branchStart } }: Subject, nodes: Nodes, states: readonly number[]): number[] {
  let room = LIMITS.unfolding.branches;
  const fits = (state: number): boolean => {
    const choices = nodes.choicesOf(state).flatMap(({ choices }) => choices);
    const branches = choices.reduce((sum, choice) => sum + branchStart[choice + 1] - branchStart[choice], 0);
    if (branches > room) return false;
    room -= branches;
    return true;
  };
  return states.toReversed().filter(fits).reverse();
}

class Moves {
  /** Branches share the intervals of one table, so few are ever written. */
  private readonly written = new Map<Interval, Omit<Branch, 'to'>>();

  constructor(
    private readonly subject: Subject,
    private readonly nodes: Nodes,
    private readonly spelling: Spelling,
  ) {}

  unfold(index: number): Move[] {
    const node = this.nodes.list[index];
    if (this.nodes.isUnexplored(node.state)) return [];
    const { space } = this.subject;
    const choices = this.nodes
      .choicesOf(node.state)
      .flatMap(({ member, choices }) => choices.map((choice) => ({ member, choice })));
    const origins = choices.map(({ choice }) => space.originOf(choice));
    const names = choiceNames(space.model, origins);
    const moves = choices.map(({ member, choice }, at): Move => {
      const { kind, action, commands } = origins[at];
      const exit = exitRateOf(space, member);
      const isNamed =
        !isChain(space.model.type) && !exit && (choices.length > 1 || action !== '' || kind === 'time');
      const isChosen = isInStrategy(this.subject, member, choice);
      return {
        name: `${names[at].brief} in ${stateName(this.subject, member)}`,
        commands: commands.map((command) => command.at),
        isInStrategy: isChosen,
        label: isNamed ? `${isChosen ? '★ ' : ''}${names[at].brief}` : '',
        branches: this.branchesOf(choice, exit),
      };
    });
    const taken = moves.length === 1 ? moves[0] : moves.find((move) => move.isInStrategy);
    const most = taken?.branches.reduce((most, { weight }) => Math.max(most, weight), 0);
    node.likeliest = taken?.branches.filter(({ weight }) => weight === most).map(({ to }) => to) ?? [];
    node.isSteered = taken?.isInStrategy ?? false;
    node.commands = moves.length === 1 ? moves[0].commands : [];
    node.isFolded = false;
    return moves;
  }

  private branchesOf(choice: number, exit?: Interval): Branch[] {
    const { space } = this.subject;
    const { branchStart, target, numbers } = space;
    const weights = weightsOf(space);
    const total = exit ? toFloat(exit.lower, 'nearest') : 1;
    const sums = new Map<number, Interval>();
    for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
      const [to, share] = [this.nodes.indexOf(target[branch]), numbers[weights[branch]]];
      sums.set(to, sums.get(to)?.add(share) ?? share);
    }
    return Array.from(sums, ([to, sum]) => {
      if (sums.size === 1 && !exit) return { to, label: '', weight: 1 };
      const written = this.written.get(sum) ?? {
        label: this.spelling(sum, LONGEST_PROBABILITY),
        weight: toFloat(sum.lower, 'nearest'),
      };
      this.written.set(sum, written);
      if (!exit) return { to, ...written };
      return {
        to,
        label: written.label,
        weight: written.weight / total,
        isDelayed: space.model.type === 'ma',
      };
    });
  }
}

type MovesByNode = readonly (readonly [number, readonly Move[]])[];
type Drawn = Pick<Sketch, 'dots' | 'links' | 'isThinned'>;

/** The choices that only stay in a node share one loop. */
function withOneLoop(node: number, moves: readonly Move[]): readonly Move[] {
  const loops = moves.filter(({ branches }) => branches.length === 1 && branches[0].to === node);
  if (loops.length < 2) return moves;
  const loop: Move = {
    name: loops.map(({ name }) => name).join(' and '),
    commands: loops.flatMap(({ commands }) => commands),
    isInStrategy: loops.some(({ isInStrategy }) => isInStrategy),
    label: loops.map(({ label }) => label).join(' | '),
    branches: loops[0].branches,
  };
  return [...moves.filter((move) => !loops.includes(move)), loop];
}

/** As in a textbook: only a named choice that branches gets a dot. */
function linksThroughDots(movesByNode: MovesByNode, states: number): Drawn {
  const dots: Choice[] = [];
  const links: Link[] = [];
  for (const [from, moves] of movesByNode) {
    for (const { label, branches, ...choice } of withOneLoop(from, moves)) {
      const { isInStrategy } = choice;
      if (label === '') links.push(...branches.map((branch) => ({ from, ...branch, isInStrategy })));
      else if (branches.length === 1) links.push({ from, ...branches[0], label, isInStrategy, choice });
      else {
        const dot = states + dots.push(choice) - 1;
        links.push({ from, to: dot, label, weight: 1, isInStrategy });
        links.push(...branches.map((branch) => ({ from: dot, ...branch, isInStrategy })));
      }
    }
  }
  return { dots, links, isThinned: false };
}

/** One link for each pair of nodes. Past the limit, each node keeps the strategy's and then the likeliest. */
function directLinks(movesByNode: MovesByNode): Drawn {
  const linksByNode = movesByNode.map(([from, moves]) => {
    const links = new Map<number, Link>();
    for (const { label, branches, isInStrategy } of moves.toSorted(
      (a, b) => +b.isInStrategy - +a.isInStrategy,
    )) {
      for (const { to, label: probability, ...rest } of branches) {
        const first = links.get(to);
        if (!first)
          links.set(to, { from, to, ...rest, isInStrategy, label: `${label} ${probability}`.trim() });
        else if (!first.label.endsWith('…')) links.set(to, { ...first, label: `${first.label}, …` });
      }
    }
    return [...links.values()];
  });
  const links = linksByNode.flat();
  if (links.length <= LIMITS.overview.links) return { dots: [], links, isThinned: false };
  const each = Math.floor(LIMITS.overview.links / linksByNode.length);
  const kept = linksByNode.flatMap((own) =>
    own.sort((a, b) => +b.isInStrategy - +a.isInStrategy || b.weight - a.weight).slice(0, each),
  );
  return { dots: [], links: kept, isThinned: true };
}
