// Evaluates a plugin's files. jiti resolves and compiles them, but would leave some formats to Node, which keeps one copy for good.
import { readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compileFunction, runInThisContext } from 'node:vm';
import { createJiti, type JitiOptions, type TransformOptions } from 'jiti';
import { LRUCache } from 'lru-cache';
import * as zod from 'zod';
import * as analysis from '../../analysis/api.js';
import { messageOf } from '../../common/errors.js';
import * as pluginApi from '../../plugin/api.js';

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
export function resolveFile(specifier: string, from: string): string | undefined {
  const url = isBuiltin(specifier) ? undefined : jitiAt(from).esmResolve(specifier, { try: true });
  return url?.startsWith('file:') ? fileURLToPath(url) : undefined;
}

interface Module {
  exports: unknown;
  /** Settles when its top level has run. */
  finished?: unknown;
}

/** One copy of a plugin's files and packages, which shares no variable with any other copy. */
export class Modules {
  readonly #modules = new Map<string, Module>();
  /** The plugin needs no installed package. */
  readonly #provided = { tailwalk: { ...pluginApi, ...analysis }, zod };

  constructor() {
    // An addon cannot be loaded twice.
    for (const file of Object.keys(nodeCache)) {
      if (!ourModules.has(file) && extname(file) !== '.node') Reflect.deleteProperty(nodeCache, file);
    }
  }

  /** `importers` are the files that are waiting for this one. */
  async importFile(file: string, importers: readonly string[] = []): Promise<unknown> {
    const module = this.#modules.get(file) ?? this.#evaluate(file, importers, true);
    if (!importers.includes(file)) await module.finished;
    return withDefault(module.exports);
  }

  async #import(specifier: string, from: string, importers: readonly string[]): Promise<unknown> {
    const file = this.#ownFile(specifier, from);
    if (file) return this.importFile(file, [...importers, from]);
    try {
      return withDefault(this.#packages(from)(specifier));
    } catch {
      pinnedModules.add(specifier);
      return this.#packages(from).import(specifier);
    }
  }

  #require(specifier: string, from: string): unknown {
    const file = this.#ownFile(specifier, from);
    return file
      ? (this.#modules.get(file) ?? this.#evaluate(file, [], false)).exports
      : this.#packages(from)(specifier);
  }

  #ownFile(specifier: string, from: string): string | undefined {
    const file = Object.hasOwn(this.#provided, specifier) ? undefined : resolveFile(specifier, from);
    const isOwn = file && SOURCE_FILE.test(file) && (specifier.startsWith('.') || !PACKAGE_FILE.test(file));
    return isOwn ? file : undefined;
  }

  #packages(from: string) {
    const transform = (options: TransformOptions) => ({ code: compile(options) });
    return jitiAt(from, { virtualModules: this.#provided, transform });
  }

  #evaluate(file: string, importers: readonly string[], mayAwait: boolean): Module {
    const source = readFileSync(file, 'utf8').replace(/^\uFEFF?(#!.*)?/, '');
    const isScript = isCommonJs(file, source);
    const require = Object.assign((specifier: string) => {
      const exported = this.#require(specifier, file);
      return isScript ? exported : withDefault(exported);
    }, createRequire(file));
    const module: Module = Object.assign({ exports: {} }, { id: file, filename: file, require });
    this.#modules.set(file, module);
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
          (specifier: unknown) => this.#import(String(specifier), file, importers),
          (specifier: string) => jitiAt(file).esmResolve(specifier),
        );
      }
    } catch (error) {
      this.#modules.delete(file);
      throw error;
    }
    return module;
  }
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
  const babel = isScript ? { sourceType: 'script', parserOpts: { allowReturnOutsideFunction: true } } : {};
  const needsCompiling = !isScript || /\bimport\s*\(/.test(source);
  const code = needsCompiling ? compile({ filename, source, ts: /tsx?$/.test(filename), async, babel }) : source;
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

/** The default export of CommonJS or JSON is the whole of it. */
function withDefault(exported: unknown): unknown {
  const object = Object(exported) as object;
  if ('default' in object || '__esModule' in object) return exported;
  return object === exported && Object.isExtensible(object)
    ? Object.defineProperty(object, 'default', { value: object, writable: true, configurable: true })
    : { ...object, default: exported };
}
