// How often a lead is called factor exposure, and how often it is said to remain, where the truth is known.
import { evaluate } from '../../src/evaluate/index.js';
import { factorWorld, SKILLED, TILTED } from '../factor-worlds.js';
import { percent, type Finding } from '../measure.js';
import { PROCESSES } from '../simulated-returns.js';

const HISTORIES = 1000;

export default async function* (): AsyncGenerator<Finding> {
  for (const strategy of [TILTED, SKILLED]) {
    for (const [name, process] of Object.entries(PROCESSES)) {
      for (const periods of [60, 442]) {
        const outcomes = Array.from({ length: HISTORIES }, (_, seed) => {
          const { comparisons } = evaluate(factorWorld(seed, periods, [strategy], process), { resamples: 499 });
          return comparisons[0].afterFactors?.outcome;
        });
        const rateOf = (wanted: string) => percent(outcomes.filter((one) => one === wanted).length / HISTORIES);
        yield {
          work: `${strategy.name}: ${name}, ${periods} periods`,
          ours: `exposure in ${rateOf('exposure')}, remains in ${rateOf('remains')}`,
        };
      }
    }
  }
}
