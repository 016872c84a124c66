import { expect, test } from 'vitest';
import { evaluate } from '../../src/evaluate/index.js';
import { eventfulRun, reportOf } from './runs.js';

const run = eventfulRun();
const evaluation = evaluate(run, { resamples: 499, periods: [{ name: 'Crisis', to: '2002-12-31' }] });

test.each([
  ['weekly', 'on end-of-week values'],
  ['monthly', 'on month-end values'],
])('a %s run says that drawdowns are %s, wherever it shows one', (frequency, words) => {
  const figures = reportOf({ ...run, frequency }, evaluation).match(/<figure.*?<\/figure>/gs);
  const ofDrawdowns = figures.filter((figure) => /<h3>[^<]*drawdown|Max drawdown/i.test(figure));
  expect(ofDrawdowns.length).toBeGreaterThan(8);
  expect(ofDrawdowns.filter((figure) => !figure.includes(words)).map((figure) => figure.slice(0, 120))).toEqual([]);
});

test('a daily run needs no such note', () => {
  const daily = { ...run, frequency: 'daily' };
  expect(reportOf(daily, evaluation)).not.toContain('Drawdowns are measured');
});
