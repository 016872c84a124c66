// Seeded runs with factors, in which it is known whether a lead is exposure or skill.
import type { Run } from '../src/evaluate/index.js';
import { Random } from '../src/math/index.js';
import { runOfReturns, simulateReturns, type ReturnProcess } from './simulated-returns.js';

/** It earns the market, a `tilt` to Value, an `alpha` a week and noise of its own, all times its `leverage`. */
export interface KnownStrategy {
  readonly name?: string;
  readonly tilt?: number;
  readonly alpha?: number;
  readonly leverage?: number;
}

export const TILTED = { name: 'Tilted', tilt: 0.6 };
export const SKILLED = { name: 'Skilled', alpha: 0.002 };

/** Weekly. The benchmark, Index, earns the market and noise. `premium` is the true Sharpe ratio of Value in a week. */
export function factorWorld(
  seed: number,
  periods: number,
  strategies: readonly KnownStrategy[],
  { premium = 0.25, ...process }: ReturnProcess & { readonly premium?: number } = { dof: 5 },
): Run {
  const sharpes = [0.05, premium, 0, 0, ...strategies.map(() => 0)];
  const [market, value, size, ...noises] = simulateReturns(new Random('factors', seed), periods, sharpes, {
    ...process,
    correlation: 0,
  });
  const all = [{}, ...strategies].map(({ tilt = 0, alpha = 0, leverage = 1 }: KnownStrategy, i) =>
    market.map((earned, t) => leverage * (earned + tilt * value[t] + alpha + 0.3 * noises[i][t])),
  );
  const names = ['Index', ...strategies.map(({ name }, i) => name ?? `s${i}`)];
  return { ...runOfReturns(all, names), factors: { Market: [...market], Value: [...value], Size: [...size] } };
}
