// The built command is one script with most of its packages inside, run from saved bytecode.
import { appendFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { CLI, cliJson, folderWith, jsonOf, launch, query, randomData, ROOT, startCli } from '../helpers.js';
import { BARS, chart } from '../node/yahoo/yahoo-reply.js';

const study = { data: randomData(1, 60, 3), window: 10, strategies: ['cvar'] };

/** The bundler makes each module a function with the name of its file, so the coverage says which were evaluated. */
const LIST_MODULES = `const session = new (require('node:inspector').Session)();
  session.connect();
  session.post('Profiler.enable');
  session.post('Profiler.startPreciseCoverage', { callCount: true });
  // Saved bytecode counts no calls.
  const vm = require('node:vm');
  vm.Script = class extends vm.Script {
    constructor(source, { filename }) { super(source, { filename }); }
  };
  process.on('exit', () => session.post('Profiler.takePreciseCoverage', (_, { result }) => {
    const called = result.flatMap(({ functions }) => functions).filter(({ ranges }) => ranges[0].count > 0);
    const bundled = called.map(({ functionName }) => functionName).filter((name) => /^(src|node_modules)\\//.test(name));
    require('node:fs').writeFileSync('modules.json', JSON.stringify({ bundled, files: result.map(({ url }) => url) }));
  }));`;

async function loadedBy(...args) {
  const folder = folderWith({ 'study.json': study, 'list.cjs': LIST_MODULES });
  await launch(process.execPath, ['--require', './list.cjs', CLI, ...args], { cwd: folder }).done;
  const { bundled, files } = JSON.parse(readFileSync(join(folder, 'modules.json'), 'utf8'));
  const packagesOf = (paths) =>
    [...new Set(paths.flatMap((path) => path.match(/(?<=node_modules\/)[^/]+(?!.*node_modules)/) ?? []))].sort();
  return {
    source: bundled.filter((path) => path.startsWith('src/')),
    bundledPackages: packagesOf(bundled),
    installedPackages: packagesOf(files),
    builtFiles: files.flatMap((url) => url.match(/(?<=\/dist\/src\/).*/) ?? []).sort(),
  };
}

test('a plain run loads only what it needs', async () => {
  const { source, ...rest } = await loadedBy('run', 'study.json', '--workers', '1');
  expect(rest).toEqual({
    builtFiles: ['cli/main.js', 'command.js'],
    installedPackages: ['bindings', 'file-uri-to-path', 'sqlite3'],
    bundledPackages: [
      '@noble',
      '@stdlib',
      'commander',
      'debug',
      'fastest-levenshtein',
      'lru-cache',
      'luxon',
      'ml-matrix',
      'ms',
      'yaml',
      'zod',
    ],
  });
  expect(
    source.filter((path) => /commands\/|queue|yahoo|plugins\/|thread-executor|parquet|workbook/.test(path)),
  ).toEqual(['src/cli/commands/run.ts']);
});

test('the queue is loaded when it is asked for', async () => {
  expect((await loadedBy('run', 'study.json', '--queue', 'not a URL')).installedPackages).toContain('bullmq');
});

test('--version loads no command', async () => {
  const { source } = await loadedBy('--version');
  expect(source).toContain('src/common/index.ts');
  expect(source.filter((path) => !/^src\/(common\/|cli\/terminal\/|node\/native-sha256)/.test(path))).toEqual([]);
});

/** Whether V8 refused the saved bytecode, or "undefined" if it was offered none. */
async function refusalBy(main) {
  const watch = `const vm = require('node:vm');
    vm.Script = class extends vm.Script {
      constructor(...args) { super(...args); process.stderr.write(String(this.cachedDataRejected)); }
    };`;
  const cwd = folderWith({ 'watch.cjs': watch });
  const { status, stderr } = await launch(process.execPath, ['-r', './watch.cjs', main, '--version'], { cwd }).done;
  expect(status).toBe(0);
  return stderr;
}

test('V8 takes the bytecode that the build saved', async () => {
  expect(await refusalBy(CLI)).toBe('false');
});

test('a script that was edited runs without that bytecode', async () => {
  const copy = folderWith();
  cpSync(join(ROOT, 'dist/src'), join(copy, 'src'), { recursive: true, filter: (path) => !path.endsWith('.d.ts') });
  expect(await refusalBy(join(copy, 'src/cli/main.js'))).toBe('false');
  appendFileSync(join(copy, 'src/command.js'), ' ');
  expect(await refusalBy(join(copy, 'src/cli/main.js'))).toBe('undefined');
});

test('damaged bytecode is not used', async () => {
  const copy = join(folderWith(), 'src');
  cpSync(join(ROOT, 'dist/src'), copy, { recursive: true, filter: (path) => !path.endsWith('.d.ts') });
  const cache = join(
    copy,
    readdirSync(copy).find((name) => name.endsWith('.cache')),
  );
  writeFileSync(cache, readFileSync(cache).fill(0, 5000, 9000));
  expect(await refusalBy(join(copy, 'cli/main.js'))).toBe('undefined');
});

test("the command's hashes are the library's", async () => {
  const folder = folderWith({ 'study.json': study });
  await cliJson(folder, 'run', 'study.json', '--db', 'source.db');
  jsonOf(await startCli(folder, 'run', 'study.json', '--db', 'built.db', '--json').done);
  const hashesIn = (db) => query(join(folder, db), 'SELECT data_hash, resume_key FROM runs');
  expect(await hashesIn('built.db')).toEqual(await hashesIn('source.db'));
});

test('the command can read Parquet', async () => {
  const columnData = [
    { name: 'Date', data: ['2021-03-11', '2021-03-12', '2021-03-15'] },
    { name: 'A', data: [1.5, 1.6, 1.7] },
  ];
  const folder = folderWith({ 'prices.parquet': new Uint8Array(parquetWriteBuffer({ columnData, codec: 'SNAPPY' })) });
  expect(jsonOf(await startCli(folder, 'inspect', 'prices.parquet', '--json').done)).toMatchObject({
    assets: ['A'],
    periods: 2,
  });
});

test("the command can use Yahoo's package", async () => {
  const cwd = folderWith({
    'stub.cjs': `globalThis.fetch = async () => Response.json(${JSON.stringify(chart(BARS))});`,
  });
  const fetched = await launch(process.execPath, ['-r', './stub.cjs', CLI, 'fetch', 'KO', '--json'], { cwd }).done;
  expect(jsonOf(fetched)).toMatchObject({ symbols: [{ symbol: 'KO' }], failures: [] });
});
