// The measures' values against their definitions, written out plainly.
import { describe, expect, it } from 'vitest';
import { ageWeights } from '../../src/estimate/index.js';
import { riskTerm, valueOf, windowOf } from '../../src/index.js';
import { dowWindow, returnsOf, sum } from '../strategies/support.js';

const plain = dowWindow({ assets: 4, length: 40 });
const x = [0.7, -0.3, 0.2, 0.4];
const returns = returnsOf(plain, x);
const losses = returns.map((value) => -value);
const totals = returns.map((_, t) => sum(returns.slice(0, t + 1)));
const drawdowns = totals.map((total, t) => Math.max(0, ...totals.slice(0, t + 1)) - total);

/** The infimum over z, by ternary search in ln z. */
function entropic(values, mean, confidence) {
  const most = Math.max(...values);
  const at = (log) =>
    most + Math.exp(log) * Math.log(mean(values.map((v) => Math.exp((v - most) / Math.exp(log)))) / (1 - confidence));
  let [low, high] = [-35, 5];
  while (high - low > 1e-9) {
    const third = (high - low) / 3;
    if (at(low + third) < at(high - third)) high -= third;
    else low += third;
  }
  return at(low);
}

describe.each([
  ['equal', undefined],
  ['unequal', ageWeights(40, 10)],
])('with %s probabilities', (_, probabilities) => {
  const p = [...(probabilities ?? returns.map(() => 1 / 40))];
  const mean = (values) => sum(values.map((value, t) => p[t] * value));
  const shortfalls = returns.map((value) => Math.max(0.003 - value, 0));

  it.each([
    [{ measure: 'gini' }, mean(returns.map((a) => mean(returns.map((b) => Math.abs(a - b))))) / (1 - mean(p))],
    [{ measure: 'downside', threshold: 0.003 }, mean(shortfalls)],
    [{ measure: 'downside-deviation', threshold: 0.003 }, Math.sqrt(mean(shortfalls.map((value) => value ** 2)))],
    [{ measure: 'evar', confidence: 0 }, mean(losses)],
    [{ measure: 'evar', confidence: 0.8 }, entropic(losses, mean, 0.8)],
    [{ measure: 'evar', confidence: 0.999 }, Math.max(...losses)],
    [{ measure: 'edar', confidence: 0.6 }, entropic(drawdowns, mean, 0.6)],
    [{ measure: 'max-drawdown' }, Math.max(...drawdowns)],
    [{ measure: 'average-drawdown' }, mean(drawdowns)],
    [{ measure: 'ulcer' }, Math.sqrt(mean(drawdowns.map((depth) => depth ** 2)))],
  ])('%j', (risk, value) => {
    expect(valueOf(riskTerm({ length: 40, returns: plain.returns, probabilities }, risk), x)).toBeCloseTo(value, 11);
  });
});

it('gives EVaR as the largest loss where a share 1 − α of the rows tie for that, and less where fewer do', () => {
  const window = windowOf({ returns: [[-0.1], [-0.1], [0], [0.02], [0.05]] });
  const evar = (confidence) => valueOf(riskTerm(window, { measure: 'evar', confidence }), [1]);
  expect(evar(0.6)).toBe(0.1);
  expect(evar(0.59)).toBeLessThan(0.1);
});
