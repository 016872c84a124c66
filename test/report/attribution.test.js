import fc from 'fast-check';
import { expect, test } from 'vitest';
import { factorWorld, SKILLED, TILTED } from '../../bench/factor-worlds.js';
import { syntheticRun } from '../../bench/synthetic-run.js';
import { sum } from '../../src/math/index.js';
import { roundedToTotal } from '../../src/report/index.js';
import { chartOf, sectionsOf, summaryOf, tableOf, textOf } from './read.js';
import { reportOf } from './runs.js';

test('rounded parts add up to their rounded total, and none moves by a whole unit', () => {
  const amounts = fc.array(
    fc.integer({ min: -1e7, max: 1e7 }).map((amount) => amount / 1000),
    { maxLength: 5 },
  );
  const property = fc.property(amounts, fc.constantFrom(0, 2), (parts, decimals) => {
    const rounded = roundedToTotal([0, ...parts], sum(parts), decimals);
    const [zero, total] = [rounded.shift(), rounded.pop()];
    expect(zero).toBe(0);
    expect(sum(rounded)).toBeCloseTo(total, 8);
    expect(Math.abs(total - sum(parts))).toBeLessThan(0.5001 / 10 ** decimals);
    rounded.forEach((part, i) => expect(Math.abs(part - parts[i])).toBeLessThan(1 / 10 ** decimals));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('each row adds up as it is shown, and the bars are the gains', () => {
  const run = syntheticRun({ strategies: 6, assets: 4, periods: 60 });
  const page = reportOf(run);
  const table = tableOf(page, 'From starting value to final value');
  for (const { name, periods, attribution } of run.strategies) {
    const [, ...cells] = Object.values(table[name]);
    expect(cells.at(-1)).toBe(Number(periods.wealth.at(-1).toFixed(2)));
    expect(sum(cells.slice(0, -1))).toBeCloseTo(cells.at(-1), 9);
    const { rows } = chartOf(page, `Gains of ${name} by asset`);
    expect(run.assets.map((asset) => rows.find((row) => row.name === asset).value)).toEqual(attribution.assets);
  }
});

test('return series have the section only with factors, and the summary says when a lead is exposure', () => {
  const run = factorWorld(3, 520, [TILTED, SKILLED]);
  expect(sectionsOf(reportOf({ ...run, factors: undefined }))).not.toContain('attribution');
  const page = reportOf(run);
  expect(textOf(summaryOf(page))).toContain('Factor exposure, mainly to Value');
  expect(tableOf(page, 'Factor regression').Tilted['Value beta']).toBeCloseTo(0.6, 1);
  expect(tableOf(page, 'How much of each lead is factor exposure')).toMatchObject({
    Tilted: { 'Factor test': 'Exposure to Value' },
    Skilled: { 'Factor test': 'Lead remains' },
  });
});
