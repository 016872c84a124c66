// Vite loads the source's hundreds of modules one by one, and turns each use of an import into a call. Bundled, it loads
// and runs as quickly as the product does.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { buildSync } from 'esbuild';

const SOURCE = /(?<=')(\.\.\/)+(src|strategies)\/[\w/-]+\.js(?=')/g;
const OUT = resolve('dist/under-test');

/** The source files that the tests import, by their path in the project. */
function entries() {
  const files = ['test', 'scripts/docs'].flatMap((folder) =>
    readdirSync(folder, { recursive: true }).flatMap((file) => (file.endsWith('.js') ? join(folder, file) : [])),
  );
  const imported = files.flatMap((file) =>
    (readFileSync(file, 'utf8').match(SOURCE) ?? []).map((path) => join(dirname(file), path)),
  );
  return new Set(imported.filter((path) => !path.startsWith('test')));
}

/** A Vite plugin that points the tests' imports at a fresh bundle, in which the folders share their modules. */
export function bundledSource() {
  const bundled = entries();
  buildSync({
    entryPoints: [...bundled].map((path) => path.replace(/\.js$/, '.ts')),
    outbase: '.',
    outdir: OUT,
    bundle: true,
    splitting: true,
    sourcemap: 'inline',
    format: 'esm',
    platform: 'neutral',
    mainFields: ['browser', 'main'],
    target: 'node20',
    external: ['node:*', ...Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies)],
  });
  return {
    name: 'bundled-source',
    enforce: 'pre',
    config: () => ({ test: { server: { deps: { external: [/\/dist\/under-test\//] } } } }),
    resolveId(specifier, importer = '.') {
      const path = relative('.', resolve(dirname(importer), specifier));
      return bundled.has(path) ? join(OUT, path) : undefined;
    },
  };
}
