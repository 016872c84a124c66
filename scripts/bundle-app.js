// Makes dist/browser/app.html, the page that `tailwalk app` copies. The report must be bundled first.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { catalogue } from '../dist/scripts/app-catalogue.js';
import { BROWSERS, notices } from './bundle-report.js';
import { BETWEEN_LICENCES, licencesOf } from './licences.js';

const read = (file) => readFileSync(file, 'utf8');
const hashed = (text) => ({ text, sha256: createHash('sha256').update(text).digest('base64') });

const bundle = (entry, options) =>
  build({
    entryPoints: [`src/app/${entry}`],
    bundle: true,
    minify: true,
    format: 'iife',
    target: BROWSERS,
    legalComments: 'none',
    logLevel: 'warning',
    metafile: true,
    write: false,
    ...options,
  });

const bundles = await Promise.all([
  bundle('page/main.tsx'),
  bundle('page/styles/app.css'),
  bundle('worker/main.ts', {
    // Its module needs import.meta, which a script lacks. It asks for Node's modules only on Node.
    alias: { highs: './node_modules/highs/build/highs.js' },
    external: ['node:*'],
    // Set before any schema is made, or zod tries `new Function`, which the policy forbids.
    banner: { js: 'globalThis.__zod_globalConfig = { jitless: true };' },
  }),
]);
const [script, style, worker] = bundles.map(({ outputFiles }) => hashed(outputFiles[0].text));
const report = { script: hashed(read('dist/browser/report.js')), style: hashed(read('dist/browser/report.css')) };
if (/<\/script|<!--[^]*<script/i.test(script.text)) throw new Error("The app's script would end its own element.");

const credit = JSON.parse(read('data/credits.json'))['dow30.csv'];
const example = {
  study: read('data/study.yaml').replace(/^# yaml-language-server.*/, `# dow30.csv: ${credit}`),
  credit,
  name: 'dow30.csv',
  prices: read('data/dow30.csv'),
};
/** Each is unpacked when it is first needed: see src/app/shared/packed.ts. */
const packed = {
  worker: worker.text,
  highs: readFileSync('node_modules/highs/build/highs.wasm'),
  report: JSON.stringify(report),
  example: JSON.stringify(example),
};
const licences = [
  `The example's prices\n\n${credit}\n\n${read('data/LICENSE')}`,
  ...notices.map((notice) => `${notice}\n`),
  ...licencesOf(bundles),
];

// The report's frame inherits this policy, so it admits the report's script and styles too. So do the workers.
const policy = [
  "default-src 'none'",
  `script-src 'sha256-${script.sha256}' 'sha256-${report.script.sha256}' 'wasm-unsafe-eval'`,
  `style-src 'sha256-${style.sha256}' 'sha256-${report.style.sha256}'`,
  'worker-src blob:',
  'img-src data:',
  "base-uri 'none'",
  "form-action 'none'",
];
const escaped = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const element = ([name, contents]) =>
  `<script type="application/gzip" id="packed-${name}">${gzipSync(contents).toString('base64')}</script>`;

writeFileSync(
  'dist/browser/app.html',
  `<!doctype html>
<html lang="en-GB">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>tailwalk</title>
<link rel="icon" href="data:,">
<style>${style.text}</style>
</head>
<body>
<div id="app"></div>
<noscript><p class="problem">This page computes in your browser, so it needs JavaScript.</p></noscript>
<footer>
<p>tailwalk ${JSON.parse(read('package.json')).version}. The example's prices are ${escaped(credit)}</p>
<details><summary>Licences</summary><pre tabindex="0">${escaped(licences.join(BETWEEN_LICENCES))}</pre></details>
</footer>
${Object.entries(packed).map(element).join('\n')}
<script type="application/json" id="catalogue">${JSON.stringify(catalogue).replaceAll('<', '\\u003c')}</script>
<script>${script.text}</script>
</body>
</html>
`,
);
