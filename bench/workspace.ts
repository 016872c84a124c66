// Whole commands, timed in processes of their own.
import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packagePath } from '../src/node/index.js';
import type { Study } from '../src/study/index.js';
import { formatTime } from './measure.js';

/** The package that is being measured. */
export const OURS = packagePath('.');

const commandOf = (build: string) => join(build, 'dist/src/cli/main.js');

const NOTE_USAGE = `if (require('worker_threads').isMainThread)
  process.on('exit', () => require('fs').writeFileSync('usage.json', JSON.stringify(process.resourceUsage())));`;

export interface Usage {
  readonly ms: number;
  /** Of all the process's threads, such as those on which V8 compiles and collects. */
  readonly processorMs: number;
  /** The peak resident memory of the process, with its threads. */
  readonly megabytes: number;
  /** Then only `ms` is known. */
  readonly wasStopped?: boolean;
}

/** A temporary folder in which to run studies with one build of the package. */
export class Workspace {
  readonly folder = mkdtempSync(join(tmpdir(), 'tailwalk-bench-'));
  readonly #children: ChildProcess[] = [];
  #databases = 0;
  /** A command is stopped after so many milliseconds. */
  patience?: number;

  /** `preload` is a script that each timed process runs first. */
  constructor(
    readonly build = OURS,
    preload = '',
  ) {
    this.write('preload.cjs', `${NOTE_USAGE}\n${preload}`);
  }

  /** That of the latest run, unless its flags named one. */
  get database(): string {
    return join(this.folder, `${this.#databases - 1}.db`);
  }

  readJson<Value>(name: string): Value {
    return JSON.parse(readFileSync(join(this.folder, name), 'utf8')) as Value;
  }

  write(name: string, contents: string): string {
    writeFileSync(join(this.folder, name), contents);
    return join(this.folder, name);
  }

  /** `tailwalk run`, with its report, on a new database unless `flags` name one. */
  run(study: Study, ...flags: string[]): Promise<Usage> {
    this.write('study.json', JSON.stringify(study));
    return this.node(
      commandOf(this.build),
      'run',
      'study.json',
      '--out',
      'report.html',
      '--db',
      `${this.#databases++}.db`,
      ...flags,
    );
  }

  async node(...args: string[]): Promise<Usage> {
    const started = performance.now();
    const child = spawn(process.execPath, ['--require', './preload.cjs', ...args], {
      cwd: this.folder,
      stdio: ['ignore', 'ignore', 'pipe'],
      timeout: this.patience && Math.round(this.patience),
      killSignal: 'SIGKILL',
    });
    let notices = '';
    child.stderr.on('data', (text) => (notices += text));
    const [status] = await once(child, 'close');
    const ms = performance.now() - started;
    if (child.killed) return { ms, processorMs: NaN, megabytes: NaN, wasStopped: true };
    if (status !== 0 || /fell back|failed/.test(notices)) throw new Error(`${args.join(' ')}:\n${notices}`);
    const { userCPUTime, systemCPUTime, maxRSS } = this.readJson<NodeJS.ResourceUsage>('usage.json');
    return { ms, processorMs: (userCPUTime + systemCPUTime) / 1000, megabytes: maxRSS / 1024 };
  }

  /** Starts a server or a worker that lives until `close`, and waits for it to print `ready`. */
  serve(command: string, args: readonly string[], ready: string): Promise<ChildProcess> {
    const child = spawn(
      command === 'tailwalk' ? process.execPath : command,
      command === 'tailwalk' ? [commandOf(this.build), ...args] : args,
      { cwd: this.folder },
    );
    this.#children.push(child);
    return new Promise((resolve, reject) => {
      for (const stream of [child.stdout, child.stderr])
        stream.on('data', (text) => String(text).includes(ready) && resolve(child));
      child.on('error', reject).on('exit', () => reject(new Error(`${command} ended before it was ready.`)));
    });
  }

  close(): void {
    for (const child of this.#children) child.kill('SIGKILL');
    rmSync(this.folder, { recursive: true, force: true });
  }
}

export const formatUsage = ({ ms, megabytes }: Usage): string => `${formatTime(ms)}, ${Math.round(megabytes)} MB`;
