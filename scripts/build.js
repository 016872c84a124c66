// Bundles the source, writes its declarations and the study's JSON Schema. `npm run typecheck` checks types.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';

// Old bundles, and the declarations of files that were moved.
for (const file of existsSync('dist') ? readdirSync('dist', { recursive: true }) : []) {
  const isStale = file.endsWith('.js') || (file.endsWith('.d.ts') && !existsSync(file.replace(/\.d\.ts$/, '.ts')));
  if (isStale) rmSync(join('dist', file));
}

execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc'), '--noCheck'], {
  stdio: 'inherit',
});

/** What is not a dependency goes into the bundle, such as stdlib, whose hundreds of small files would be slow to load. */
const bundling = {
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'neutral',
  mainFields: ['browser', 'main'],
  target: 'node20',
  charset: 'utf8',
  external: [
    'node:*',
    ...Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies),
    'playwright-core',
  ],
  legalComments: 'eof',
  logLevel: 'warning',
};

const { metafile } = await build({
  ...bundling,
  metafile: true,
  outdir: 'dist/src',
  entryPoints: {
    index: 'src/index.ts',
    core: 'src/core.ts',
    'cli/main': 'src/cli/main.ts',
    thread: 'src/node/threads/thread.ts',
    'process-main': 'src/node/threads/process-main.ts',
    'process-thread': 'src/node/threads/process-thread.ts',
  },
});

// The licences of bundled packages ask that their text goes with them. Many share one.
const packages = Object.keys(metafile.inputs).flatMap(
  (file) => file.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? [],
);
const licences = new Map();
for (const folder of new Set(packages.sort())) {
  for (const file of readdirSync(folder).filter((name) => /^(licen[cs]e|notice)/i.test(name))) {
    const text = readFileSync(join(folder, file), 'utf8').trim();
    licences.set(text, [...(licences.get(text) ?? []), folder.split('node_modules/').at(-1)]);
  }
}
const notices = [...licences].map(([text, names]) => `${names.join('\n')}\n\n${text}\n`);
writeFileSync('dist/src/THIRD-PARTY-LICENSES.txt', notices.join(`\n${'='.repeat(80)}\n\n`));

await build({
  ...bundling,
  outdir: 'dist',
  entryPoints: [
    'bench/main.ts',
    'bench/chromium.ts',
    'bench/fresh-reading.ts',
    'bench/suites/*.ts',
    'scripts/write-schema.js',
  ],
  chunkNames: 'bench/[name]-[hash]',
});
await import('./bundle-report.js');
await import('../dist/scripts/write-schema.js');
chmodSync('dist/src/cli/main.js', 0o755);
writeFileSync('dist/built', '');
