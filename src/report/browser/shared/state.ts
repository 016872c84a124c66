import type { PageData } from '../../page/chart.js';
import { find } from './dom.js';

/** A value that tells its listeners when it is set. */
export class Signal<Value> {
  readonly #listeners: (() => void)[] = [];

  constructor(private current: Value) {}

  get value(): Value {
    return this.current;
  }

  set(value: Value): void {
    this.current = value;
    for (const listener of this.#listeners) listener();
  }

  listen(listener: () => void): void {
    this.#listeners.push(listener);
  }
}

/** Two instants, in milliseconds. */
export type TimeRange = readonly [from: number, to: number];

export const YEAR = 365.25 * 86_400_000;

export const pageData = JSON.parse(find(document, '#page-data').textContent) as PageData;

export const wholeSpan: TimeRange = pageData.span
  ? [Date.parse(pageData.span[0]), Date.parse(pageData.span[1])]
  : [0, 0];

/** The dates that every timeline shows. */
export const span = new Signal(wholeSpan);

export const hiddenStrategies = new Signal<ReadonlySet<string>>(new Set(pageData.hidden));
