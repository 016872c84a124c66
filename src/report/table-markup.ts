import { counted, type TableCell } from '../common/index.js';
import { markup, type Markup } from './markup.js';
import type { Page, TableBlock } from './page/page.js';
import { formatRows } from './table-formats.js';

/** A longer table scrolls in a box of its own. */
const MOST_ROWS_IN_VIEW = 30;
/** Text up to this length, such as a date, stays on one line. */
const LONGEST_UNBROKEN = 24;
const MOST_FIGURES_TO_A_LINE = 5;

/** The script sorts and exports from `data-value`, which holds a figure in full. */
function cellMarkup(cell: TableCell, shown: string, isText: boolean): Markup {
  if (isText)
    return markup`<td class="text${shown.length <= LONGEST_UNBROKEN && ' short'}">${cell === null ? '' : shown}</td>`;
  if (typeof cell === 'number' && Number.isFinite(cell)) return markup`<td data-value="${cell}">${shown}</td>`;
  return markup`<td class="missing">${shown}</td>`;
}

function strategyMarkup(name: string, { badges }: Page, row: readonly TableCell[]): Markup {
  const given = badges.get(name);
  const isInRow = row.slice(1).some((cell) => typeof cell === 'string' && cell.toLowerCase() === given);
  const badge = !isInRow && given;
  const label = badge && markup` <span class="badge${badge !== 'benchmark' && ' alarm'}">${badge}</span>`;
  return markup`<th scope="row" data-strategy="${name}"><span class="name">${name}</span>${label}</th>`;
}

function headerMarkup({ columns, sortedBy }: TableBlock): Markup[] {
  return columns.map(({ label, format, decimals, explanation }, j) => {
    const attributes = [
      decimals !== undefined && markup` data-decimals="${decimals}"`,
      explanation && markup` title="${explanation}"`,
      j === sortedBy && markup` aria-sort="descending"`,
    ];
    // A heading may break between its words, but not at the hyphen of "p-value".
    const words = label.split(/(\S+-\S+)/).map((part, k) => (k % 2 ? markup`<span>${part}</span>` : part));
    return markup`<th scope="col" data-format="${format}"${attributes}><button type="button">${words}</button></th>`;
  });
}

function glossaryMarkup({ columns }: TableBlock): Markup | false {
  const terms = columns.flatMap(({ label, explanation }) =>
    explanation ? [markup`<div><dt>${label}</dt><dd>${explanation}</dd></div>`] : [],
  );
  return (
    terms.length > 0 &&
    markup`<details class="glossary"><summary>What the columns mean</summary><dl>${terms}</dl></details>`
  );
}

/** On a phone, the lines of one row are about equally full. */
function figuresToALine({ columns }: TableBlock): number {
  const figures = columns.filter(({ format }) => format !== 'text').length;
  return Math.max(3, Math.ceil(figures / Math.ceil(figures / MOST_FIGURES_TO_A_LINE)));
}

export function tableMarkup(table: TableBlock, page: Page): Markup {
  const rows = formatRows(table).map((row, i) => {
    const cells = row.map((shown, j) =>
      j === 0 && table.ofStrategies
        ? strategyMarkup(shown, page, table.rows[i])
        : cellMarkup(table.rows[i][j], shown, table.columns[j].format === 'text'),
    );
    const isBenchmark = table.ofStrategies && table.rows[i][0] === page.strategies.at(0);
    return markup`<tr${isBenchmark && markup` class="benchmark"`}>${cells}</tr>\n`;
  });
  const long = rows.length > MOST_ROWS_IN_VIEW;
  const rowCount =
    long && markup`<p class="note row-count">Scroll the table for all ${counted(rows.length, 'row')}.</p>`;
  return markup`<div class="scroll${long && ' long'}" tabindex="0" role="group" aria-label="${table.title}"><table${table.ofStrategies && markup` class="of-strategies${table.wraps && ` wraps by-${figuresToALine(table)}`}"`}>
<thead><tr>${headerMarkup(table)}</tr></thead>
<tbody>${rows}</tbody></table></div>${rowCount}${glossaryMarkup(table)}`;
}
