import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compareRuns, runStudy } from '../../src/index.js';
import { folderWith, randomData } from '../helpers.js';

test('a comparison allows for the trials of any of its runs', async () => {
  const db = join(folderWith(), 'runs.db');
  const study = { data: randomData(1, 60, 3), window: 10 };
  await runStudy({ ...study, strategies: ['mad'] }, { db });
  await runStudy({ ...study, strategies: ['cvar'], evaluation: { trials: 500 } }, { db });
  expect((await compareRuns(db, [1, 2])).trials).toBe(500);
});

test('runs on other dates are compared without any of their flows', async () => {
  const db = join(folderWith(), 'runs.db');
  const data = randomData(1, 60, 3);
  const study = { data, window: 10, flows: [{ every: 'month', amount: 5 }], strategies: ['min-variance'] };
  await runStudy(study, { db });
  await runStudy({ ...study, start: data.dates[20] }, { db });
  const { strategies, warnings } = await compareRuns(db, [1, 2]);
  const [cut, whole] = strategies.map(({ wealth }) => wealth.at(-1));
  expect(cut).toBeCloseTo(whole, 6);
  expect(warnings.filter(({ code }) => code === 'FLOWS_IGNORED')).toHaveLength(2);
});
