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
