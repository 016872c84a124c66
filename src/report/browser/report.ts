// The page's script. The text and the tables are there without it; it adds the charts and the controls.
import { ChartView } from './chart-view.js';
import { enhanceChoice } from './choices.js';
import { preparePrinting } from './printing.js';
import { button, element, find, findAll } from './shared/dom.js';
import { pageData } from './shared/state.js';
import { enhanceTable } from './tables.js';

const root = document.documentElement;

findAll(document, '.choice').forEach(enhanceChoice);
findAll(document, 'figure.table').forEach(enhanceTable);
const charts = findAll(document, 'figure.chart').map(
  (figure) => new ChartView(figure, pageData.charts[Number(figure.dataset.chart)]),
);
const redraw = () => charts.forEach((chart) => chart.invalidate());

function themeButton(): HTMLElement {
  const prefersDark = matchMedia('(prefers-color-scheme: dark)');
  const setDark = (dark: boolean) => {
    root.classList.toggle('dark', dark);
    toggle.textContent = dark ? 'Light' : 'Dark';
    redraw();
  };
  const toggle = button('', () => setDark(!root.classList.contains('dark')), {
    class: 'theme',
    title: 'Change the theme',
  });
  prefersDark.addEventListener('change', () => setDark(prefersDark.matches));
  setDark(prefersDark.matches);
  return toggle;
}

function markCurrentSection(): void {
  const onCross = (entries: IntersectionObserverEntry[]) => {
    const current = entries.findLast(({ isIntersecting }) => isIntersecting)?.target;
    if (!current) return;
    for (const link of findAll(document, 'nav a'))
      link.setAttribute('aria-current', String(link.getAttribute('href') === `#${current.id}`));
  };
  const observer = new IntersectionObserver(onCross, { rootMargin: '-20% 0px -79% 0px' });
  for (const section of findAll(document, 'section')) observer.observe(section);
}

/** Phones hide scroll bars, so an edge that has more beyond it fades. */
function hintAtOverflow(box: HTMLElement): void {
  const refresh = () => box.classList.toggle('more', box.scrollLeft + box.clientWidth < box.scrollWidth - 2);
  box.addEventListener('scroll', refresh, { passive: true });
  new ResizeObserver(refresh).observe(box);
}

findAll(document, '.scroll, .frame').forEach(hintAtOverflow);
find(document, 'header').append(element('div', { class: 'actions' }, themeButton(), ...preparePrinting(charts)));
markCurrentSection();
root.classList.add('scripted');
