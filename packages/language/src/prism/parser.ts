import { checkLimit } from '../limits.ts';
import { Report } from '../report.ts';
import { InputError, type SourceFile, type Span } from '../source.ts';
import {
  type AssignmentSyntax,
  type CommandBody,
  commandOf,
  type CommandSyntax,
  type DestinationSyntax,
  type Named,
  refuseForeignType,
  type RewardItemSyntax,
  type TypeSyntax,
  type VariableSyntax,
} from '../syntax/declaration.ts';
import { integerLiteral, type Term, unsupported } from '../syntax/term.ts';
import type { Lines } from '../text/lines.ts';
import { ExpressionReader } from './expressions.ts';
import type { ModuleBody, PrismFile, Process, Renaming } from './file.ts';
import { misspeltCloser, seesAnyItem, seesDeclaration, seesMisplaced, seesModuleItem } from './landmarks.ts';
import {
  explainInModule,
  explainInRewards,
  explainOutside,
  misplacedDeclaration,
  refuseThreePoints,
} from './mistakes/items.ts';
import { readProperty } from './property.ts';
import { QueryReader } from './queries.ts';
import { type ListShape, RecoveringParser } from './recovery.ts';
import { type Token, Tokens, Vocabulary } from './tokens.ts';
import { CONTINUOUS_TYPES, DEFINITION_KEYWORDS, MODEL_TYPES } from './vocabulary.ts';

const MODEL: ListShape = { ends: () => false, resumes: seesDeclaration, explain: explainOutside };
const PROPERTIES: ListShape = { ends: () => false, resumes: seesAnyItem, closer: ';' };

const REWARDS: ListShape = {
  ends: (cursor) =>
    cursor.sees('endrewards') || misspeltCloser(cursor, 'endrewards') > 0 || seesDeclaration(cursor),
  resumes: seesModuleItem,
  explain: explainInRewards,
  closer: ';',
};

const MODULE: ListShape = {
  ends: (cursor) =>
    cursor.sees('endmodule') ||
    misspeltCloser(cursor, 'endmodule') > 0 ||
    (seesDeclaration(cursor) && !seesMisplaced(cursor)),
  resumes: (cursor) => seesModuleItem(cursor) || seesDeclaration(cursor),
  closer: ';',
  explain: explainInModule,
};

/** The terms of a text take some sixty times its length, so past this many characters they are not kept. */
const LONG_TEXT = 300_000;

/** A command that is kept only as its place in the text. */
class WrittenCommand implements CommandSyntax {
  readonly location = 0;

  constructor(
    private readonly lines: Lines,
    readonly action: string,
    readonly at: Span,
  ) {}

  body(): CommandBody {
    return prismParser().reread(this.lines, this.at);
  }
}

/** The grammar of PRISM's declarations. Expressions are left to a reader that needs no stack. */
export class PrismParser extends RecoveringParser {
  private systemDepth = 0;

  constructor(validate = false) {
    super(new Vocabulary(), validate);
    this.performSelfAnalysis();
  }

  readModel(source: SourceFile, report: Report): PrismFile {
    return this.parse(source, report, () => this.modelText());
  }

  readProperties(source: SourceFile, report: Report): PrismFile {
    return this.parse(source, report, () => this.propertyText());
  }

  /** Reads a command again. */
  reread(lines: Lines, at: Span): CommandBody {
    const tokens = new Tokens(lines, this.vocabulary, ...lines.offsets(at));
    return this.run(tokens, new Report(), () => this.command().body());
  }

  private kept(command: CommandSyntax): CommandSyntax {
    return this.delegate(({ lines }) =>
      lines.text.length > LONG_TEXT ? new WrittenCommand(lines, command.action, command.at) : command,
    );
  }

  private expression(Reader = ExpressionReader): Term {
    return this.delegate((cursor) => new Reader(cursor).read());
  }

