import type { LegendKey } from './charts/drawing.js';
import { button, element } from './shared/dom.js';
import { swatch } from './shared/looks.js';
import type { Signal } from './shared/state.js';

/** A click hides or shows a series. A double click, or a click or Enter with Shift, hides all the others but `kept`. */
export function legend(
  keys: readonly LegendKey[],
  hidden: Signal<ReadonlySet<string>>,
  kept: string | undefined,
  onPoint: (position?: number) => void,
): HTMLElement {
  const names = keys.map(({ name }) => name);
  const toggle = (name: string) =>
    hidden.set(
      new Set(hidden.value.has(name) ? [...hidden.value].filter((other) => other !== name) : [...hidden.value, name]),
    );
  const isolate = (name: string) => {
    const others = names.filter((other) => other !== name && other !== kept);
    const alone = !hidden.value.has(name) && others.every((other) => hidden.value.has(other));
    hidden.set(new Set(alone ? [] : others));
  };
  const items = keys.map(({ name, look, mark }, position) => {
    const title = `${name}\nClick to hide or show. Double-click or Shift+Enter to hide the others.`;
    const item = element('button', { type: 'button', title }, swatch(look, mark), element('span', {}, name));
    item.addEventListener('click', ({ shiftKey }) => (shiftKey ? isolate(name) : toggle(name)));
    item.addEventListener('dblclick', () => isolate(name));
    item.addEventListener('pointerenter', ({ pointerType }) => pointerType === 'mouse' && onPoint(position));
    item.addEventListener('pointerleave', () => onPoint());
    return item;
  });
  const showAll = button('Show all', () => hidden.set(new Set()), { class: 'show-all' });
  // Names that start switched off stay folded away until the reader asks for them.
  const folded = new Set(names.filter((name) => hidden.value.has(name)));
  const unfold = button(
    '',
    () => {
      folded.clear();
      refresh();
    },
    { class: 'show-all' },
  );
  const refresh = () => {
    for (const name of folded) if (!hidden.value.has(name)) folded.delete(name);
    items.forEach((item, k) => (item.hidden = folded.has(names[k])));
    Object.assign(unfold, { hidden: folded.size === 0, textContent: `List ${folded.size} more` });
    items.forEach((item, k) => item.setAttribute('aria-pressed', String(!hidden.value.has(names[k]))));
    showAll.disabled = !names.some((name) => hidden.value.has(name));
  };
  hidden.listen(refresh);
  refresh();
  return element('div', { class: 'legend', role: 'group', 'aria-label': 'Series shown' }, ...items, unfold, showAll);
}
