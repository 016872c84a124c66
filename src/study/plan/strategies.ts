// From a study's `strategies` to one config for each cell, with its plugin loaded and its parameters checked.
import { rulesSchema, type Rules } from '../../backtest/index.js';
import { InputError } from '../../common/index.js';
import type { TestedStrategy } from '../../evaluate/index.js';
import { isMapping, type Path, type StudyDocument } from '../document/document.js';
import { lacksItem, withValue } from '../document/overrides.js';
import { validate } from '../document/validate.js';
import type { Declaration } from '../schema/declaration.js';
import type { Plugin, PluginLoader } from '../schema/plugin.js';
import { MOST_STRATEGIES, type ParsedStudy, type StrategySpec } from '../schema/schema.js';
import { findMeasures, sweptParamNames } from './custom-measures.js';
import { PluginFinder } from './find-plugins.js';
import { axesOf, cellsOf, countCells, labelOf, type GridCell } from './grid.js';
import { namesOf } from './names.js';
import { pluginsOf, type StrategyConfig } from './plan.js';
import { mergeRules, refuseIdleBand } from './rules.js';

export async function configureStrategies(
  study: ParsedStudy,
  document: StudyDocument,
  loadPlugin?: PluginLoader,
): Promise<StrategyConfig[]> {
  const specs = study.strategies.map((spec): StrategySpec => (typeof spec === 'string' ? { use: spec } : spec));
  refuseIdleBand(study, [], document);
  for (const [i, spec] of specs.entries()) refuseIdleBand(spec, ['strategies', i], document);
  const finder = new PluginFinder(document, study.timeout, loadPlugin);
  const declarations: (Plugin | Declaration)[] = [];
  for (const [i, { use }] of specs.entries()) declarations.push(await finder.strategy(use, ['strategies', i, 'use']));
  const names = namesOf(specs, declarations);

  const configs: StrategyConfig[] = [];
  for (const [i, spec] of specs.entries()) {
    const path = ['strategies', i];
    const declared = declarations[i];
    const axes = axesOf(
      spec.grid ?? {},
      await sweptParamNames(declared, spec, path, finder),
      [...path, 'grid'],
      document,
    );
    const count = configs.length + countCells(axes);
    if (count > MOST_STRATEGIES) {
      const problem = `brings the study to ${count} strategies, and the limit is ${MOST_STRATEGIES}. Try fewer values.`;
      throw document.refusal([...path, 'grid'], problem, 'TOO_LARGE');
    }
    for (const cell of cellsOf(axes)) {
      const pathOf = (...keys: Path) => originOf(keys, spec, cell, path);
      const placeOf = (keys: Path) => document.place(pathOf(...keys));
      const { params: given, rules } = applyCell(cell, mergeRules(study, spec), spec, placeOf);
      const plugin = 'source' in declared ? declared : undefined;
      const {
        measures,
        rest: givenParams,
        parsed,
      } = await findMeasures(declared, given, plugin ? rules : {}, pathOf, placeOf, finder);
      const params = await declared.parseParams(givenParams, (keys) => placeOf(['params', ...keys]));
      const own = plugin && rules.estimator?.use;
      configs.push({
        ...namingOf(names[i], cell),
        use: typeof spec.use === 'string' ? spec.use : spec.use.name,
        params: (parsed ? { ...(params as object), ...parsed } : params) as StrategyConfig['params'],
        listed: true,
        plugin,
        estimator: own ? await finder.estimator(own, pathOf('estimator', 'use')) : undefined,
        measures,
        givenParams,
        rules,
        pathOf,
      });
    }
  }
  refuseRepeatedNames(configs, document);
  for (const config of configs) refuseMixedCode(config, document);
  return configs;
}

/** An object lives on the caller's thread, where a file's code never runs. */
function refuseMixedCode(config: StrategyConfig, document: StudyDocument): void {
  const kinds = pluginsOf(config).map(({ source }) => source.kind);
  if (!kinds.includes('object') || !kinds.includes('file')) return;
  const [path, problem] = config.measures?.length
    ? [config.pathOf(), 'has code of your own both by path and as objects. Give all of it in one way.']
    : [config.pathOf('estimator', 'use'), 'and its strategy must both be given by path, or both as objects.'];
  throw document.refusal(path, problem, 'BAD_PLUGIN');
}

/** A cell's value for a whole section, such as `rebalance`, is merged key by key like any override. */
function applyCell(cell: GridCell, rules: Rules, { params = {} }: StrategySpec, placeOf: (keys: Path) => string) {
  for (const { axis, value } of cell) {
    const [section, ...keys] = axis.target;
    if (section === 'params') {
      params = { ...params, ...(withValue(params, keys, value) as typeof params) };
    } else {
      if (lacksItem(rules, axis.target))
        throw new InputError(
          'BAD_STUDY',
          `${placeOf(axis.target)} reaches an item that the list does not have. Items count from 0.`,
        );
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
    ({ axis }) => keys.length > 0 && axis.target.every((key, i) => i >= keys.length || key === String(keys[i])),
  );
  if (swept && (keys[0] !== 'params' || keys.length > 1))
    return [...swept.axis.path, swept.index, ...keys.slice(swept.axis.target.length)];
  const own: unknown = Reflect.get(spec, keys[0] ?? '');
  const lacksKey =
    ['estimator', 'costs', 'constraints'].includes(String(keys[0])) &&
    keys.length > 1 &&
    !(isMapping(own) && keys[1] in own);
  const isInherited = keys.length > 0 && keys[0] in rulesSchema.shape && (own === undefined || lacksKey);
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