  private readonly modelText = this.RULE('modelText', () => {
    this.list(MODEL, () => {
      if (this.RECORDING_PHASE || !CONTINUOUS_TYPES.has(this.cursor.peek().image))
        return this.SUBRULE(this.declaration);
      this.file.types.push(this.cursor.named(this.cursor.take()));
    });
    this.CONSUME(this.vocabulary.end);
  });

  private readonly propertyText = this.RULE('propertyText', () => {
    this.list(PROPERTIES, () => {
      if (this.RECORDING_PHASE || DEFINITION_KEYWORDS.includes(this.cursor.peek().image)) {
        return this.apart(PROPERTIES, () => this.SUBRULE(this.definition, { ARGS: [QueryReader] }));
      }
      this.delegate((cursor) => {
        if (cursor.accept(';')) return;
        checkLimit('properties', this.file.properties.length + 1, cursor.span(cursor.peek()));
        this.file.properties.push(readProperty(cursor));
      });
    });
    this.CONSUME(this.vocabulary.end);
  });

  private readonly declaration = this.RULE('declaration', () => {
    this.delegate((cursor) => {
      if (cursor.peek().kind !== 'name') return;
      // Nothing else in a model of another kind is worth an error.
      const first = cursor.index;
      cursor.index = cursor.tokens.length - 1;
      refuseForeignType(cursor.named(cursor.tokens.at(first)));
      cursor.index = first;
    });
    this.OR({
      ERR_MSG: 'a declaration such as const, module, label or rewards',
      DEF: [
        ...[...MODEL_TYPES.keys()].map((keyword) => ({
          ALT: () => {
            const type = this.name(0, this.vocabulary.fixed(keyword));
            this.ACTION(() => this.file.types.push(type));
          },
        })),
        { ALT: () => this.SUBRULE(this.definition, { ARGS: [ExpressionReader] }) },
        { ALT: () => this.SUBRULE(this.global) },
        { ALT: () => this.SUBRULE(this.module) },
        { ALT: () => this.SUBRULE(this.rewards) },
        { ALT: () => this.SUBRULE(this.initial) },
        { ALT: () => this.SUBRULE(this.system) },
      ],
    });
  });

  private readonly definition = this.RULE('definition', (Reader: typeof ExpressionReader) => {
    const define = (keyword: 'formula' | 'label', index: number) => {
      this.fixed(keyword);
      const named = this.name(index, keyword === 'label' ? this.vocabulary.quoted : this.vocabulary.name);
      this.fixed('=', index);
      const value = this.expression(Reader);
      this.ACTION(() => this.file[`${keyword}s`].push({ ...named, value }));
    };
    this.OR([
      { ALT: () => this.SUBRULE(this.constant) },
      { ALT: () => define('formula', 1) },
      { ALT: () => define('label', 2) },
    ]);
    this.close(';', seesAnyItem);
  });

  private readonly constant = this.RULE('constant', () => {
    const word = (image: string, base: TypeSyntax['base'], index = 0) => ({
      ALT: () => {
        this.fixed(image, index);
        return base;
      },
    });
    const base = this.OR([
      {
        ALT: () => {
          this.fixed('const');
          const types = () => [
            word('int', 'int'),
            word('double', 'real'),
            word('bool', 'bool'),
            word('rate', 'real', 1),
            word('prob', 'real', 1),
          ];
          return this.OPTION(() => this.OR1(types())) ?? 'int';
        },
      },
      word('rate', 'real'),
      word('prob', 'real'),
    ]);
    const typeAt = this.delegate((cursor) =>
      cursor.peek(-1).image === 'const' ? undefined : cursor.span(cursor.peek(-1)),
    );
    const named = this.name();
    const value = this.OPTION1(() => {
      this.fixed('=');
      return this.expression();
    });
    this.ACTION(() => this.file.constants.push({ ...named, type: { base }, typeAt, value }));
  });

