// What planning gives, and a run takes.
import type { FrontierInput, FrontierOptions } from '../../analysis/index.js';
import type { MetaStrategy, Rules, Settings, Universe } from '../../backtest/index.js';
import type { Warning } from '../../common/index.js';
import type { BenchmarkSeries, Dataset } from '../../data/index.js';
import type { FactorReturns, TestedStrategy } from '../../evaluate/index.js';
import type { Path, StudyDocument } from '../document/document.js';
import type { Plugin } from '../schema/plugin.js';
import type { ParsedStudy } from '../schema/schema.js';

/** A measure of the user's, with the parameters that were written beside it. */
export interface MeasureUse {
  readonly plugin: Plugin;
  readonly params: Readonly<Record<string, unknown>>;
  /** Its position in `riskLimits`. Default: it is the `measure` of the strategy's parameters. */
  readonly limit?: number;
}

/** All the code that a strategy's walk runs. */
export const pluginsOf = ({ plugin, estimator, measures = [] }: StrategyConfig): Plugin[] =>
  [plugin, estimator, ...measures.map((use) => use.plugin)].filter((one) => one !== undefined);

export interface StrategyConfig extends Pick<TestedStrategy, 'name' | 'use' | 'params' | 'listed' | 'cell'> {
  /** Undefined for a strategy that follows others. */
  readonly plugin?: Plugin;
  /** The user's own, from `estimator.use`. */
  readonly estimator?: Plugin;
  readonly measures?: readonly MeasureUse[];
  /** Without the defaults and conversions that `params` has had. */
  readonly givenParams: Readonly<Record<string, unknown>>;
  /** The study's, with its own on top. */
  readonly rules: Rules;
  /** Where in the study one of its keys was set. */
  pathOf(...keys: Path): Path;
}

/** One strategy of a study, ready to walk. It has a `plugin` or else is a `meta` strategy. */
export interface PlannedStrategy extends StrategyConfig {
  readonly settings: Settings;
  readonly meta?: MetaStrategy;
}

export interface Draw {
  readonly universe: Universe;
  /** Of the first decision, in the universe's own rows. */
  readonly firstRow: number;
}

export interface Draws {
  readonly description: string;
  /** The name of 1/n. */
  readonly baseline: string;
  readonly draws: readonly Draw[];
  readonly warnings: readonly Warning[];
}

/** A study that has been read and checked whole. Nothing has been computed or written yet. */
export interface Plan {
  readonly title: string;
  readonly study: ParsedStudy;
  readonly document: StudyDocument;
  readonly dataset: Dataset;
  readonly firstRow: number;
  readonly strategies: readonly PlannedStrategy[];
  /** The name of a strategy, or of the `series`. */
  readonly benchmark: string;
  readonly series?: BenchmarkSeries;
  readonly universes?: Draws;
  /** The other values of `initialWealth` to repeat the study with. */
  readonly capacity?: readonly number[];
  readonly frontiers?: readonly { readonly input: FrontierInput; readonly options: FrontierOptions }[];
  readonly lastPrices?: Float64Array;
  /** With `inflation`: the index as it was known on each of the market's dates, or null. */
  readonly priceIndex?: readonly (number | null)[];
  /** With `evaluation.factors`: their returns from `firstRow` on. */
  readonly factors?: FactorReturns;
  readonly notices: readonly string[];
  readonly warnings: readonly Warning[];
}
