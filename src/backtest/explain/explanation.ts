/** Why one asset has its weight. */
export interface AssetExplanation {
  readonly asset: string;
  /** The target, as a share of the account. */
  readonly weight: number;
  /** Its share xᵢ∂ᵢρ / Σxⱼ∂ⱼρ of the risk. Null where there is no window to measure it on, or no risk. */
  readonly riskShare: number | null;
  readonly reason: string;
  /** The estimates for one period of the window. Null where the asset was not in it. */
  readonly mean: number | null;
  readonly stdev: number | null;
}

/** A limit that holds the optimum back. */
export interface BindingLimit {
  /** Its key in `constraints`. */
  readonly constraint: string;
  /** A bound has its asset. */
  readonly asset?: string;
  /** Any other limit has the name of its group, exposure or measure, or else its key again. */
  readonly name?: string;
  /** A `min` is eased by lowering it, and a `max` by raising it. */
  readonly side: 'min' | 'max';
  readonly limit: number;
  /** The shadow price: the rate at which the objective improves as this limit alone is eased. */
  readonly price: number;
}

/** What can be said of a decision from inside it. Plain data, so that it can travel from a thread. */
export interface DecisionExplanation {
  /** What was optimised, such as "minimise the variance". Null where no optimum set the weights. */
  readonly goal: string | null;
  /** The risk that `riskShare` divides. */
  readonly riskMeasure: string | null;
  readonly assets: readonly AssetExplanation[];
  /** The dearest first. */
  readonly binding: readonly BindingLimit[];
  /** The same for limits that the strategy set itself, which have no key. */
  readonly ownLimits: readonly Required<Omit<BindingLimit, 'constraint' | 'asset'>>[];
  /** In whole sentences. */
  readonly notes: readonly string[];
}
