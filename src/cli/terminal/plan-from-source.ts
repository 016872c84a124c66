import { loadPluginFile, openStudy } from '../../node/index.js';
import { planStudy, type Plan } from '../../study/index.js';
import { overridesOf } from './data-flags.js';
import type { CommonFlags } from './flags.js';
import { notify, notifyWarnings } from './print.js';

/** Plans what the command line names, and says what was found in the data before any work starts. */
export async function planFromSource(
  source: string | undefined,
  flags: CommonFlags,
  purpose: 'test' | 'allocate',
): Promise<Plan> {
  const { document, notice } = await openStudy(source, overridesOf(flags), flags.weights);
  const plan = await planStudy(document, purpose, loadPluginFile);
  for (const line of [...plan.notices, ...(notice ? [notice] : [])]) notify(line);
  notifyWarnings(plan.warnings, '"tailwalk inspect" lists them all');
  return plan;
}