  private readonly global = this.RULE('global', () => {
    this.fixed('global');
    const variable = this.SUBRULE(this.variable);
    this.ACTION(() => this.file.globals.push(variable));
  });

  private readonly variable = this.RULE('variable', (): VariableSyntax => {
    const named = this.name();
    this.fixed(':');
    const range = (): TypeSyntax => {
      this.fixed('[');
      const lowest = this.expression();
      this.fixed('..');
      this.delegate(refuseThreePoints);
      const highest = this.expression();
      this.fixed(']');
      return { base: 'int', lowest, highest };
    };
    const type = this.OR<TypeSyntax>({
      ERR_MSG: 'a range such as [0..5], or bool, int or clock',
      DEF: [
        { ALT: range },
        ...(['bool', 'int', 'clock'] as const).map((base) => ({ ALT: () => (this.fixed(base), { base }) })),
      ],
    });
    const initial = this.OPTION(() => {
      this.fixed('init');
      return this.expression();
    });
    this.close(';', seesAnyItem);
    return { ...named, type, initial, isTransient: false };
  });

  private readonly module = this.RULE('module', () => {
    const keyword = this.fixed('module');
    const named = this.name();
    const copy = this.OPTION(() => {
      this.fixed('=');
      const base = this.name(1);
      this.fixed('[');
      const renamings: Renaming[] = [];
      this.AT_LEAST_ONE_SEP({
        SEP: this.vocabulary.fixed(','),
        DEF: () => {
          const from = this.name(2);
          this.fixed('=', 1);
          renamings.push({ from, to: this.name(3) });
        },
      });
      this.fixed(']');
      return { base, renamings };
    });
    const body: ModuleBody = { variables: [], invariants: [], commands: [] };
    this.ACTION(() => this.file.modules.push({ ...named, ...(copy ?? { body }) }));
    if (this.RECORDING_PHASE || !copy)
      this.list(MODULE, () => {
        if (this.RECORDING_PHASE || !seesDeclaration(this.cursor))
          return this.SUBRULE(this.moduleItem, { ARGS: [body] });
        // It is read where it stands, so that its uses get no errors.
        const first = this.cursor.peek();
        this.SUBRULE(this.declaration);
        this.report.record(misplacedDeclaration(this.cursor, first, keyword));
      });
    this.close('endmodule', seesDeclaration);
  });

  private readonly moduleItem = this.RULE('moduleItem', (body: ModuleBody) => {
    const add = <Item>(item: Item, list: () => Item[]) => void this.ACTION(() => list().push(item));
    const command = () => {
      const read = this.SUBRULE(this.command);
      this.close(';', seesAnyItem);
      add(this.kept(read), () => body.commands);
    };
    const invariant = () => {
      this.fixed('invariant');
      add(this.expression(), () => body.invariants);
      this.close('endinvariant', seesAnyItem);
    };
    this.OR({
      ERR_MSG: "a variable, a command that starts with '[', or endmodule",
      DEF: [
        { ALT: () => add(this.SUBRULE(this.variable), () => body.variables) },
        { ALT: command },
        { ALT: invariant },
      ],
    });
  });

  /** `[action]`; the name is empty for `[]`. */
  private readonly action = this.RULE('action', (): Named => {
    const first = this.fixed('[');
    const action = this.OPTION(() => this.name());
    this.fixed(']');
    return action ?? { name: '', at: this.spanFrom(first) };
  });

  /** `<action>` or `<>`, which starts a command with rates. */
  private readonly racingAction = this.RULE('racingAction', (): string => {
    this.fixed('<');
    const action = this.OPTION(() => this.name());
    this.fixed('>');
    return action?.name ?? '';
  });

