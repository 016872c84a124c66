// `highs` can only be loaded asynchronously, and a solve is synchronous. So it lives on a thread of its own, which is
// started on first use and waited for. A thread that fails is thrown away, and its WebAssembly memory with it.
import { createRequire } from 'node:module';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { messageOf } from '../../common/index.js';
import { highsUnavailable, type Highs } from '../../optimize/index.js';

const PATIENCE_MS = 600_000;
const PATIENCE_TO_OPEN_MS = 60_000;

/** The thread holds one model, and calls the methods that it is sent. */
const THREAD = `
const { path, port, signal } = require('node:worker_threads').workerData;
const loading = Promise.resolve().then(() => require(path)());
// Its failure is reported with the first call. Unhandled, it would end the thread in silence.
loading.catch(() => {});
let model;
port.on('message', async ({ method, args }) => {
  try {
    const highs = await loading;
    if (method === 'open') {
      model?.dispose();
      model = highs.createModel();
      model.options.set(args[0]);
    }
    port.postMessage({ value: method === 'open' ? undefined : model[method](...args) });
  } catch (error) {
    port.postMessage({ error: String(error), aborted: error?.name !== 'HighsError' });
  }
  Atomics.store(signal, 0, 1);
  Atomics.notify(signal, 0);
});`;

interface HighsReply {
  readonly value?: unknown;
  readonly error?: string;
  readonly aborted?: boolean;
}

let thread: { worker: Worker; port: MessagePort; signal: Int32Array } | undefined;

function startThread(): NonNullable<typeof thread> {
  const { port1, port2 } = new MessageChannel();
  const signal = new Int32Array(new SharedArrayBuffer(4));
  try {
    const workerData = { path: createRequire(import.meta.url).resolve('highs'), port: port2, signal };
    const worker = new Worker(THREAD, { eval: true, execArgv: [], workerData, transferList: [port2] });
    // A thread that dies is noticed by its silence.
    worker.on('error', () => undefined).unref();
    return { worker, port: port1, signal };
  } catch (error) {
    throw highsUnavailable(messageOf(error));
  }
}

function call(method: string, ...args: unknown[]): never {
  const { worker, port, signal } = (thread ??= startThread());
  Atomics.store(signal, 0, 0);
  port.postMessage({ method, args });
  // The wake-up for one reply can arrive during the wait for the next, so the signal itself decides.
  const patience = method === 'open' ? PATIENCE_TO_OPEN_MS : PATIENCE_MS;
  while (Atomics.load(signal, 0) === 0 && Atomics.wait(signal, 0, 0, patience) !== 'timed-out');
  const reply = receiveMessageOnPort(port)?.message as HighsReply | undefined;
  if (!reply || reply.aborted) {
    thread = undefined;
    void worker.terminate();
  }
  if (!reply) throw highsUnavailable(`it gave no answer in ${patience / 1000} seconds`);
  if (reply.error === undefined) return reply.value as never;
  // Opening does not depend on the problem.
  throw method === 'open' ? highsUnavailable(reply.error) : new Error(reply.error);
}

/** Setting the options opens a new model on the thread, which frees the last one. */
export const highs: Highs = {
  createModel: () => ({
    options: { set: (options) => call('open', options) },
    passModel: (...args) => call('passModel', ...args),
    addRow: (...args: unknown[]) => call('addRow', ...args),
    run: () => call('run'),
    getSolution: () => call('getSolution'),
    getDualRay: () => call('getDualRay'),
    dispose: () => undefined,
  }),
};
