import { setFlagsFromString } from 'node:v8';

const FLAGS = [
  // Left alone, V8 lets the heap grow to four times what is in use, which takes a large sweep past a gigabyte.
  '--heap-growing-percent=50',
  // Optimising took two fifths of a small study's processor time, much of it on copies of functions and of loops.
  '--max-inlined-bytecode-size=60',
  '--max-inlined-bytecode-size-cumulative=120',
  '--no-turbo-loop-peeling',
];

/** Call it after loading: with any flag changed, V8 refuses all saved bytecode, that of Node's own modules too. */
export const tuneV8 = (): void => FLAGS.forEach((flag) => setFlagsFromString(flag));
