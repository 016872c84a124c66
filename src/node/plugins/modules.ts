// Evaluates a plugin's files. jiti resolves and compiles them, but would leave some formats to Node, which keeps one copy for good.
import { readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, extname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compileFunction, runInThisContext } from 'node:vm';
import { createJiti, type JitiOptions, type TransformOptions } from 'jiti';
import { LRUCache } from 'lru-cache';
import * as zod from 'zod';
import { messageOf } from '../../common/index.js';
import * as pluginApi from '../../plugin/api.js';
import * as analysis from '../optimize/analysis.js';

/** What jiti's compiled code expects to find. */
const PARAMETERS = 'exports, require, module, __filename, __dirname, jitiImport, jitiESMResolve';
const SOURCE_FILE = /\.([cm]?[jt]sx?|json)$|[\\/][^.\\/]+$/;
const PACKAGE_FILE = /[\\/]node_modules[\\/]/;

const nodeCache = createRequire(import.meta.url).cache;
const ourModules = new Set(Object.keys(nodeCache));
// Compiled code is kept in memory, since the temporary folder may be full.
const jitiAt = (file: string, options?: JitiOptions) =>
  createJiti(file, { fsCache: false, interopDefault: false, ...options });
const compiler = jitiAt(import.meta.url);
const compiled = new LRUCache<string, string>({ maxSize: 2 ** 26, sizeCalculation: (_, key) => key.length });

/** The ES modules that only Node could load, and that this thread therefore cannot evaluate again. */
export const pinnedModules = new Set<string>();

/** A file's path, or undefined for one of Node's own modules or for what cannot be found. */
function resolveImport(specifier: string, from: string): string | undefined {
  const url = isBuiltin(specifier) ? undefined : jitiAt(from).esmResolve(specifier, { try: true });
  return url?.startsWith('file:') ? fileURLToPath(url) : undefined;
}

/** Node's `require` tries other extensions and conditions than an import does. */
function resolveRequire(specifier: string, from: string): string | undefined {
  try {
    return isBuiltin(specifier) ? undefined : createRequire(from).resolve(specifier);
  } catch {
    return resolveImport(specifier, from);
  }
}

/** The files that a specifier may stand for, whichever way it is loaded. */
export const resolveFiles = (specifier: string, from: string): string[] =>
  [resolveImport(specifier, from), resolveRequire(specifier, from)].filter((file) => file !== undefined);

interface Module {
  exports: unknown;
  /** Settles when its top level has run. */
  finished?: unknown;
}

/** One copy of a plugin's files and packages, which shares no variable with any other copy. */
export class Modules {
  /** By path. It is the plugin's `require.cache`, from which a file may be deleted to load it again. */
  readonly #modules: Partial<Record<string, Module>> = {};
  /** Which file is waiting for which, to tell a cycle. */
  readonly #waits = new Set<{ readonly from: string; readonly file: string }>();
  /** The plugin needs no installed package. */
  readonly #provided = { tailwalk: { ...pluginApi, ...analysis }, zod };

  constructor() {
    // An addon cannot be loaded twice.
    for (const file of Object.keys(nodeCache)) {
      if (!ourModules.has(file) && extname(file) !== '.node') Reflect.deleteProperty(nodeCache, file);
    }
  }

