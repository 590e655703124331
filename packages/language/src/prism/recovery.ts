import { EmbeddedActionsParser, isRecognitionException, tokenLabel } from 'chevrotain';
import { checkLimit, MAX_DIAGNOSTICS } from '../limits.ts';
import { Report } from '../report.ts';
import { InputError, type SourceFile, type Span, startOf } from '../source.ts';
import type { Named } from '../syntax/declaration.ts';
import { Lines } from '../text/lines.ts';
import { Cursor } from './cursor.ts';
import { PrismFile } from './file.ts';
import { misspeltCloser } from './landmarks.ts';
import { habitAt } from './mistakes/habits.ts';
import { type Explanation, explainItem } from './mistakes/items.ts';
import { rewritten, textOf } from './mistakes/mending.ts';
import { type Token, Tokens, type Vocabulary } from './tokens.ts';

/** What a list of declarations, or of the items of a block, looks like. */
export interface ListShape {
  /** Whether the list ends at the cursor. */
  readonly ends: (cursor: Cursor) => boolean;
  /** Whether an item surely starts at the cursor. */
  readonly resumes: (cursor: Cursor) => boolean;
  /** The token that closes an item. */
  readonly closer?: string;
  readonly explain?: Explanation;
}

/**
 * What the grammar stands on: the text being read, plain messages, and recovery. After an error it skips
 * to the next item of the enclosing list, and never invents a token, so no item is ever half read.
 */
export abstract class RecoveringParser extends EmbeddedActionsParser {
  protected file = new PrismFile();
  protected report = new Report();
  private source: Cursor | undefined;

  constructor(
    protected readonly vocabulary: Vocabulary,
    validate: boolean,
  ) {
    super(vocabulary.all, {
      maxLookahead: 1,
      skipValidations: !validate,
      // A message is only what was expected; the cursor words the rest.
      errorMessageProvider: {
        buildMismatchTokenMessage: ({ expected }) => tokenLabel(expected),
        buildNoViableAltMessage: ({ customUserDescription }) => customUserDescription ?? 'something else',
        buildEarlyExitMessage: ({ customUserDescription }) => customUserDescription ?? 'a name',
        buildNotAllInputParsedMessage: () => 'the end of the text',
      },
    });
  }

  protected parse(source: SourceFile, report: Report, rule: () => void): PrismFile {
    checkLimit('prismCharacters', source.text.length, startOf(source.name));
    return this.run(new Tokens(new Lines(source), this.vocabulary), report, () => {
      rule();
      return this.file;
    });
  }

  protected run<Result>(tokens: Tokens, report: Report, rule: () => Result): Result {
    [this.source, this.report, this.input] = [new Cursor(tokens), report, []];
    try {
      return rule();
    } finally {
      [this.source, this.file, this.input] = [undefined, new PrismFile(), []];
    }
  }

  /** A cursor at the next token. */
  protected get cursor(): Cursor {
    if (!this.source) throw new Error('no text is being read');
    return this.source;
  }

  // Chevrotain reads its tokens through these four, so the grammar and the readers share the cursor.
  protected override LA(ahead: number): Token {
    return this.cursor.peek(ahead - 1);
  }

  protected override LA_FAST(ahead: number): Token {
    return this.cursor.peek(ahead - 1);
  }

  protected exportLexerState(): number {
    return this.cursor.index;
  }

  protected consumeToken(): void {
    this.cursor.take();
  }

  /** Lets a reader take tokens through the cursor. */
  protected delegate<Result>(read: (cursor: Cursor) => Result): Result {
    return this.ACTION(() => read(this.cursor));
  }

  /** Consumes a keyword or sign. `index` tells apart its uses in one rule. */
  protected fixed(image: string, index = 0): Token {
    return this.consume(index, this.vocabulary.fixed(image)) as Token;
  }

  protected name(index = 0, type = this.vocabulary.name): Named {
    const token = this.consume(index, type) as Token;
    return this.ACTION(() => this.cursor.named(token));
  }

  protected spanFrom(first: Token): Span {
    return this.ACTION(() => this.cursor.spanFrom(first));
  }

  /** Reads items until the list ends, and goes on after a faulty one. */
  protected list(shape: ListShape, item: () => void): void {
    if (this.RECORDING_PHASE) return item();
    const { cursor } = this;
    while (cursor.peek().kind !== 'end' && !shape.ends(cursor)) {
      const start = cursor.index;
      if (this.recover(shape, item)) continue;
      for (let index = start; index < cursor.index; index++) {
        for (const name of this.namesOf([cursor.tokens.at(index)])) this.file.doubtful.add(name);
      }
    }
  }

  /** Reads a definition whose faults go to the file's list and not to the report. */
  protected apart(shape: ListShape, definition: () => void): void {
    if (this.RECORDING_PHASE) return definition();
    const { cursor, report } = this;
    const start = cursor.index;
    const own = (this.report = new Report());
    this.recover(shape, definition);
    this.report = report;
    if (!own.hasFailed) return;
    if (own.isFull || this.file.faulty.length >= MAX_DIAGNOSTICS) throw own.toError();
    const head = cursor.tokens.slice(start, Math.min(start + 3, cursor.index));
    this.file.faulty.push({ names: this.namesOf(head), diagnostics: own.diagnostics });
  }

  private namesOf(tokens: readonly Token[]): string[] {
    return tokens
      .filter(({ kind }) => kind === 'name' || kind === 'quoted')
      .map((token) => this.cursor.named(token).name);
  }

  /** Reads an item and returns true, or reports its fault and moves to the next. */
  private recover({ ends, resumes, closer, explain }: ListShape, item: () => void): boolean {
    const { cursor } = this;
    const start = cursor.index;
    try {
      item();
      return true;
    } catch (caught) {
      const error =
        caught instanceof Error && isRecognitionException(caught)
          ? cursor.unexpected(caught.message)
          : caught;
      const isOpen =
        error instanceof InputError && error.diagnostics[0].code === 'syntax' && !habitAt(cursor);
      this.report.record((isOpen && explain && explainItem(cursor, start, explain)) || error);
    }
    if (this.report.isFull) cursor.index = cursor.tokens.length - 1;
    while (cursor.peek().kind !== 'end' && (cursor.index === start || !(ends(cursor) || resumes(cursor)))) {
      if (cursor.take().image === closer) break;
    }
    return false;
  }

  /** Consumes a closing token. If it is missing but the text clearly goes on, the item still counts. */
  protected close(image: string, goesOn: (cursor: Cursor) => boolean): void {
    if (this.RECORDING_PHASE || this.cursor.sees(image)) return void this.fixed(image, 9);
    const { cursor } = this;
    const misspelt = image.startsWith('end') ? misspeltCloser(cursor, image) : 0;
    if (misspelt > 0) {
      const [first, last] = [cursor.peek(), cursor.peek(misspelt - 1)];
      cursor.index += misspelt;
      return this.report.record(
        rewritten(cursor, `write ${image}, not '${textOf(cursor, first, last)}'`, image, first, last),
      );
    }
    const error = this.cursor.unexpected(`'${image}'`);
    if (this.cursor.peek().kind !== 'end' && !goesOn(this.cursor)) throw error;
    this.report.record(error);
  }
}
