import type { CellFormat, TableCell, Tabular } from '../../common/index.js';
import { offerDownloads, tableDownloads } from './downloads.js';
import { find, findAll } from './shared/dom.js';
import { hasLook, strategyLook, swatch } from './shared/looks.js';

function valueOf({ dataset, classList, textContent }: HTMLElement): TableCell {
  if (dataset.value !== undefined) return Number(dataset.value);
  return classList.contains('missing') ? null : (dataset.strategy ?? textContent);
}

/** The table in its present order. */
function read(table: HTMLTableElement): Tabular {
  const columns = findAll(table, 'thead th').map(({ textContent, dataset }) => ({
    label: textContent,
    format: dataset.format as CellFormat,
    decimals: dataset.decimals === undefined ? undefined : Number(dataset.decimals),
  }));
  return { columns, rows: [...table.tBodies[0].rows].map(({ cells }) => [...cells].map(valueOf)) };
}

const collator = new Intl.Collator('en', { numeric: true });

/** An undefined figure comes last, whichever the direction. */
function compare(a: TableCell, b: TableCell, direction: number): number {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  return direction * (typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(String(a), String(b)));
}

function sortBy(table: HTMLTableElement, column: number): void {
  const headers = findAll(table, 'thead th');
  const header = headers[column];
  const order = header.getAttribute('aria-sort');
  const ascending = order ? order === 'descending' : header.dataset.format === 'text';
  for (const other of headers) other.removeAttribute('aria-sort');
  header.setAttribute('aria-sort', ascending ? 'ascending' : 'descending');
  const [body] = table.tBodies;
  const rows = [...body.rows].map((row) => ({ row, value: valueOf(row.cells[column]) }));
  body.replaceChildren(...rows.sort((a, b) => compare(a.value, b.value, ascending ? 1 : -1)).map(({ row }) => row));
}

export function enhanceTable(figure: HTMLElement): void {
  const table = find<HTMLTableElement>(figure, 'table');
  findAll(table, 'thead button').forEach((header, column) =>
    header.addEventListener('click', () => sortBy(table, column)),
  );
  for (const cell of findAll(table, '[data-strategy]')) {
    const name = cell.dataset.strategy ?? '';
    if (hasLook(name)) cell.prepend(swatch(strategyLook(name), 'line'));
  }
  // The benchmark's row sticks just below the headings, however many lines they take.
  const head = find(table, 'thead');
  if (figure.querySelector('.long'))
    new ResizeObserver(() => table.style.setProperty('--heading-height', `${head.offsetHeight}px`)).observe(head);
  const downloads = tableDownloads(() => read(table));
  offerDownloads(figure, downloads);
}
