import type { Command } from 'commander';
import { checked } from '../../common/index.js';
import { readStoredRun } from '../../node/store/index.js';
import { reportSchema, type ReportOptions } from '../../report/index.js';
import { countFlag, dbOption, jsonOption, outOption, type CommonFlags } from '../terminal/flags.js';
import { notify } from '../terminal/print.js';
import { present } from '../terminal/show-run.js';

export const EXAMPLES = `
  tailwalk report                          the latest run
  tailwalk report 3 --out committee.html
  tailwalk report --sections summary       the summary alone`;

const sectionsFlag = (list: string) =>
  checked(reportSchema, { sections: list.split(',').map((id) => id.trim()) }, '--sections').sections;

export const define = (command: Command) =>
  command
    .description('show a stored run and write its report again, from the database alone')
    .argument('[run]', 'the number of the run (default: the latest)', countFlag)
    .addOption(dbOption())
    .addOption(outOption())
    .option(
      '--sections <list>',
      "the sections that follow the summary, separated by commas (default: the study's choice)",
      sectionsFlag,
    )
    .addOption(jsonOption())
    .action(async (id: number | undefined, { sections, ...flags }: CommonFlags & ReportOptions) => {
      await present(flags, async () => {
        const { run, evaluation } = await readStoredRun(flags.db, id, { notify });
        const study = { ...(run.study as object), ...(sections && { report: { sections } }) };
        return { run: { ...run, study }, evaluation };
      });
    });