  private readonly command = this.RULE('command', (): CommandSyntax => {
    const first = this.ACTION(() => this.cursor.peek());
    this.delegate((cursor) => {
      const hasRates = first.image === '<' || CONTINUOUS_TYPES.get(this.file.types[0]?.name) === 'ctmc';
      cursor.factor = hasRates ? 'rate' : 'probability';
    });
    const action = this.OR<string>([
      { ALT: () => this.SUBRULE(this.action).name },
      { ALT: () => this.SUBRULE(this.racingAction) },
    ]);
    const guard = this.expression();
    this.fixed('->');
    const destinations = [this.SUBRULE(this.destination)];
    this.MANY(() => {
      this.fixed('+');
      destinations.push(this.SUBRULE1(this.destination));
    });
    const at = this.spanFrom(first);
    return this.ACTION(() =>
      commandOf(0, action, { guard, destinations, ...(first.image === '<' && { rate: 'destinations' }) }, at),
    );
  });

  private readonly destination = this.RULE('destination', (): DestinationSyntax => {
    const probability = this.delegate((cursor) => {
      const at = cursor.span(cursor.peek());
      const isUpdate = cursor.sees('(')
        ? cursor.peek(2).image === "'"
        : cursor.sees('true') && cursor.peek(1).image !== '?';
      if (isUpdate) return integerLiteral(1, at);
      if (cursor.sees('[') && !seesModuleItem(cursor)) throw unsupported('intervals of probabilities', at);
      if (cursor.peek(1).image === "'")
        throw InputError.of('syntax', "each assignment needs parentheses of its own, as in (x'=1)", at);
      const term = new ExpressionReader(cursor).read();
      cursor.expect(':', `':' after the ${cursor.factor}, or an assignment such as (x'=1)`);
      return term;
    });
    const assignments: AssignmentSyntax[] = [];
    this.OR({
      ERR_MSG: "an assignment such as (x'=1), or true",
      DEF: [
        { ALT: () => void this.fixed('true') },
        {
          ALT: () => {
            assignments.push(this.SUBRULE(this.assignment));
            this.MANY(() => {
              this.fixed('&');
              assignments.push(this.SUBRULE1(this.assignment));
            });
          },
        },
      ],
    });
    return { location: 0, probability, assignments };
  });

  private readonly assignment = this.RULE('assignment', (): AssignmentSyntax => {
    const first = this.fixed('(');
    const target = this.name();
    this.CONSUME(this.vocabulary.fixed("'"), { ERR_MSG: "a prime after the variable, as in (x'=1)" });
    this.fixed('=');
    const value = this.expression();
    this.fixed(')');
    return { target, indices: [], value, level: 0, at: this.spanFrom(first) };
  });

  private readonly rewards = this.RULE('rewards', () => {
    const first = this.fixed('rewards');
    const named = this.OPTION(() => this.name(0, this.vocabulary.quoted)) ?? {
      name: '',
      at: this.spanFrom(first),
    };
    const items: RewardItemSyntax[] = [];
    this.ACTION(() => this.file.rewards.push({ ...named, items }));
    this.list(REWARDS, () => items.push(this.SUBRULE(this.rewardItem)));
    this.close('endrewards', seesDeclaration);
  });

  private readonly rewardItem = this.RULE('rewardItem', (): RewardItemSyntax => {
    const first = this.ACTION(() => this.cursor.peek());
    const action = this.OPTION(() => this.SUBRULE(this.action));
    const guard = this.expression();
    this.fixed(':');
    const value = this.expression();
    const at = this.spanFrom(first);
    this.close(';', seesAnyItem);
    return { action, guard, value, at };
  });

  private readonly initial = this.RULE('initial', () => {
    this.fixed('init');
    const condition = this.expression();
    this.ACTION(() => this.file.initials.push(condition));
    this.close('endinit', seesDeclaration);
  });

