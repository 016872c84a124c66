import type { Tabular } from '../../common/index.js';
import { toCsv, toLatex, toMarkdown } from '../table-formats.js';
import { button, element, find } from './shared/dom.js';

export interface FileExport {
  readonly label: string;
  readonly extension: string;
  contents(): Blob | Promise<Blob>;
}

/** Without it Excel reads UTF-8 as another encoding. */
const BYTE_ORDER_MARK = '\uFEFF';

export const tableDownloads = (table: () => Tabular): FileExport[] => [
  { label: 'CSV', extension: 'csv', contents: () => new Blob([BYTE_ORDER_MARK, toCsv(table())], { type: 'text/csv' }) },
  { label: 'Markdown', extension: 'md', contents: () => new Blob([toMarkdown(table())], { type: 'text/markdown' }) },
  { label: 'LaTeX', extension: 'tex', contents: () => new Blob([toLatex(table())], { type: 'application/x-tex' }) },
];

export const titleOf = (figure: HTMLElement): string => find(figure, 'h3').textContent;

async function save(title: string, { extension, contents }: FileExport): Promise<void> {
  const stem =
    title
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu)
      ?.join('-')
      .slice(0, 80) ?? 'tailwalk';
  const href = URL.createObjectURL(await contents());
  element('a', { href, download: `${stem}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Puts an Export menu beside the figure's title. */
export function offerDownloads(figure: HTMLElement, downloads: readonly FileExport[]): void {
  const title = titleOf(figure);
  const summary = element('summary', { 'aria-label': `Export ${title}` }, 'Export');
  const close = () => {
    menu.open = false;
    summary.focus();
  };
  const choices = downloads.map((download) =>
    button(download.label, () => {
      close();
      void save(title, download);
    }),
  );
  const menu = element('details', { class: 'export' }, summary, element('div', {}, ...choices));
  menu.addEventListener('keydown', ({ key }) => key === 'Escape' && close());
  document.addEventListener('click', ({ target }) => {
    if (menu.open && target instanceof Node && !menu.contains(target)) menu.open = false;
  });
  find(figure, 'figcaption').append(menu);
}
