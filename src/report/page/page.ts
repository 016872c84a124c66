// What a page holds, before it is HTML. Every string in it is plain text.
import type { Tabular } from '../table-formats.js';
import type { Chart, PageData } from './chart.js';

export type Column = Tabular['columns'][number] & { readonly explanation?: string };

interface Captioned {
  readonly title: string;
  readonly caption?: string;
  /** Shares its row with another, where there is room. */
  readonly half?: boolean;
}

export interface TableBlock extends Captioned, Tabular {
  readonly kind: 'table';
  readonly columns: readonly Column[];
  /** The first cell of each row names a strategy. */
  readonly ofStrategies?: boolean;
  /** The column by which the rows already run downwards. */
  readonly sortedBy?: number;
}

export interface ChartBlock extends Captioned {
  readonly kind: 'chart';
  readonly chart: Chart;
}

export type Fact = readonly [label: string, value: string];

export interface Panel {
  readonly name: string;
  readonly blocks: readonly Block[];
}

/** Panels of which the screen shows one, and paper all. */
export interface ChoiceBlock {
  readonly kind: 'choice';
  readonly label: string;
  readonly control: 'tabs' | 'menu';
  readonly panels: readonly Panel[];
}

export type Block =
  | TableBlock
  | ChartBlock
  | ChoiceBlock
  | { readonly kind: 'text'; readonly tone: 'headline' | 'plain' | 'note' | 'alert'; readonly text: string }
  | { readonly kind: 'list'; readonly items: readonly string[] }
  | { readonly kind: 'facts'; readonly facts: readonly Fact[] }
  | { readonly kind: 'code'; readonly text: string };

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
}

export const text = (tone: Extract<Block, { kind: 'text' }>['tone'], words: string): Block => ({
  kind: 'text',
  tone,
  text: words,
});

/** The parts of a caption that apply, as one. */
export const sentences = (...parts: readonly (string | false | undefined)[]): string => parts.filter(Boolean).join(' ');

export const tabsOf = (label: string, panels: readonly Panel[]): Block[] =>
  panels.length > 1 ? [{ kind: 'choice', label, control: 'tabs', panels }] : panels.flatMap(({ blocks }) => blocks);

export const menuOf = (label: string, panels: readonly Panel[]): Block[] =>
  panels.length > 0 ? [{ kind: 'choice', label, control: 'menu', panels }] : [];
