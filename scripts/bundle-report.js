// Bundles the report's script and styles into dist/browser, from where each report takes its own copy.
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';

const LICENCES = ['echarts/NOTICE', 'echarts/LICENSE', 'echarts/licenses/LICENSE-d3', 'zrender/LICENSE'];
export const notices = LICENCES.map((file) => `${file}\n\n${readFileSync(`node_modules/${file}`, 'utf8').trim()}`);

export const BROWSERS = ['chrome111', 'firefox115', 'safari16.4'];

await build({
  entryPoints: ['src/report/browser/report.ts', 'src/report/browser/styles/report.css'],
  entryNames: '[name]',
  outdir: 'dist/browser',
  bundle: true,
  minify: true,
  format: 'iife',
  target: BROWSERS,
  legalComments: 'eof',
  footer: { js: `/*! The charts are drawn by Apache ECharts.\n\n${notices.join('\n\n').replace(/\r|^ +/gm, '')}\n*/` },
  logLevel: 'warning',
});
