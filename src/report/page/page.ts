// What a page holds, before it is HTML. Every string in it is plain text.
import type { Tabular } from '../../common/index.js';
import type { Chart, PageData } from './chart.js';
import { NOT_ENOUGH_DATA } from './format.js';

interface Captioned {
  readonly title: string;
  readonly caption?: string;
  /** Shares its row with another, where there is room. */
  readonly half?: boolean;
}

export interface TableBlock extends Captioned, Tabular {
  readonly kind: 'table';
  /** The first cell of each row names a strategy. */
  readonly ofStrategies?: boolean;
  /** The column by which the rows already run downwards. */
  readonly sortedBy?: number;
  /** On a phone each row takes a few lines, so that nothing is off the screen. */
  readonly wraps?: boolean;
}

export interface ChartBlock extends Captioned {
  readonly kind: 'chart';
  readonly chart: Chart;
}

export type Fact = readonly [label: string, value: string];

/** Panels of which the screen shows one, and paper all. */
export interface ChoiceBlock {
  readonly kind: 'choice';
  readonly label: string;
  readonly control: 'tabs' | 'menu';
  readonly panels: readonly { readonly name: string; readonly blocks: readonly Block[] }[];
}

type Tone = 'headline' | 'plain' | 'note' | 'alert';

export type Block =
  | TableBlock
  | ChartBlock
  | ChoiceBlock
  | { readonly kind: 'text'; readonly tone: Tone; readonly text: string }
  | { readonly kind: 'list'; readonly items: readonly string[] }
  | { readonly kind: 'facts'; readonly facts: readonly Fact[] }
  | { readonly kind: 'code'; readonly text: string };

/** Blocks, however nested. `false` and `undefined` leave nothing. */
export type Content = Block | false | undefined | readonly Content[];

export interface Section {
  readonly id: string;
  readonly title: string;
  /** A section with no blocks is left out. */
  readonly blocks: readonly Block[];
}

export interface Page extends Omit<PageData, 'charts'> {
  readonly title: string;
  readonly subtitle?: string;
  /** A word beside a strategy's name in tables, such as "ruined". */
  readonly badges: ReadonlyMap<string, string>;
  readonly sections: readonly Section[];
  /** The first section is a summary, which is all that prints unless the reader asks for everything. */
  readonly isSummarised?: boolean;
}

const blocksOf = (content: Content): Block[] =>
  !content ? [] : 'kind' in content ? [content] : content.flatMap(blocksOf);

export const section = (id: string, title: string, content: Content): Section => ({
  id,
  title,
  blocks: blocksOf(content),
});

export const text = (tone: Tone, words: string): Block => ({ kind: 'text', tone, text: words });

export const notEnoughData = (purpose: string): Block => text('note', `There is ${NOT_ENOUGH_DATA} ${purpose}.`);

export const factsOf = (facts: readonly (Fact | false)[]): Block => ({
  kind: 'facts',
  facts: facts.filter((fact) => fact !== false),
});

export const chartBlock = (title: string, caption: string | undefined, chart: Chart): ChartBlock => ({
  kind: 'chart',
  title,
  caption,
  chart,
});

export const half = (block: ChartBlock | TableBlock): Block => ({ ...block, half: true });

/** The parts of a caption that apply, as one. */
export const sentences = (...parts: readonly (string | false | undefined)[]): string => parts.filter(Boolean).join(' ');

/** One of the things to choose from. It is left out if it has no blocks. */
export type Pane = readonly [name: string, content: Content];

export function menuOf(label: string, panes: readonly Pane[]): ChoiceBlock | false {
  const panels = panes
    .map(([name, content]) => ({ name, blocks: blocksOf(content) }))
    .filter(({ blocks }) => blocks.length > 0);
  return panels.length > 0 && { kind: 'choice', label, control: 'menu', panels };
}

export function tabsOf(label: string, panes: readonly Pane[]): Content {
  const menu = menuOf(label, panes);
  return menu && (menu.panels.length > 1 ? { ...menu, control: 'tabs' } : menu.panels[0].blocks);
}
