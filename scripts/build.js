// Bundles the source, writes its declarations and the study's JSON Schema. `npm run typecheck` checks types.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { builtinModules, createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { BETWEEN_LICENCES, licencesOf } from './licences.js';

// Old bundles and bytecode, and the declarations of files that were moved.
for (const file of existsSync('dist') ? readdirSync('dist', { recursive: true }) : []) {
  const isStale =
    /\.(js|cache)$/.test(file) || (file.endsWith('.d.ts') && !existsSync(file.replace(/\.d\.ts$/, '.ts')));
  if (isStale) rmSync(join('dist', file));
}

execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc'), '--noCheck'], {
  stdio: 'inherit',
});

const dependencies = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies);
/** These need files of their own at run time, or are large and seldom used. */
const NEVER_BUNDLED = ['bullmq', 'highs', 'ioredis', 'jiti', 'piscina', 'sqlite3', 'yahoo-finance2'];

const bundling = {
  bundle: true,
  platform: 'neutral',
  mainFields: ['browser', 'main'],
  target: 'node20',
  legalComments: 'eof',
  logLevel: 'warning',
  metafile: true,
};
const asModules = { ...bundling, format: 'esm', splitting: true };
/** A program shares these packages with the library: its own zod must be the one that checks its plugins. */
const besideDependencies = { ...asModules, external: ['node:*', ...dependencies, 'playwright-core'] };
/** Our own processes and threads share nothing, and would be slow to load hundreds of small files. */
const standalone = {
  external: ['node:*', ...builtinModules, ...NEVER_BUNDLED],
  alias: { '@noble/hashes/sha2': './src/node/native-sha256.ts' },
  minifyWhitespace: true,
  lineLimit: 200,
  legalComments: 'none',
};
const asScript = { ...bundling, ...standalone, format: 'cjs' };
const COMMAND = 'dist/src/command.js';

const bundles = await Promise.all([
  build({ ...besideDependencies, outdir: 'dist/src', entryPoints: ['src/index.ts', 'src/core.ts'] }),
  build({
    ...asModules,
    ...standalone,
    outdir: 'dist/src',
    chunkNames: 'thread-[name]-[hash]',
    entryPoints: ['thread', 'process-main', 'process-thread'].map((name) => `src/node/threads/${name}.ts`),
  }),
  // Only a script can be run from saved bytecode. What it imports late is still evaluated late.
  build({
    ...asScript,
    entryPoints: ['src/cli/command.ts'],
    outfile: COMMAND,
    supported: { 'dynamic-import': false },
    banner: { js: '(function (module, require, importMetaUrl) {' },
    footer: { js: '})' },
    define: { 'import.meta.url': 'importMetaUrl' },
  }),
  build({ ...asScript, entryPoints: ['src/cli/main.ts'], outdir: 'dist/src/cli' }),
]);
// esbuild leaves regular expressions as they are, and one wide character doubles the script's size in memory.
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
writeFileSync(COMMAND, readFileSync(COMMAND, 'utf8').replace(/[\u0080-\uffff]/g, escaped));
writeFileSync('dist/src/cli/package.json', '{ "type": "commonjs" }\n');

writeFileSync('dist/src/THIRD-PARTY-LICENSES.txt', licencesOf(bundles).join(BETWEEN_LICENCES));

// An edited checkout keeps its version number, so stored results and queue workers go by a hash of the code.
const hash = createHash('sha256');
for (const file of bundles.flatMap(({ metafile }) => Object.keys(metafile.outputs)).sort())
  hash.update(readFileSync(file));
writeFileSync('dist/src/hash.txt', hash.digest('hex').slice(0, 12));

await build({
  ...besideDependencies,
  outdir: 'dist',
  entryPoints: [
    'bench/main.ts',
    'bench/chromium.ts',
    'bench/fresh-reading.ts',
    'bench/suites/*.ts',
    'scripts/app-catalogue.js',
    'scripts/cache-command.js',
    'scripts/docs/main.js',
    'scripts/write-schema.js',
  ],
  chunkNames: 'bench/[name]-[hash]',
});
await import('./bundle-report.js');
await import('./bundle-app.js');
await import('../dist/scripts/write-schema.js');
chmodSync('dist/src/cli/main.js', 0o755);

const scratch = mkdtempSync(join(tmpdir(), 'tailwalk-build-'));
const caching = ['dist/scripts/cache-command.js', COMMAND].map((file) => resolve(file));
const trial = spawnSync(process.execPath, caching, { cwd: scratch, encoding: 'utf8' });
rmSync(scratch, { recursive: true });
// Such as where sqlite3 has no binary yet. The command works without the bytecode.
if (trial.status !== 0) console.error(`The command may start slowly, since its trial run failed:\n${trial.stderr}`);

writeFileSync('dist/built', '');
