// From the sources that a task names to the code that its walk runs.
import type { LoadedStrategy, Settings } from '../../backtest/index.js';
import { withParams, type CustomMeasure } from '../../measures/index.js';
import { BUILT_IN, paramsSchema, type PluginCode, type PluginRole, type PluginSource } from '../../study/index.js';
import type { Task } from './task.js';

/** Gives the plugin in a user's file. */
export type LoadFile = (
  source: Extract<PluginSource, { kind: 'file' }>,
  role: PluginRole,
) => Promise<PluginCode[PluginRole]>;

/** Two objects may have one name, and still must not share their estimates. */
const objectNumbers = new WeakMap<object, number>();
let objects = 0;

/** The strategy, and the settings with the user's measures in place of their paths. */
export async function loadTask(
  task: Task,
  loadFile?: LoadFile,
): Promise<{ loaded: LoadedStrategy; settings: Settings }> {
  async function codeOf<Role extends PluginRole>(source: PluginSource, role: Role) {
    const { kind } = source;
    const code =
      kind === 'object' ? source.code : kind === 'file' ? await loadFile?.(source, role) : BUILT_IN.get(source.name);
    if (code) return code as PluginCode[Role];
    throw new Error(`This executor cannot load the ${role} of its task.`);
  }
  const { plugin, estimator: own } = task;
  const strategy = await codeOf(plugin, 'strategy');
  const measures = new Map<number | undefined, CustomMeasure>();
  for (const { source, params, limit } of task.measures ?? [])
    measures.set(limit, withParams(await codeOf(source, 'measure'), params));
  const measure = measures.get(undefined);
  const isBuiltIn = plugin.kind === 'built-in';
  const params = paramsSchema(strategy, isBuiltIn).parse(measure ? { ...task.params, measure } : task.params);
  const loaded = { strategy, params, trusted: isBuiltIn && measures.size === 0 };
  const settings = withMeasures(task.settings, measures);
  if (!own) return { loaded, settings };
  const estimator = await codeOf(own, 'estimator');
  if (!objectNumbers.has(estimator)) objectNumbers.set(estimator, objects++);
  const key = own.kind === 'file' && own.isRepeatable ? own.hash : `object ${objectNumbers.get(estimator)}`;
  return { loaded: { ...loaded, estimator: { estimator, key } }, settings };
}

function withMeasures(settings: Settings, measures: ReadonlyMap<number | undefined, CustomMeasure>): Settings {
  if (measures.size === 0) return settings;
  const riskLimits = settings.constraints.riskLimits?.map((limit, i) => {
    const measure = measures.get(i);
    return measure ? { measure, max: limit.max } : limit;
  });
  return { ...settings, constraints: { ...settings.constraints, riskLimits } };
}
