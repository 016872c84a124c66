import { fork, type ChildProcess } from 'node:child_process';
import { packagePath } from '../files/package.js';
import { killGroup, pack, unpack, type Done, type Job, type ProcessRequest, type Report } from './process-protocol.js';
import { LOADING, pulseOf, WAITING, type Accident } from './pulse.js';

const MAIN_FILE = packagePath('dist/src/process-main.js');
const IDLE_MS = 60_000;

/** They wait here for more work, so that the one which checked a plugin can go on to run it. */
const idle = new Set<PluginProcess>();

const surroundings = () => JSON.stringify([process.cwd(), process.env]);

/**
 * A process for users' code. A thread would not do: one that is blocked, in another program or on a pipe, cannot be
 * stopped, and keeps its whole process from ending.
 */
export class PluginProcess {
  readonly #child: ChildProcess;
  readonly #surroundings = surroundings();
  #pulse = LOADING;
  /** Steps are told only now and then, so the date of the whole process's death is not known exactly. */
  #when = '';
  #datasetHash?: string;
  /** The copy of a plugin that left something behind here. The process then serves that copy alone. */
  #spoiltBy?: string;
  /** Until its thread has started, its death is no plugin's fault. */
  #isUp = false;
  #isEnded = false;
  #idleTimer?: NodeJS.Timeout;
  #settle?: (outcome: Done | Accident) => void;
  #onStep?: (step: number) => void;

  /** An idle process that is fit for a backtest, or for a question to that `copy` of a plugin; or else a new one. */
  static take(copy?: string): PluginProcess {
    const here = surroundings();
    for (const one of idle) if (one.#surroundings !== here || (one.#spoiltBy && !copy)) one.end();
    const spoiltBy = (owner?: string) => [...idle].find((one) => one.#spoiltBy === owner);
    const taken = spoiltBy(copy) ?? spoiltBy(undefined) ?? new PluginProcess();
    idle.delete(taken);
    clearTimeout(taken.#idleTimer);
    return taken;
  }

  static endIdle(): void {
    for (const one of idle) one.end();
  }

  private constructor() {
    this.#child = fork(MAIN_FILE, {
      execArgv: process.execArgv.filter((flag) => /^--max[-_]old[-_]space[-_]size=/.test(flag)),
      // In a group of its own, so that the programs which it starts can be ended with it.
      detached: process.platform !== 'win32',
      // Standard output is for results alone.
      stdio: ['ignore', 2, 2, 'ipc'],
      serialization: 'advanced',
    })
      .on('error', ({ message }) => this.end({ pulse: WAITING, cause: message, hung: false }))
      .on('exit', (status, signal) =>
        this.end(
          this.#accident(`its process ended with ${signal ?? `status ${status}`}${this.#isUp ? this.#when : ''}`),
        ),
      )
      .on('message', (report: Report) => {
        if ('isUp' in report) return void (this.#isUp = true);
        if ('hung' in report) return this.end(report);
        if ('reply' in report) return this.#settle?.(report);
        this.#pulse = pulseOf(report.step);
        this.#onStep?.(report.step);
      });
  }

  /** Does one job, and is then given up: to the idle ones, or for good. */
  async do<Reply>(
    job: Job,
    order: Omit<ProcessRequest, 'job'>,
    onStep?: (step: number) => void,
  ): Promise<Reply | Accident> {
    let outcome: Done | Accident | undefined;
    try {
      const packed = pack('task' in job ? this.#withoutKnownData(job) : job);
      this.#pulse = LOADING;
      this.#when = 'task' in job ? ', on this date or a later one' : '';
      this.#onStep = onStep;
      this.#keepAlive('ref');
      outcome = await new Promise<Done | Accident>((settle) => {
        this.#settle = settle;
        // If it cannot be sent the process has died, and its own event tells why.
        if (this.#child.connected)
          this.#child.send({ ...order, job: packed } satisfies ProcessRequest, () => undefined);
      });
      return 'hung' in outcome ? outcome : (unpack(outcome.reply) as Reply);
    } finally {
      if (!outcome || 'hung' in outcome || (outcome.isSpoilt && 'task' in job)) this.end();
      else this.#rest(outcome.isSpoilt && 'question' in job ? job.question.copy : undefined);
    }
  }

  end(accident = this.#accident('it was stopped')): void {
    if (this.#isEnded) return;
    this.#isEnded = true;
    idle.delete(this);
    clearTimeout(this.#idleTimer);
    if (this.#child.pid) killGroup(this.#child.pid);
    this.#keepAlive('unref');
    this.#settle?.(accident);
  }

  #accident(cause: string): Accident {
    return { pulse: this.#isUp ? this.#pulse : WAITING, cause, hung: false };
  }

  #withoutKnownData({ task, dataset }: Extract<Job, { task: unknown }>): Job {
    const isKnown = dataset?.hash === this.#datasetHash;
    this.#datasetHash = dataset?.hash;
    return isKnown ? { task } : { task, dataset };
  }

  #rest(spoiltBy?: string): void {
    if (this.#isEnded) return;
    this.#spoiltBy = spoiltBy;
    this.#keepAlive('unref');
    this.#idleTimer = setTimeout(() => this.end(), IDLE_MS).unref();
    idle.add(this);
  }

  /** Only a busy process keeps the caller's alive. */
  #keepAlive(method: 'ref' | 'unref'): void {
    this.#child[method]();
    this.#child.channel?.[method]();
  }
}
