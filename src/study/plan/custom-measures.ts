// The user's own measures, in a strategy's parameters and in its risk limits.
import type { Rules } from '../../backtest/index.js';
import { isCustomMeasure } from '../../measures/index.js';
import { isMapping, type Path } from '../document/document.js';
import type { Declaration } from '../schema/declaration.js';
import type { StrategySpec } from '../schema/schema.js';
import type { PluginFinder } from './find-plugins.js';
import type { MeasureUse, StrategyConfig } from './plan.js';

type Params = StrategyConfig['givenParams'];

/** The parameters that a grid may sweep: the strategy's, and those of each measure that it names. */
export async function sweptParamNames(
  { takesMeasure, paramNames }: Declaration,
  { params, grid = {} }: StrategySpec,
  path: Path,
  finder: PluginFinder,
): Promise<readonly string[] | undefined> {
  if (!takesMeasure) return paramNames;
  const names = [...(paramNames ?? [])];
  const swept = grid.measure ?? grid['params.measure'] ?? (isMapping(grid.params) ? grid.params.measure : []);
  for (const measure of [params?.measure, swept].flat().filter(isCustomMeasure)) {
    const place = [...path, ...(measure === params?.measure ? ['params', 'measure'] : ['grid'])];
    names.push(...((await finder.measure(measure, place)).paramNames ?? []));
  }
  return names;
}

/** Loads each measure and checks its parameters. `rest` is what is left of the strategy's, and `parsed` what was taken. */
export async function findMeasures(
  { takesMeasure }: Declaration,
  given: Params,
  { constraints }: Rules,
  pathOf: StrategyConfig['pathOf'],
  placeOf: (keys: Path) => string,
  finder: PluginFinder,
): Promise<{ readonly measures: MeasureUse[]; readonly rest: Params; readonly parsed?: object }> {
  const measures: MeasureUse[] = [];
  for (const [limit, { measure, ...beside }] of (constraints?.riskLimits ?? []).entries()) {
    if (!isCustomMeasure(measure)) continue;
    const at = ['constraints', 'riskLimits', limit];
    const plugin = await finder.measure(measure, pathOf(...at, 'measure'));
    const params = pick(beside, (key) => key !== 'max');
    await plugin.parseParams(params, (keys) => placeOf([...at, ...keys]));
    measures.push({ plugin, params, limit });
  }
  if (!takesMeasure || !isCustomMeasure(given.measure)) return { measures, rest: given };
  const plugin = await finder.measure(given.measure, pathOf('params', 'measure'));
  const isIts = (key: string) => plugin.paramNames?.includes(key) === true;
  const params = pick(given, isIts);
  const parsed = (await plugin.parseParams(params, (keys) => placeOf(['params', ...keys]))) as object;
  return { measures: [...measures, { plugin, params }], rest: pick(given, (key) => !isIts(key)), parsed };
}

const pick = (params: Params, isKept: (key: string) => boolean): Params =>
  Object.fromEntries(Object.entries(params).filter(([key]) => isKept(key)));
