import { basename } from 'node:path';
import { Option, type Command } from 'commander';
import { filesIn, nodeHost } from '../../node/index.js';
import { evaluateSeries } from '../../run/index.js';
import { overridden, StudyDocument, withCommandLineCure } from '../../study/index.js';
import { dbOption, jsonOption, outOption, setOption, type CommonFlags } from '../terminal/flags.js';
import { notify } from '../terminal/print.js';
import { present } from '../terminal/show-run.js';

type Flags = CommonFlags & { readonly kind: string; readonly benchmark?: string };

export const EXAMPLES = `
  tailwalk evaluate returns.csv --benchmark SPY
  tailwalk evaluate navs.xlsx --kind prices --set riskFree=0.03 --set evaluation.trials=40`;

export const define = (command: Command) =>
  command
    .description('test and report on return series that were made elsewhere')
    .argument('<file>', 'a table with dates, and a column for each strategy')
    .addOption(new Option('--kind <kind>', 'what the columns hold').choices(['returns', 'prices']).default('returns'))
    .option(
      '--benchmark <column>',
      'the column to test the others against (default: one called benchmark or equal-weight, or else the first)',
    )
    .addOption(setOption('data.unit=percent'))
    .addOption(dbOption())
    .addOption(outOption())
    .addOption(jsonOption())
    .action(evaluate);

async function evaluate(file: string, { kind, benchmark, set = [], ...flags }: Flags): Promise<void> {
  const study = new StudyDocument({ title: basename(file), data: { file, kind }, benchmark }, filesIn());
  await present(flags, async () => {
    const { notices, ...evaluated } = await evaluateSeries(
      overridden(study, set),
      nodeHost({ db: flags.db, notify }),
    ).catch(withCommandLineCure);
    for (const notice of notices) notify(notice);
    return evaluated;
  });
}
