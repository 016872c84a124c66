// From a study's `strategies` to one config for each cell, with its plugin loaded and its parameters checked.
import { META_STRATEGIES, rulesSchema, type Rules } from '../../backtest/index.js';
import { InputError, suggest } from '../../common/index.js';
import type { TestedStrategy } from '../../evaluate/index.js';
import type { Path, StudyDocument } from '../document/document.js';
import { withValue } from '../document/overrides.js';
import { validate } from '../document/validate.js';
import { declarationOf, type Declaration } from '../schema/declaration.js';
import { BUILT_IN, builtInPlugin, isPluginPath, type Plugin, type PluginLoader } from '../schema/plugin.js';
import { MOST_STRATEGIES, type ParsedStudy, type StrategySpec } from '../schema/schema.js';
import { axesOf, cellsOf, countCells, labelOf, type GridCell } from './grid.js';
import { namesOf } from './names.js';
import type { StrategyConfig } from './plan.js';
import { mergeRules, refuseIdleBand } from './rules.js';

/** What people call a strategy, where that is far from its name here. */
const KNOWN_AS = new Map([
  ['1/n', 'equal-weight'],
  ['erc', 'risk-parity'],
  ['expected-shortfall', 'cvar'],
  ['hrp', 'hierarchical-risk-parity'],
  ['markowitz', 'mean-variance'],
  ['tangency', 'max-sharpe'],
]);

const noPluginFiles: PluginLoader = () => {
  throw new InputError('BAD_PLUGIN', 'A plugin file cannot be loaded here. Pass what defineStrategy returns instead.');
};

export async function configureStrategies(
  study: ParsedStudy,
  document: StudyDocument,
  loadPlugin = noPluginFiles,
): Promise<StrategyConfig[]> {
  const specs = study.strategies.map((spec): StrategySpec => (typeof spec === 'string' ? { use: spec } : spec));
  refuseIdleBand(study, [], document);
  for (const [i, spec] of specs.entries()) refuseIdleBand(spec, ['strategies', i], document);
  const found = new Map<StrategySpec['use'], Plugin | Declaration>();
  const load = (path: string) => loadPlugin(path, study.timeout);
  for (const [i, { use }] of specs.entries())
    if (!found.has(use)) found.set(use, await findStrategy(use, ['strategies', i, 'use'], document, load));
  const declarations = specs.map(({ use }) => found.get(use) as Plugin | Declaration);
  const names = namesOf(specs, declarations);

  const configs: StrategyConfig[] = [];
  for (const [i, spec] of specs.entries()) {
    const path = ['strategies', i];
    const declared = declarations[i];
    const axes = axesOf(spec.grid ?? {}, declared.paramNames, [...path, 'grid'], document);
    const count = configs.length + countCells(axes);
    if (count > MOST_STRATEGIES) {
      const problem = `brings the study to ${count} strategies, and the limit is ${MOST_STRATEGIES}. Try fewer values.`;
      throw document.refusal([...path, 'grid'], problem, 'TOO_LARGE');
    }
    for (const cell of cellsOf(axes)) {
      const pathOf = (...keys: Path) => originOf(keys, spec, cell, path);
      const placeOf = (keys: Path) => document.place(pathOf(...keys));
      const { params: givenParams, rules } = applyCell(cell, mergeRules(study, spec), spec, placeOf);
      const params = await declared.parseParams(givenParams, (keys) => placeOf(['params', ...keys]));
      configs.push({
        ...namingOf(names[i], cell),
        use: typeof spec.use === 'string' ? spec.use : spec.use.name,
        params: params as StrategyConfig['params'],
        listed: true,
        plugin: 'source' in declared ? declared : undefined,
        givenParams,
        rules,
        pathOf,
      });
    }
  }
  refuseRepeatedNames(configs, document);
  return configs;
}

/** A meta-strategy is declared, but has no plugin. */
async function findStrategy(
  use: StrategySpec['use'],
  path: Path,
  document: StudyDocument,
  load: (path: string) => Promise<Plugin>,
): Promise<Plugin | Declaration> {
  if (typeof use !== 'string')
    return { ...declarationOf(use, false), source: { kind: 'object', strategy: use }, isRepeatable: false };
  const meta = META_STRATEGIES.find(({ name }) => name === use);
  const known = meta ? declarationOf(meta, true) : builtInPlugin(use);
  if (known) return known;
  if (!isPluginPath(use)) {
    const suggestion = suggest(use, [...BUILT_IN.keys(), ...META_STRATEGIES.map(({ name }) => name)]);
    const guess = KNOWN_AS.get(use.toLowerCase());
    const nearest = guess ? `Did you mean "${guess}"? ` : suggestion.endsWith('?') ? `${suggestion} ` : '';
    const cure = `${nearest}"tailwalk strategies" lists them all. Your own is given by its path, as in ./mine.ts.`;
    throw document.refusal(path, `is "${use}", which is not a built-in strategy. ${cure}`, 'UNKNOWN_STRATEGY');
  }
  try {
    return await load(document.files.locate(use));
  } catch (error) {
    throw error instanceof InputError ? new InputError(error.code, `${document.place(path)}: ${error.message}`) : error;
  }
}

/** A cell's value for a whole section, such as `rebalance`, is merged key by key like any override. */
function applyCell(cell: GridCell, rules: Rules, { params = {} }: StrategySpec, placeOf: (keys: Path) => string) {
  for (const { axis, value } of cell) {
    const [section, ...keys] = axis.target;
    if (section === 'params') {
      params = { ...params, ...(withValue(params, keys, value) as typeof params) };
    } else {
      const swept = { [section]: withValue(rules[section as keyof Rules], keys, value) };
      rules = mergeRules(rules, validate(rulesSchema, swept, placeOf));
    }
  }
  return { params, rules };
}

function namingOf(family: string, cell: GridCell): Pick<TestedStrategy, 'name' | 'cell'> {
  if (cell.length === 0) return { name: family };
  const name = [family, ...cell.map(({ axis, value }) => `${axis.label}=${labelOf(value)}`)].join(' ');
  return { name, cell: { family, values: Object.fromEntries(cell.map(({ axis, value }) => [axis.label, value])) } };
}

function originOf(keys: Path, spec: StrategySpec, cell: GridCell, path: Path): Path {
  const swept = cell.findLast(
    ({ axis }) => keys.length > 0 && axis.target.every((key, i) => i >= keys.length || key === keys[i]),
  );
  if (swept && (keys[0] !== 'params' || keys.length > 1))
    return [...swept.axis.path, swept.index, ...keys.slice(swept.axis.target.length)];
  const isInherited = keys.length > 0 && keys[0] in rulesSchema.shape && !(keys[0] in spec);
  return isInherited ? keys : [...path, ...keys];
}

function refuseRepeatedNames(configs: readonly StrategyConfig[], document: StudyDocument): void {
  const seen = new Set<string>();
  for (const { name, pathOf } of configs) {
    if (seen.has(name))
      throw document.refusal(pathOf(), `is called "${name}", like an earlier strategy. Give it a name of its own.`);
    seen.add(name);
  }
}
