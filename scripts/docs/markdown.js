export const code = (text) => `\`${text}\``;

/** Text as it must be written in a table's cell. What is in backticks stays code. */
export const cell = (text) =>
  text.replace(/`[^`]*`|[*<]/g, (part) => (part.length > 1 ? part : `\\${part}`)).replaceAll('|', '\\|');

/** A cell may be a list of lines. A column that is empty throughout is dropped. */
export function table(headings, rows) {
  const cells = rows.map((row) => row.map((lines) => [lines].flat().map(cell).join('<br>')));
  const isUsed = (_, j) => cells.some((row) => row[j] !== '');
  const line = (row) => `| ${row.filter(isUsed).join(' | ')} |`;
  return [line(headings), `|${'---|'.repeat(headings.filter(isUsed).length)}`, ...cells.map(line)].join('\n');
}

export const orList = (items) => (items.length > 1 ? `${items.slice(0, -1).join(', ')} or ${items.at(-1)}` : items[0]);

/** Help is written in fragments, such as "the HTML report". */
export const sentence = (text) => text && text[0].toUpperCase() + text.slice(1) + (text.endsWith('.') ? '' : '.');

/** Splits "Default: …." or "(default: …)" off a description. */
export function splitDefault(description = '') {
  const found = /(?:^|(?<=\.) )[Dd]efault: (.+?)(?:\.(?= [A-Z`])|\.?$)| \(default: (.+)\)$/.exec(description);
  return { meaning: description.replace(found?.[0] ?? '', '').trim(), byDefault: found?.[1] ?? found?.[2] };
}
