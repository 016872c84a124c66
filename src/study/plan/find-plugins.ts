// From what a study writes under `use` to the code that it means.
import { META_STRATEGIES } from '../../backtest/index.js';
import { InputError, suggest } from '../../common/index.js';
import { ESTIMATORS, type CustomEstimator } from '../../estimate/index.js';
import { MEASURES, type CustomMeasure } from '../../measures/index.js';
import type { Path, StudyDocument } from '../document/document.js';
import { declarationOf, type Declaration } from '../schema/declaration.js';
import {
  BUILT_IN,
  builtInPlugin,
  isPluginPath,
  type Plugin,
  type PluginCode,
  type PluginLoader,
  type PluginRole,
} from '../schema/plugin.js';
import type { StrategySpec } from '../schema/schema.js';

/** What people call a strategy, where that is far from its name here. */
const KNOWN_AS = new Map([
  ['1/n', 'equal-weight'],
  ['erc', 'risk-parity'],
  ['expected-shortfall', 'cvar'],
  ['herc', 'hierarchical-equal-risk'],
  ['hrp', 'hierarchical-risk-parity'],
  ['markowitz', 'mean-variance'],
  ['nco', 'nested-clusters'],
  ['tangency', 'max-sharpe'],
]);

const noPluginFiles: PluginLoader = (_path, _timeout, role) => {
  const maker = `define${role[0].toUpperCase()}${role.slice(1)}`;
  throw new InputError('BAD_PLUGIN', `A plugin file cannot be loaded here. Pass what ${maker} returns instead.`);
};

/** Loads each file once. */
export class PluginFinder {
  readonly #files = new Map<string, Plugin>();

  constructor(
    private readonly document: StudyDocument,
    private readonly timeout: number,
    private readonly load = noPluginFiles,
  ) {}

  /** A meta-strategy is declared, but has no plugin. */
  async strategy(use: StrategySpec['use'], path: Path): Promise<Plugin | Declaration> {
    if (typeof use !== 'string') return fromObject(use);
    const meta = META_STRATEGIES.find(({ name }) => name === use);
    const known = meta ? declarationOf(meta, true) : builtInPlugin(use);
    if (known || isPluginPath(use)) return known ?? this.#fromFile(use, 'strategy', path);
    const suggestion = suggest(use, [...BUILT_IN.keys(), ...META_STRATEGIES.map(({ name }) => name)]);
    const guess = KNOWN_AS.get(use.toLowerCase());
    if (MEASURES.some(({ name }) => name === use)) {
      const cure = `To minimise it, write { use: mean-risk, params: { measure: ${use} } }.`;
      throw this.document.refusal(
        path,
        `is "${use}", which is a risk measure and no strategy. ${cure}`,
        'UNKNOWN_STRATEGY',
      );
    }
    const nearest = guess ? `Did you mean "${guess}"? ` : suggestion.endsWith('?') ? `${suggestion} ` : '';
    const cure = `${nearest}"tailwalk strategies" lists them all. Your own is given by its path, as in ./mine.ts.`;
    throw this.document.refusal(path, `is "${use}", which is not a built-in strategy. ${cure}`, 'UNKNOWN_STRATEGY');
  }

  async estimator(use: string | CustomEstimator, path: Path): Promise<Plugin> {
    if (typeof use !== 'string') return fromObject(use);
    if (isPluginPath(use)) return this.#fromFile(use, 'estimator', path);
    const builtIn = ESTIMATORS.find(({ name }) => name === use);
    const cure = builtIn ? `For the built-in one, set ${builtIn.kind} instead.` : 'Write it as in ./mine.ts.';
    throw this.document.refusal(path, `is "${use}", but must be the path of your own estimator. ${cure}`);
  }

  async measure(use: string | CustomMeasure, path: Path): Promise<Plugin> {
    return typeof use === 'string' ? this.#fromFile(use, 'measure', path) : fromObject(use);
  }

  async #fromFile(use: string, role: PluginRole, path: Path): Promise<Plugin> {
    const key = `${role} ${use}`;
    try {
      const plugin = this.#files.get(key) ?? (await this.load(this.document.files.locate(use), this.timeout, role));
      this.#files.set(key, plugin);
      return plugin;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(error.code, `${this.document.place(path)}: ${error.message}`);
    }
  }
}

const fromObject = (code: PluginCode[PluginRole]): Plugin => ({
  ...declarationOf(code, false),
  source: { kind: 'object', code },
  isRepeatable: false,
});
