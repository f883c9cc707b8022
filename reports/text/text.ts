// Text from users' files stays text wherever it is shown.

/** Spells out control and direction characters, which could drive a terminal or disguise a line. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Cs}\uFFFE\uFFFF]/gu,
    (character) => `\\u${(character.codePointAt(0) ?? 0).toString(16).padStart(4, '0')}`,
  );
}

/** For HTML and SVG, in content and in attribute values. */
export function escapeMarkup(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A spreadsheet runs a cell that begins with one of these signs as a formula; an apostrophe keeps it text. */
export function csvText(text: string): string {
  return printable(text).replace(/^(?=\s*[=+\-@])/, "'");
}

/** JSON in which no character can drive a terminal. */
export function toJson(value: unknown): string {
  const unit = (code: string): string => `\\u${code.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const unsafe = /[\u007f-\u009f\p{Cf}\p{Zl}\p{Zp}]/gu;
  // A list of numbers takes one line. No string can match, as none holds a line break.
  const text = JSON.stringify(value, null, 2).replace(/\[\n[-+\d.e,\s]+\]/g, (list) =>
    list.replace(/\s/g, '').replaceAll(',', ', '),
  );
  return `${text.replace(unsafe, (character) => character.split('').map(unit).join(''))}\n`;
}

/** A name that is one path segment on every system, and no hidden file, option or device. */
export function safeFileName(name: string): string {
  const safe = name
    .replace(/[^\w.-]+/g, '_')
    .replace(/^[.-]+|\.+$/g, '_')
    .slice(0, 100);
  return safe === '' || /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(safe) ? `_${safe}` : safe;
}

/** Breaks text at spaces into lines of at most `width` columns. Later lines begin with `indent`. */
export function wrap(text: string, indent: string, width: number = 80): string {
  const lines = [''];
  for (const word of text.match(/ *\S+/g) ?? []) {
    const last = lines[lines.length - 1];
    if (last.length + word.length <= width || last.length <= indent.length) lines[lines.length - 1] += word;
    else lines.push(indent + word.trimStart());
  }
  return lines.join('\n');
}

/** `2,880`. Unlike `toLocaleString`, it needs no locale data, which is slow to load. */
export function withCommas(count: number): string {
  return count >= 1e12 ? count.toExponential(1) : String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${withCommas(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function listed(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items[items.length - 1]}` : items.join('');
}

/** Lines of a table: the first column to the left, the others to the right. */
export function alignColumns(rows: readonly (readonly string[])[], gap: string = '  '): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row.map((cell, i) => (i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))).join(gap),
  );
}
