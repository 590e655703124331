import 'katex/dist/katex.min.css';
import DOMPurify from 'dompurify';
import { memo, type MouseEvent } from 'react';

/** The reader writes none of what is forbidden here. This is the second guard, and the page's policy the third. */
const RULES = {
  USE_PROFILES: { html: true, svg: true, mathMl: true },
  FORBID_TAGS: [
    'style',
    'form',
    'input',
    'button',
    'audio',
    'video',
    'source',
    'image',
    'mglyph',
    'annotation',
  ],
  FORBID_ATTR: ['id', 'name', 'srcset', 'background'],
  ADD_ATTR: ['target'],
  ADD_FORBID_CONTENTS: ['annotation'],
};

/** A link to a place in the page, such as `#page=lab`, keeps the sheet open. */
function followInSheet(event: MouseEvent): void {
  const address = (event.target as Element).closest('a')?.getAttribute('href') ?? '';
  if (!/^#(page|view|property|step|exercise)=/.test(address)) return;
  const fields = new URLSearchParams(address.slice(1));
  const isMove = ['step', 'exercise'].some((name) => fields.has(name));
  for (const [name, value] of new URLSearchParams(location.hash.slice(1))) {
    const isKept = !isMove || name === 'sheet' || name === 'saved';
    if (isKept && !fields.has(name) && name !== 'page') fields.set(name, value);
  }
  event.preventDefault();
  location.hash = fields.toString();
}

export const Prose = memo(function Prose({ html }: { html: string }) {
  return (
    <div
      className="prose"
      onClick={followInSheet}
      dangerouslySetInnerHTML={{ __html: DOMPurify.sanitize(html, RULES) }}
    />
  );
});
