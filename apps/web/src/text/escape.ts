/** Text for an XML element or attribute. XML has no way to write control characters, so they go. */
export function xmlText(text: string): string {
  return text
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, ' ');
}

/** A quoted string of the DOT language with a line for each text. Graphviz reads entities in it too. */
export function dotString(...lines: readonly string[]): string {
  const escaped = (line: string): string =>
    line
      .replace(/["\\]/g, '\\$&')
      .replaceAll('&', '&amp;')
      .replace(/\p{Cc}/gu, ' ');
  return `"${lines.map(escaped).join('\\n')}"`;
}
