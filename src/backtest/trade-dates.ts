import type { TradeDate } from '../costs/index.js';
import type { History } from '../data/index.js';
import { sampleStdev } from '../math/index.js';
import { RollingWindows } from './rolling-windows.js';
import type { Settings } from './settings.js';

const TRADING_DAYS = 252;

/** Tells the costs what is known at a trade. Nothing is computed until a cost asks. */
export class TradeDates {
  #decision?: { readonly row: number; readonly dailyStdev: TradeDate['dailyStdev'] };

  constructor(
    private readonly history: History,
    private readonly settings: Pick<Settings, 'window' | 'estimator'>,
  ) {}

  /** A trade on `row`, after a latest decision on the row `decidedOn`. */
  on(row: number, decidedOn = row): TradeDate {
    return { row, dailyStdev: (column) => this.#stdevsOn(decidedOn)(column) };
  }

  /** An asset that is held but not eligible may lack some of the window's rows, and is measured on the others. */
  #stdevsOn(row: number): TradeDate['dailyStdev'] {
    if (this.#decision?.row === row) return this.#decision.dailyStdev;
    const windows = new RollingWindows(this.history, this.settings.window, this.settings.estimator);
    const span = windows.span(row);
    const { assets, returns, rows } = windows.past(span);
    const perDay = Math.sqrt(windows.periodsPerYear(span) / TRADING_DAYS);
    const known: number[] = [];
    const own = new Float64Array(rows.length);
    const measure = (column: number) => {
      let count = 0;
      for (let t = 0; t < rows.length; t++) {
        const value = returns[rows[t] * assets.length + column];
        if (!Number.isNaN(value)) own[count++] = value;
      }
      return count < 2 ? NaN : sampleStdev(own.subarray(0, count)) * perDay;
    };
    this.#decision = { row, dailyStdev: (column) => (known[column] ??= measure(column)) };
    return this.#decision.dailyStdev;
  }
}
