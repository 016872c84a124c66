import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { checkReportFile, packagePath, writeWhole } from '../../node/index.js';
import { notify } from '../terminal/print.js';

export const EXAMPLES = `
  tailwalk app
  tailwalk app --out site/index.html       for a static host`;

export const define = (command: Command) =>
  command
    .description('write one HTML file that runs studies in a browser, with nothing to install')
    .option('--out <file>', 'the HTML file', 'tailwalk.html')
    .action(({ out }: { readonly out: string }) => {
      checkReportFile(out, undefined, 'app');
      writeWhole(out, readFileSync(packagePath('dist/browser/app.html')));
      notify(`Wrote ${out}. Open it in a browser, or put it on any static host.`);
    });
