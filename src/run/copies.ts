// Runs often share a strategy. Its copies are one attempt, not several, so the tests must count them once.
import { listed, type Warning } from '../common/index.js';
import {
  hasNeverDecided,
  withEvaluation,
  type Comparison,
  type EvaluatedRun,
  type Run,
  type TestedStrategy,
} from '../evaluate/index.js';

/** Returns that are nearer than this differ only by rounding, as between accounts of two sizes. */
const SAME_RETURN = 1e-10;

/** Every strategy keeps its own figures, and a copy takes the test results of its original. */
export function evaluateEachOnce(run: Run): EvaluatedRun {
  const originals = originalsOf(run);
  const whole = withEvaluation(run);
  if (originals.size === 0) return whole;

  const distinct = withEvaluation({ ...run, strategies: run.strategies.filter(({ name }) => !originals.has(name)) });
  const { confidenceSet, ...tests } = distinct.evaluation;
  const originalOf = (name: string) => originals.get(name) ?? name;
  const deflated = new Map(tests.strategies.map(({ name, deflatedSharpe }) => [name, deflatedSharpe]));
  const compared = new Map(tests.comparisons.map((comparison) => [comparison.strategy, comparison]));
  const withCopies = (names: readonly string[]) =>
    names.flatMap((name) => [name, ...[...originals.keys()].filter((copy) => originalOf(copy) === name)]);
  return {
    run: { ...run, warnings: [copiesWarning(originals), ...run.warnings] },
    evaluation: {
      ...tests,
      strategies: whole.evaluation.strategies.map((figures) => ({
        ...figures,
        deflatedSharpe: deflated.get(originalOf(figures.name)) ?? null,
      })),
      // A copy of the benchmark has no original among the comparisons, and is never tested.
      comparisons: whole.evaluation.comparisons.map((own): Comparison => ({
        ...(compared.get(originalOf(own.strategy)) ?? own),
        strategy: own.strategy,
      })),
      confidenceSet: confidenceSet && {
        included: withCopies(confidenceSet.included),
        excluded: withCopies(confidenceSet.excluded),
      },
    },
  };
}

/** By the name of each copy, that of the benchmark or else of the first strategy with its returns. */
function originalsOf({ strategies, benchmark }: Run): Map<string, string> {
  const distinct = strategies.filter(({ name }) => name === benchmark);
  const originals = new Map<string, string>();
  for (const strategy of strategies.filter(({ name }) => name !== benchmark)) {
    const original = distinct.find((other) => areIdentical(strategy, other));
    if (original) originals.set(strategy.name, original.name);
    else distinct.push(strategy);
  }
  return originals;
}

const areIdentical = (a: TestedStrategy, b: TestedStrategy): boolean =>
  a.status === b.status &&
  a.periods.length === b.periods.length &&
  a.periods.netReturn.every((value, k) => Math.abs(value - b.periods.netReturn[k]) <= SAME_RETURN) &&
  !hasNeverDecided(a) &&
  !hasNeverDecided(b);

function copiesWarning(originals: ReadonlyMap<string, string>): Warning {
  const pairs = listed([...originals].map(([copy, original]) => `${copy} = ${original}`));
  return {
    code: 'IDENTICAL_STRATEGIES',
    message: `Strategies with identical returns count as one in the tests and the verdict: ${pairs}.`,
  };
}
