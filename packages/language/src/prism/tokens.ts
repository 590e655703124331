import { createToken, EOF, type IToken, Lexer, type TokenType } from 'chevrotain';
import type { Lines } from '../text/lines.ts';
import { MODEL_KEYWORDS } from './vocabulary.ts';

export type TokenKind = 'name' | 'number' | 'quoted' | 'fixed' | 'stray' | 'end';

/** A keyword or sign is `fixed`, and is known by its `image`, which is in ASCII however it was written. */
export interface Token extends IToken {
  readonly kind: TokenKind;
  readonly index: number;
  /** The offset just past it. */
  readonly end: number;
}

const SIGNS = "<=> ||| || -> => <= >= != .. ( ) [ ] { } ; : , ' ? + - * / ^ = < > ! & |".split(' ');

/** Signs from slides that stand for several characters. */
const TYPESET_SIGNS = new Map([
  ['→', '->'],
  ['⟶', '->'],
  ['⇒', '=>'],
  ['⇔', '<=>'],
  ['≤', '<='],
  ['⩽', '<='],
  ['≥', '>='],
  ['⩾', '>='],
  ['≠', '!='],
]);

/** Characters that stand for one other. Replacing them moves no column. */
const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [/[\u00a0\u1680\u2000-\u200b\u2028\u2029\u202f\u205f\u2060\u3000\ufeff]/g, ' '],
  [/[“”„‟″]/g, '"'],
  [/[‘’′´ʹ]/g, "'"],
  [/[−–‐‑]/g, '-'],
  [/[×·⋅∗]/g, '*'],
  [/∧/g, '&'],
  [/∨/g, '|'],
  [/¬/g, '!'],
];

function withoutLookalikes(text: string): string {
  if (!/[^\0-~]/.test(text)) return text;
  return LOOKALIKES.reduce((plain, [pattern, ascii]) => plain.replace(pattern, ascii), text);
}

/**
 * Space, a name, a name in quotes, a number, or a sign. A comment that is never closed takes the rest of the text, so
 * that its end is sought only once.
 */
const PIECE =
  /(\s+|\/\/[^\r\n]*|\/\*[\s\S]*?\*\/)|([A-Za-z_]\w*)|("[^"\r\n]*")|((?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+)?)|\/\*[\s\S]*|<=>|\|\|\|?|[-=]>|[<>!]=|\.\.|[\ud800-\udbff]?[\s\S]/y;

/** The token types that the grammar tells apart. */
export class Vocabulary {
  readonly name = createToken({ name: 'name', label: 'a name', pattern: Lexer.NA });
  readonly quoted = createToken({ name: 'quoted', label: 'a name in quotes', pattern: Lexer.NA });
  readonly number = createToken({ name: 'number', pattern: Lexer.NA });
  readonly stray = createToken({ name: 'stray', pattern: Lexer.NA });
  readonly end = EOF;
  readonly fixedTypes: ReadonlyMap<string, TokenType> = new Map(
    [...MODEL_KEYWORDS, ...SIGNS].map((image, index) => [
      image,
      createToken({ name: `fixed${index}`, label: `'${image}'`, pattern: Lexer.NA }),
    ]),
  );
  readonly all = [this.name, this.quoted, this.number, this.stray, ...this.fixedTypes.values()];

  fixed(image: string): TokenType {
    const type = this.fixedTypes.get(image);
    if (!type) throw new Error(`${image} is no keyword or sign`);
    return type;
  }
}

/** What all the tokens that are written alike share. */
interface Word extends Pick<Token, 'kind' | 'tokenType' | 'image'> {
  readonly length: number;
}

/** So many tokens are kept as objects. */
const RECENT = 64;
const PAGE = 65_536;

/**
 * The tokens of a text, the last of them `end`. A character that starts none is a `stray` token. A long text has
 * millions, so each is kept as two numbers and becomes an object only while it is looked at.
 */
export class Tokens {
  length = 0;
  private readonly words: Word[] = [];
  /** For each token, its offset and the index of its word, in pages so that nothing is copied. */
  private readonly pages: (Int32Array | number[])[] = [];
  private readonly recent = new Array<Token | undefined>(RECENT).fill(undefined);

  /** Those between two offsets, or of the whole text. */
  constructor(
    readonly lines: Lines,
    vocabulary: Vocabulary,
    private readonly from = 0,
    private readonly to = lines.text.length,
  ) {
    const plain = withoutLookalikes(lines.text.slice(from, to));
    const known = new Map<string, number>();
    PIECE.lastIndex = 0;
    let end = from;
    for (let piece = PIECE.exec(plain); piece; piece = PIECE.exec(plain)) {
      const [written, space, name, quoted, number] = piece;
      if (space) continue;
      let word = known.get(written);
      if (word === undefined) {
        const image = TYPESET_SIGNS.get(written) ?? written;
        const fixed = vocabulary.fixedTypes.get(image);
        const loose = name ? 'name' : quoted ? 'quoted' : number ? 'number' : 'stray';
        const kind = fixed ? 'fixed' : loose;
        word =
          this.words.push({ kind, tokenType: fixed ?? vocabulary[loose], image, length: written.length }) - 1;
        known.set(written, word);
      }
      this.add(from + piece.index, word);
      end = from + PIECE.lastIndex;
    }
    this.add(end, this.words.push({ kind: 'end', tokenType: vocabulary.end, image: '', length: 0 }) - 1);
  }

  /** An index outside the text gives its first or last token. */
  at(wanted: number): Token {
    const index = Math.max(0, Math.min(wanted, this.length - 1));
    const recent = this.recent[index % RECENT];
    if (recent?.index === index) return recent;
    const [page, entry] = [this.pages[Math.floor(index / PAGE)], 2 * (index % PAGE)];
    const startOffset = page[entry];
    const { kind, tokenType, image, length } = this.words[page[entry + 1]];
    const tokenTypeIdx = tokenType.tokenTypeIdx ?? 0;
    const token = { kind, tokenType, tokenTypeIdx, image, startOffset, end: startOffset + length, index };
    return (this.recent[index % RECENT] = token);
  }

  slice(from: number, to: number): Token[] {
    return Array.from({ length: Math.max(to - from, 0) }, (_, offset) => this.at(from + offset));
  }

  private add(offset: number, word: number): void {
    const entry = 2 * (this.length++ % PAGE);
    // A typed array is slow to make and to free, which tells when one command after another is read again.
    if (entry === 0) this.pages.push(this.to - this.from < PAGE ? [] : new Int32Array(2 * PAGE));
    const page = this.pages[this.pages.length - 1];
    page[entry] = offset;
    page[entry + 1] = word;
  }
}
