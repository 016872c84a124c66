import type { ChartView } from './chart-view.js';
import { button, find, findAll } from './shared/dom.js';

const root = document.documentElement;

/** In the page's pixels, between the margins of US Letter, which is shorter than A4. */
const PAGE_HEIGHT = 1160;
/** The sizes of type to try, first with the chart's legend. The table has the same keys, so the legend can go. */
const LAYOUTS = [
  ...[15, 14, 13].map((size) => ({ size, hasLegend: true })),
  ...[14, 13, 12, 11, 10, 9].map((size) => ({ size, hasLegend: false })),
];

/** Takes the first layout in which the summary fits one page down to its chart, and a second from its table on. */
function fitSummary(): void {
  const chart = document.querySelector('#summary figure.chart');
  if (!chart) return;
  const bottomOf = (part: Element) => part.getBoundingClientRect().bottom;
  for (const { size, hasLegend } of LAYOUTS) {
    root.style.fontSize = `${size}px`;
    root.classList.toggle('crowded', !hasLegend);
    const first = bottomOf(chart) - document.body.getBoundingClientRect().top;
    if (Math.max(first, bottomOf(find(document, '#summary')) - bottomOf(chart)) <= PAGE_HEIGHT) return;
  }
}

/**
 * Paper gets every panel and chart of what is printed, in the light theme and at its own width. A report prints as its
 * summary, unless the reader presses the second of the buttons that this returns.
 */
export function preparePrinting(charts: readonly ChartView[]): HTMLElement[] {
  let folded: HTMLElement[] = [];
  addEventListener('beforeprint', () => {
    folded = findAll(document, 'details:not([open], .export)');
    for (const details of folded) details.setAttribute('open', '');
    root.classList.add('paper');
    if (!root.classList.contains('everything')) fitSummary();
    for (const chart of charts) chart.drawForPaper();
  });
  addEventListener('afterprint', () => {
    for (const details of folded) details.removeAttribute('open');
    root.classList.remove('paper', 'everything', 'crowded');
    root.style.fontSize = '';
    for (const chart of charts) chart.invalidate();
  });
  const printer = (label: string, everything: boolean) =>
    button(label, () => {
      root.classList.toggle('everything', everything);
      print();
    });
  const hasMoreThanSummary = document.querySelector('.summarised section + section') !== null;
  return hasMoreThanSummary
    ? [printer('Print summary', false), printer('Print everything', true)]
    : [printer('Print', false)];
}
