// What selecting costs, and what sharing an estimate saves. Each is a whole command on one thread.
import type { Study } from '../../src/study/index.js';
import { atMostTimes, medianTime, type Finding } from '../measure.js';
import { syntheticReturns } from '../studies.js';
import { Workspace } from '../workspace.js';

export default async function* (): AsyncGenerator<Finding> {
  const workspace = new Workspace();
  const time = (study: Study) => medianTime(() => workspace.run(study, '--workers', '1'), 3);
  const dataOf = (assets: number) =>
    ({ file: workspace.write(`${assets}.csv`, syntheticReturns(assets, 2500)), kind: 'returns' }) as const;
  try {
    const wide = { data: dataOf(500), window: 252 };
    const select = [{ by: 'return', periods: 231, skip: 21, top: 50 } as const];
    yield atMostTimes(
      3,
      'Top-50 momentum and its 1/n benchmark: 500 assets, 2,500 days, daily',
      await time({ ...wide, strategies: [{ use: 'equal-weight', select }] }),
      await time({ ...wide, strategies: ['equal-weight'] }),
      '1/n alone',
    );

    const costly = {
      data: dataOf(150),
      window: 252,
      rebalance: 'monthly',
      estimator: { covariance: 'denoised' },
    } as const;
    const grid = { 'estimator.mean': ['sample', 'exponential', 'james-stein', 'bayes-stein'] };
    yield atMostTimes(
      1.5,
      'Four means on one denoised covariance: 150 assets, monthly',
      await time({ ...costly, strategies: [{ use: 'mean-variance', grid }] }),
      await time({ ...costly, strategies: ['mean-variance'] }),
      'one of them',
    );
  } finally {
    workspace.close();
  }
}
