// Elements are made one by one, and strings become text nodes: no name is ever parsed as HTML.
type Attributes = Readonly<Record<string, string | number>>;
type Child = Node | string;

function fill<Made extends Element>(made: Made, attributes: Attributes, children: readonly Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

export const element = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
) => fill(document.createElement(tag), attributes, children);

export const svgElement = (tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

export function button(label: string, onClick: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const made = element('button', { type: 'button', ...attributes }, label);
  made.addEventListener('click', onClick);
  return made;
}

export const findAll = (root: ParentNode, selector: string): HTMLElement[] => [
  ...root.querySelectorAll<HTMLElement>(selector),
];

export function find<Found extends Element = HTMLElement>(root: ParentNode, selector: string): Found {
  const found = root.querySelector<Found>(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return found;
}

/** Buttons of which at most one is pressed. */
export function segmented(label: string, names: readonly string[], onChoose: (index: number) => void, first = 0) {
  const press = (pressed: number) =>
    buttons.forEach((each, index) => each.setAttribute('aria-pressed', String(index === pressed)));
  const buttons = names.map((name, index) =>
    button(name, () => {
      press(index);
      onChoose(index);
    }),
  );
  press(first);
  return { group: element('div', { class: 'segmented', role: 'group', 'aria-label': label }, ...buttons), press };
}