  private readonly system = this.RULE('system', () => {
    const at = this.spanFrom(this.fixed('system'));
    // A name in quotes is this block's own if a process follows it, and else the first process.
    const named = this.delegate((cursor) => {
      const next = cursor.peek(1);
      const isOwn =
        cursor.peek().kind === 'quoted' &&
        (next.kind === 'name' || next.kind === 'quoted' || next.image === '(');
      return isOwn ? cursor.named(cursor.take()) : { name: '', at };
    });
    this.systemDepth = 0;
    const process = this.SUBRULE(this.composition);
    this.ACTION(() => this.file.systems.push({ ...named, process }));
    this.close('endsystem', seesDeclaration);
  });

  private readonly composition = this.RULE('composition', (): Process => {
    const parts = [this.SUBRULE(this.process)];
    let on: readonly Named[] | undefined;
    this.MANY(() => {
      const first: Token = this.ACTION(() => this.cursor.peek());
      const actions = this.SUBRULE(this.parallel);
      this.ACTION(() => {
        const spelling = (names?: readonly Named[]) =>
          names
            ?.map(({ name }) => name)
            .sort()
            .join();
        if (parts.length > 1 && spelling(actions) !== spelling(on)) {
          const message = 'different parallel operators need parentheses to say which applies first';
          throw InputError.of('syntax', message, this.spanFrom(first));
        }
      });
      on = actions;
      parts.push(this.SUBRULE1(this.process));
    });
    return parts.length === 1 ? parts[0] : { kind: 'parallel', parts, on };
  });

  /** The actions that a parallel operator synchronises on, or undefined for the shared ones. */
  private readonly parallel = this.RULE('parallel', (): Named[] | undefined => {
    const restricted = () => {
      const actions: Named[] = [];
      this.fixed('|');
      this.fixed('[');
      this.MANY_SEP({ SEP: this.vocabulary.fixed(','), DEF: () => actions.push(this.name()) });
      this.fixed(']');
      this.fixed('|', 1);
      return actions;
    };
    return this.OR<Named[] | undefined>([
      { ALT: () => void this.fixed('||') },
      { ALT: () => (this.fixed('|||'), []) },
      { ALT: restricted },
    ]);
  });

  private readonly process = this.RULE('process', (): Process => {
    const group = () => {
      const at = this.spanFrom(this.fixed('('));
      this.ACTION(() => checkLimit('systemNesting', ++this.systemDepth, at));
      const inner = this.SUBRULE(this.composition);
      this.fixed(')');
      this.systemDepth -= 1;
      return inner;
    };
    const process = this.OR<Process>({
      ERR_MSG: "the name of a module or '('",
      DEF: [
        { ALT: () => ({ kind: 'module', module: this.name() }) },
        { ALT: () => ({ kind: 'system', system: this.name(1, this.vocabulary.quoted) }) },
        { ALT: group },
      ],
    });
    const steps: Renaming[][] = [];
    this.MANY(() => steps.push(this.SUBRULE(this.actionRenaming)));
    return steps.length === 0 ? process : { kind: 'renamed', process, steps };
  });

  /** `/{a,b}` or `{a<-b,c<-d}`. */
  private readonly actionRenaming = this.RULE('actionRenaming', (): Renaming[] => {
    const hides = this.OPTION(() => this.fixed('/')) !== undefined;
    const renamings: Renaming[] = [];
    this.fixed('{');
    this.AT_LEAST_ONE_SEP({
      SEP: this.vocabulary.fixed(','),
      DEF: () => {
        const from = this.name();
        if (hides && !this.RECORDING_PHASE) return renamings.push({ from, to: { name: '', at: from.at } });
        this.CONSUME(this.vocabulary.fixed('<'), { ERR_MSG: "'<-'" });
        this.CONSUME(this.vocabulary.fixed('-'), { ERR_MSG: "'<-'" });
        return renamings.push({ from, to: this.name(1) });
      },
    });
    this.fixed('}');
    return renamings;
  });
}

let shared: PrismParser | undefined;

/** The parser is built on first use, which a JANI model without PRISM properties never makes. */
export function prismParser(): PrismParser {
  return (shared ??= new PrismParser());
}
