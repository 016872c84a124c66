import type { Strategy } from './strategy.js';

export function isStrategy(value: unknown): value is Strategy {
  const { name, allocate } = (value ?? {}) as Partial<Strategy>;
  return typeof name === 'string' && name !== '' && typeof allocate === 'function';
}
