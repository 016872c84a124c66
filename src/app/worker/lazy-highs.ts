import loadHighs, { type InitOptions } from 'highs';
import { MachineError, messageOf } from '../../common/index.js';
import type { Highs } from '../../optimize/index.js';
import { unpack } from '../shared/packed.js';

/** The fallback solver, which few studies need. It loads asynchronously, and a solve cannot wait for that. */
export class LazyHighs {
  #highs?: Highs;

  constructor(private readonly packed: string) {}

  async load(): Promise<Highs> {
    return (this.#highs ??= await started(this.packed));
  }

  /** Tries `work` without the solver, and starts it again with the solver if it asks for that. */
  async offerTo<Value>(work: (highs: Highs) => Promise<Value>): Promise<Value> {
    if (this.#highs) return work(this.#highs);
    let isWanted = false;
    const createModel = () => {
      isWanted = true;
      throw new MachineError('SOLVER_UNAVAILABLE', 'The highs solver is not loaded yet.');
    };
    const attempt = work({ createModel });
    await Promise.allSettled([attempt]);
    return isWanted ? work(await this.load()) : attempt;
  }
}

async function started(packed: string): Promise<Highs> {
  try {
    const module = await WebAssembly.compile(await (await unpack(packed)).arrayBuffer());
    // The package declares `wasmBinary` but ignores it, and would fetch its file. Emscripten's own hook does work.
    const instantiateWasm = (imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) =>
      receive(new WebAssembly.Instance(module, imports));
    return await loadHighs({ instantiateWasm } as InitOptions);
  } catch (error) {
    const cure = 'Allow WebAssembly for this page, or run the study with the command line.';
    throw new MachineError('SOLVER_UNAVAILABLE', `The highs solver could not start (${messageOf(error)}). ${cure}`);
  }
}
