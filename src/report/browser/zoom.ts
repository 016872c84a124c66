import { element, segmented } from './shared/dom.js';
import { span, wholeSpan, YEAR } from './shared/state.js';

const SHORTEST_SPAN = YEAR / 26;
/** A shorter drag, in pixels, is a click. */
const SHORTEST_DRAG = 12;

const [FIRST, LAST] = wholeSpan;

/** Shows `length` milliseconds from `from`, moved to lie within the run. */
function show(from: number, length: number): void {
  const kept = Math.min(LAST - FIRST, Math.max(SHORTEST_SPAN, length));
  const start = Math.max(FIRST, Math.min(from, LAST - kept));
  span.set([start, start + kept]);
}

const showAll = () => span.set(wholeSpan);

/** Buttons for the whole run and for its last years. */
export function spanButtons(): HTMLElement {
  const years = [10, 5, 3, 1].filter((count) => count * YEAR < 0.9 * (LAST - FIRST)).slice(-3);
  const lengths = [LAST - FIRST, ...years.map((count) => count * YEAR)];
  const names = ['All dates', ...years.map((count) => `${count}y`)];
  const { group, press } = segmented('Dates shown', names, (index) => show(LAST - lengths[index], lengths[index]));
  span.listen(() => press(span.value[1] === LAST ? lengths.indexOf(LAST - span.value[0]) : -1));
  return group;
}

const KEYS: ReadonlyMap<string, (from: number, length: number) => void> = new Map([
  ['+', (from, length) => show(from + length / 4, length / 2)],
  ['=', (from, length) => show(from + length / 4, length / 2)],
  ['-', (from, length) => show(from - length / 2, length * 2)],
  ['[', (from, length) => show(from - length / 4, length)],
  [']', (from, length) => show(from + length / 4, length)],
  ['0', showAll],
]);

/** A drag across `canvas` zooms to those dates and a double click goes back. Keys zoom and pan. */
export function enableZoom(canvas: HTMLElement, timeAt: (x: number) => number): void {
  const band = element('div', { class: 'zoom-band' });
  const xOf = (event: PointerEvent) => event.clientX - canvas.getBoundingClientRect().left;
  let anchor: number | undefined;
  const release = () => {
    anchor = undefined;
    band.remove();
  };
  canvas.classList.add('zoomable');
  canvas.addEventListener('pointerdown', (event) => {
    if (event.button === 0) anchor = xOf(event);
  });
  canvas.addEventListener('pointermove', (event) => {
    if (anchor === undefined || Math.abs(xOf(event) - anchor) < SHORTEST_DRAG) return;
    canvas.setPointerCapture(event.pointerId);
    Object.assign(band.style, {
      left: `${Math.min(anchor, xOf(event))}px`,
      width: `${Math.abs(xOf(event) - anchor)}px`,
    });
    canvas.append(band);
  });
  canvas.addEventListener('pointerup', (event) => {
    if (anchor !== undefined && band.isConnected) {
      const inView = (x: number) => Math.max(span.value[0], Math.min(span.value[1], timeAt(x)));
      const [from, to] = [anchor, xOf(event)].map(inView).sort((a, b) => a - b);
      show(from, to - from);
    }
    release();
  });
  canvas.addEventListener('pointercancel', release);
  canvas.addEventListener('pointerleave', release);
  canvas.addEventListener('dblclick', showAll);
  canvas.addEventListener('keydown', ({ key, ctrlKey, metaKey }) => {
    if (!ctrlKey && !metaKey) KEYS.get(key)?.(span.value[0], span.value[1] - span.value[0]);
  });
}
