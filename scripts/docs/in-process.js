import { runProgram } from '../../src/cli/index.js';

let isBorrowed = false;

/** Sets properties, and gives a function that puts back what was there. */
export function override(object, values) {
  const earlier = Object.keys(values).map((key) => [key, Object.getOwnPropertyDescriptor(object, key)]);
  for (const [key, value] of Object.entries(values))
    Object.defineProperty(object, key, { value, configurable: true, writable: true });
  return () => {
    for (const [key, descriptor] of earlier)
      if (descriptor) Object.defineProperty(object, key, descriptor);
      else delete object[key];
  };
}

/**
 * Runs a command in this process, whose working directory and standard streams it borrows.
 * `textOf` gives what it wrote to some of the streams, in order.
 */
export async function runInProcess(cwd, args) {
  if (isBorrowed) throw new Error('Only one command can run in this process at a time.');
  const home = process.cwd();
  process.chdir(cwd);
  isBorrowed = true;
  const listeners = ['SIGINT', 'SIGTERM'].map((signal) => [signal, process.listeners(signal)]);
  const written = [];
  const restorers = ['stdout', 'stderr'].map((stream) =>
    override(process[stream], { write: (chunk) => written.push([stream, Buffer.from(chunk)]) > 0 }),
  );
  const textOf = (...streams) =>
    `${Buffer.concat(written.filter(([stream]) => streams.includes(stream)).map(([, chunk]) => chunk))}`;
  try {
    return { status: await runProgram(args), textOf };
  } finally {
    for (const restore of restorers) restore();
    for (const [signal, earlier] of listeners)
      for (const listener of process.listeners(signal)) if (!earlier.includes(listener)) process.off(signal, listener);
    isBorrowed = false;
    process.chdir(home);
  }
}
