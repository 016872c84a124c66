import { readFileSync } from 'node:fs';
import { dateOfDay, dayNumber, weekday } from '../src/data/index.js';
import { Random } from '../src/math/index.js';
import { packagePath } from '../src/node/index.js';
import type { Study } from '../src/study/index.js';

const DOW30 = packagePath('data/dow30.csv');
const FIRST_TWENTY = readFileSync(DOW30, 'utf8').split('\n', 1)[0].split(',').slice(1, 21);

/** The study of Feng and Tan (2012), on 20 of the bundled stocks: 15 strategies and 421 windows. */
export const FIFTEEN = {
  data: { file: DOW30, assets: FIRST_TWENTY, frequency: 'weekly' },
  window: 100,
  constraints: { maxWeight: 0.2, minReturn: 'equal-weight' },
  strategies: [
    'equal-weight',
    'max-return',
    'min-variance',
    ...[0.9, 0.95, 0.99].map((confidence) => ({ use: 'cvar', params: { confidence } })),
    ...[0.75, 0.85, 0.95].map((beta) => ({ use: 'wang', params: { beta } })),
    ...[0.1, 0.5, 0.9].map((gamma) => ({ use: 'proportional-hazard', params: { gamma } })),
    ...[0.1, 0.5, 0.9].map((delta) => ({ use: 'lookback', params: { delta } })),
  ],
} satisfies Study;

/** The same data, with `cells` values of one parameter from 0.6 to 0.95. */
export function sweepOf(use: string, parameter: string, cells: number): Study {
  const values = Array.from({ length: cells }, (_, i) => Number((0.6 + (0.35 * i) / cells).toFixed(6)));
  return { ...FIFTEEN, strategies: [{ use, grid: { [parameter]: values } }] };
}

/** It takes over 20 s on one thread. */
export const LONG = sweepOf('wang', 'beta', 150);

/** Daily returns of stocks that load on a market and on one of ten sectors, as CSV. */
export function syntheticReturns(assets: number, days: number): string {
  const random = new Random('returns', assets);
  const stocks = Array.from({ length: assets }, () => ({
    beta: 0.5 + random.uniform(),
    own: 0.008 + 0.012 * random.uniform(),
  }));
  const lines = [`date,${stocks.map((_, j) => `S${j}`)}`];
  for (let day = dayNumber('1980-01-01'); lines.length <= days; day++) {
    if (weekday(dateOfDay(day)) > 5) continue;
    const [market, ...sectors] = Array.from({ length: 11 }, () => random.normal());
    const returns = stocks.map(
      ({ beta, own }, j) => 4e-4 + 0.01 * beta * market + 0.006 * sectors[j % 10] + own * random.normal(),
    );
    lines.push(`${dateOfDay(day)},${returns.map((value) => value.toFixed(6))}`);
  }
  return lines.join('\n');
}
