import { tex } from '@mdit/plugin-tex';
import { abridged, type Diagnostic } from '@pincer/language';
import katex from 'katex';
import MarkdownIt from 'markdown-it';
import { spanOfLine } from './excerpt.ts';
import { SHEET_LIMITS } from './limits.ts';
import { pathBeside } from './paths.ts';
import type { Excerpt } from './sheet.ts';

export type Token = ReturnType<MarkdownIt['parse']>[number];

const INLINE_PICTURE = /^data:image\/(png|jpeg|gif|webp);base64,/;
const OUTSIDE = /^(https?:\/\/|mailto:)/i;
const LARGEST_EM = 20;

const markdown = new MarkdownIt({ html: false }).use(tex, { render: (html: string) => html });
const { escapeHtml } = markdown.utils;

/** Turns the Markdown of one sheet into HTML that has no script and loads nothing. Raw HTML stays text. */
export class Typesetter {
  readonly diagnostics: Diagnostic[] = [];
  private room: number = SHEET_LIMITS.typesetCharacters;

  /** `path` is where the sheet lies beside the page, if it does. */
  constructor(
    private readonly file: string,
    private readonly path?: string,
  ) {}

  parse(text: string): Token[] {
    return markdown.parse(text, {});
  }

  excerpt({ text, line }: Excerpt): string {
    return this.html(this.parse(text), line);
  }

  /** Of tokens whose text starts on the line `first`. */
  html(tokens: Token[], first: number): string {
    let line = first;
    for (const token of tokens) {
      if (token.map) line = first + token.map[0];
      // The page and the title have the first two levels.
      if (token.type.startsWith('heading_'))
        token.tag = `h${Math.min(Math.max(Number(token.tag[1]), 2) + 1, 6)}`;
      if (token.type === 'math_block') token.content = this.formula(token.content, true, line);
      let inner = line;
      for (const child of token.children ?? []) {
        const breaks = child.type.endsWith('break') ? 1 : child.content.split('\n').length - 1;
        this.prepare(child, inner);
        inner += breaks;
      }
    }
    return markdown.renderer.render(tokens, markdown.options, {});
  }

  private prepare(token: Token, line: number): void {
    if (token.type === 'math_inline') token.content = this.formula(token.content, false, line);
    // One long address can be used again and again, by a reference.
    const size = (token.attrs ?? []).reduce((sum, [, value]) => sum + value.length, 0);
    if (size > 0 && (this.room < 0 || (this.room -= size) < 0)) {
      this.tell('error', 'the formulas, links and pictures up to here exceed the limit on their size', line);
      token.attrs = [['alt', '']];
      return;
    }
    if (token.type === 'link_open') this.redirect(token, line);
    if (token.type !== 'image' || INLINE_PICTURE.test(token.attrGet('src') ?? '')) return;
    this.tell(
      'warning',
      'a sheet loads nothing, so this picture is left out; write it as a data: address',
      line,
    );
    Object.assign(token, { type: 'text', content: `[${token.content || 'picture'}]` });
  }

  private redirect(link: Token, line: number): void {
    const address = markdown.normalizeLinkText(link.attrGet('href') ?? '');
    const path = pathBeside(address, this.path);
    if (OUTSIDE.test(address)) {
      link.attrSet('target', '_blank');
      link.attrSet('rel', 'noopener noreferrer');
    } else if (path) {
      link.attrSet('href', `#${new URLSearchParams({ sheet: path }).toString()}`);
    } else if (!/^#[\w-]+=/.test(address)) {
      const kinds = 'a web address, another sheet such as week2.md, or a place such as #page=lab';
      this.tell('warning', `'${abridged(address, 40)}' leads nowhere; a link needs ${kinds}`, line);
      link.attrs = null;
    }
  }

  private formula(source: string, displayMode: boolean, line: number): string {
    const plain = `<code>${escapeHtml(source)}</code>`;
    if (this.room < 0) return plain;
    try {
      if (source.length > SHEET_LIMITS.formulaCharacters)
        throw new Error(`it is longer than the limit of ${SHEET_LIMITS.formulaCharacters} characters`);
      const html = katex.renderToString(source, { displayMode, strict: 'ignore', maxSize: LARGEST_EM });
      if ((this.room -= html.length) < 0)
        throw new Error('the formulas up to here exceed the limit on their size');
      return html;
    } catch (error) {
      const cause = error instanceof katex.ParseError ? error.rawMessage : (error as Error).message;
      this.tell('error', `the formula '${abridged(source.trim(), 40)}' cannot be set: ${cause}`, line);
      return plain;
    }
  }

  private tell(severity: Diagnostic['severity'], message: string, line: number): void {
    this.diagnostics.push({ severity, code: 'syntax', message, at: spanOfLine(this.file, line) });
  }
}
