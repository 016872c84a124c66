import { expect } from 'vitest';
import { runStudy } from '../../src/index.js';

/** A strategy that asks for each of these weights in turn, and then keeps to the last. */
export const scripted = (...answers) => ({
  name: 'scripted',
  allocate: ({ state }) => answers[Math.min((state.turn = (state.turn ?? -1) + 1), answers.length - 1)],
});

/** The first strategy's result, with its periods as the loop emitted them. */
export async function walk(study, use = 'equal-weight') {
  const events = [];
  const result = await runStudy(
    { window: 2, strategies: [{ use }], ...study },
    { onEvent: (event) => events.push(event) },
  );
  const [first] = result.strategies;
  const periods = events
    .filter(({ type, strategy }) => type === 'period' && strategy === first.name)
    .map(({ period, trades }) => ({ ...period, trades }));
  return { ...first, periods, result };
}

export function expectClose(actual, expected, digits = 10) {
  expect([...actual]).toEqual(expected.map((value) => (value === null ? null : expect.closeTo(value, digits))));
}
