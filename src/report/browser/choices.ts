import { element, find, findAll, segmented } from './shared/dom.js';

/** Shows one of the panels in `choice`, with tabs or a menu to change it. */
export function enhanceChoice(choice: HTMLElement): void {
  const { label = '', control } = choice.dataset;
  const panels = findAll(choice, ':scope > .panel');
  const names = panels.map((panel) => find(panel, '.panel-name').textContent);
  const show = (chosen: number) => panels.forEach((panel, index) => panel.classList.toggle('chosen', index === chosen));
  show(0);
  if (control === 'tabs') return choice.prepend(segmented(label, names, show).group);
  if (names.length === 1)
    return choice.prepend(element('p', { class: 'menu' }, element('span', {}, label), element('b', {}, names[0])));
  const menu = element('select', {}, ...names.map((name) => element('option', {}, name)));
  menu.addEventListener('change', () => show(menu.selectedIndex));
  choice.prepend(element('label', { class: 'menu' }, element('span', {}, label), menu));
}
