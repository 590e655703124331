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

const NUMBER = /^-?\d+(\.\d+)?(e[-+]?\d+)?$/;

function csvField(value: string | number | boolean | undefined): string {
  const text = String(value ?? '');
  // A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) && !NUMBER.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function csvOf(rows: readonly (readonly (string | number | boolean | undefined)[])[]): string {
  return rows.map((row) => `${row.map(csvField).join(',')}\r\n`).join('');
}
