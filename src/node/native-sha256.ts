// The build puts this in the place of `@noble/hashes/sha2` for the command and its threads. It needs no warming up.
import { createHash } from 'node:crypto';

export const sha256 = { create: () => createHash('sha256') };
