import { z } from 'zod';
import type { Warning } from './warning.js';
import { brief } from './wording.js';

export function fractionSchema(example: string) {
  const cure = `must be a fraction from 0 to below 1, such as ${example}`;
  return z.number().min(0, cure).lt(1, cure).optional();
}

/** From `unlikely` on, a yearly rate is more likely a percentage than a fraction. */
export function percentAsFraction(key: string, unlikely: number, rate = 0): Warning | undefined {
  const message = `${key} is ${rate}, which means ${brief(100 * rate)}% a year. For ${rate}%, write ${brief(rate / 100)}.`;
  return Math.abs(rate) >= unlikely ? { code: 'UNIT_SLIP', message } : undefined;
}
