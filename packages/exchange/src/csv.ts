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