  async importFile(file: string, from = ''): Promise<unknown> {
    if (this.#waitsFor(file, from)) return withDefault(this.#modules[file]?.exports);
    const wait = { from, file };
    this.#waits.add(wait);
    try {
      const module = this.#modules[file] ?? this.#evaluate(file, true);
      await module.finished;
      // JSON is data, in which "default" is a key like any other.
      if (extname(file) === '.json') return { ...Object(module.exports), default: module.exports };
      return withDefault(module.exports);
    } finally {
      this.#waits.delete(wait);
    }
  }

  #waitsFor(one: string, other: string): boolean {
    const reached = new Set([one]);
    for (const next of reached) for (const { from, file } of this.#waits) if (from === next) reached.add(file);
    return reached.has(other);
  }

  async #import(specifier: string, from: string): Promise<unknown> {
    if (specifier.startsWith('data:')) {
      pinnedModules.add(specifier);
      return import(specifier);
    }
    const file = this.#ownFile(specifier, from, resolveImport);
    if (file) return this.importFile(file, from);
    try {
      return withDefault(this.#packages(from)(specifier));
    } catch {
      pinnedModules.add(specifier);
      return this.#packages(from).import(specifier);
    }
  }

  #requireFor(from: string, resolver: typeof resolveImport) {
    const native = createRequire(from);
    const require = (specifier: string): unknown => {
      const file = this.#ownFile(specifier, from, resolver);
      return file ? (this.#modules[file] ?? this.#evaluate(file, false)).exports : this.#packages(from)(specifier);
    };
    const resolve = (specifier: string, options?: { paths?: string[] }) =>
      (options ? undefined : this.#ownFile(specifier, from, resolver)) ?? native.resolve(specifier, options);
    return Object.assign(require, native, { cache: this.#modules, resolve: Object.assign(resolve, native.resolve) });
  }

  #ownFile(specifier: string, from: string, resolver: typeof resolveImport): string | undefined {
    const file = Object.hasOwn(this.#provided, specifier) ? undefined : resolver(specifier, from);
    const isOwn = file && SOURCE_FILE.test(file) && (specifier.startsWith('.') || !PACKAGE_FILE.test(file));
    return isOwn ? file : undefined;
  }

  #packages(from: string) {
    const transform = (options: TransformOptions) => ({ code: compile(options) });
    return jitiAt(from, { virtualModules: this.#provided, transform });
  }

  #evaluate(file: string, mayAwait: boolean): Module {
    const source = readFileSync(file, 'utf8').replace(/^\uFEFF?(#!.*)?/, '');
    const isScript = isCommonJs(file, source);
    const require = this.#requireFor(file, isScript ? resolveRequire : resolveImport);
    // A script without a parent takes itself for the program that was started.
    const place = { id: file, filename: file, path: dirname(file), paths: require.resolve.paths('any'), parent: {} };
    const module: Module = Object.assign({ exports: {} }, place, { require });
    this.#modules[file] = module;
    try {
      if (extname(file) === '.json') module.exports = parseJson(source, file);
      else {
        module.finished = topLevelOf(file, source, isScript, mayAwait).call(
          module.exports,
          module.exports,
          require,
          module,
          file,
          dirname(file),
          (specifier: unknown) => this.#import(String(specifier), file),
          (specifier: string) => resolveUrl(specifier, file),
        );
      }
    } catch (error) {
      Reflect.deleteProperty(this.#modules, file);
      throw error;
    }
    return module;
  }
}

/** As in Node, `import.meta.resolve` needs no file at a relative path. */
const resolveUrl = (specifier: string, from: string): string =>
  jitiAt(from).esmResolve(specifier, { try: /^\.{0,2}\//.test(specifier) }) ??
  new URL(specifier, pathToFileURL(from)).href;

/** A Babel plugin. jiti compiles `import.meta.url` and the like, but not `import.meta` as a whole. */
function wholeImportMeta(filename: string) {
  const url = JSON.stringify(pathToFileURL(filename).href);
  const meta = `({ url: ${url}, filename: ${JSON.stringify(filename)}, dirname: ${JSON.stringify(dirname(filename))}, resolve: jitiESMResolve })`;
  const MetaProperty = (path: { node: { meta: { name: string } }; replaceWithSourceString(code: string): void }) => {
    if (path.node.meta.name === 'import') path.replaceWithSourceString(meta);
  };
  return { visitor: { MetaProperty } };
}

function isCommonJs(file: string, source: string): boolean {
  if (!/\.c?js$/.test(file)) return false;
  try {
    compileFunction(source, PARAMETERS.split(', '));
    return true;
  } catch {
    return false;
  }
}

/** CommonJS runs as it is written, unless it has an `import()` that would go to Node. */
function topLevelOf(filename: string, source: string, isScript: boolean, mayAwait: boolean) {
  const async = mayAwait && !isScript;
  const babel = isScript
    ? { sourceType: 'script', parserOpts: { allowReturnOutsideFunction: true } }
    : { plugins: [wholeImportMeta(filename)] };
  const needsCompiling = !isScript || /\bimport\s*\(/.test(source);
  // Where imports become calls of `require`, which gives the exports as they are, Babel must supply the default.
  const options = { filename, source, ts: /tsx?$/.test(filename), async, interopDefault: !async && !isScript, babel };
  const code = needsCompiling ? compile(options) : source;
  const failure = /^exports\.__JITI_ERROR__ = (.*)/.exec(code);
  if (failure) {
    const { message, line } = JSON.parse(failure[1]) as { message: string; line: number };
    throw new SyntaxError(`${message.trim()} (${filename}, line ${line})`);
  }
  const wrapped = `(${async ? 'async ' : ''}function (${PARAMETERS}) { ${code}\n})`;
  return runInThisContext(wrapped, { filename, displayErrors: false }) as (...values: unknown[]) => unknown;
}

function compile(options: TransformOptions): string {
  const key = JSON.stringify(options);
  const code = compiled.get(key) ?? compiler.transform(options);
  compiled.set(key, code);
  return code;
}

function parseJson(source: string, file: string): unknown {
  try {
    return JSON.parse(source);
  } catch (error) {
    throw new SyntaxError(`${file}: ${messageOf(error)}`, { cause: error });
  }
}

/** The default export of CommonJS is the whole of it, unless it names one. */
function withDefault(exported: unknown): unknown {
  const object = Object(exported) as object;
  if ('default' in object || '__esModule' in object) return exported;
  return object === exported && Object.isExtensible(object)
    ? Object.defineProperty(object, 'default', { value: object, writable: true, configurable: true })
    : { ...object, default: exported };
}
