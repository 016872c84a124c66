import { join } from 'node:path';
import type { EvaluatedRun, Run } from '../../evaluate/index.js';
import { checkReportFile, writeReport } from '../../node/index.js';
import { resultJson } from '../../run/index.js';
import { capacityTable } from './capacity.js';
import type { CommonFlags } from './flags.js';
import { lastingTable } from './lasting.js';
import { flushed } from './output.js';
import { notify, notifyWarnings, print, wrap } from './print.js';
import { ranking } from './ranking.js';

const REPORTS_FOLDER = 'reports';

/** Has a run made, writes its report, and prints its ranking and verdict or else its JSON. */
export async function present(
  { out, json, db }: CommonFlags,
  produce: () => Promise<EvaluatedRun & { readonly warningsShown?: number }>,
): Promise<void> {
  checkReportFile(out ?? join(REPORTS_FOLDER, 'report.html'), db);
  const evaluated = await produce();
  const { run } = evaluated;
  notifyWarnings(run.warnings.slice(evaluated.warningsShown), 'see the report');
  const file = out ?? reportFileOf(run);
  // The report comes first, since a reader of the output may be slow. Neither's failure costs the other.
  try {
    writeReport(file, evaluated);
  } finally {
    if (json) await printResult(evaluated);
    else print(`\n${partsOf(evaluated).filter(Boolean).join('\n\n')}\n`);
  }
  notify(`Report: ${file}${run.id === undefined ? '' : `   Run ${run.id} in ${db}`}`);
}

const partsOf = (evaluated: EvaluatedRun) => [
  ranking(evaluated),
  lastingTable(evaluated),
  verdictOf(evaluated),
  capacityTable(evaluated.evaluation),
];

function reportFileOf({ title, id }: Run): string {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  const name = [...words.join('-')].slice(0, 40).join('') || 'run';
  return join(REPORTS_FOLDER, `${name}${id === undefined ? '' : `-${id}`}.html`);
}

async function printResult(evaluated: EvaluatedRun): Promise<void> {
  for (const piece of resultJson(evaluated)) if (!process.stdout.write(piece)) await flushed(process.stdout);
}

function verdictOf({ evaluation: { verdict } }: EvaluatedRun): string {
  return [wrap(verdict.headline), ...verdict.details.map((detail) => wrap(`- ${detail}`, '  '))].join('\n');
}
