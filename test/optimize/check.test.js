// The check must catch a solver that is wrong, and the second solver must then answer.
import { afterEach, describe, expect, it, vi } from 'vitest';
import { distortionRisk, wang } from '../../src/measures/index.js';
import { callHighs, HighsFailure } from '../../src/node/index.js';
import { solveByActiveSet, solveByHighs } from '../../src/optimize/index.js';
import { variance } from '../../src/terms/index.js';
import { dowWindow, errorOf, solve } from './support.js';

vi.mock('../../src/optimize/solvers/active-set/solve.js', { spy: true });
vi.mock('../../src/optimize/solvers/highs.js', { spy: true });
afterEach(() => vi.resetAllMocks());

const honest = (await vi.importActual('../../src/optimize/solvers/active-set/solve.js')).solveByActiveSet;
const window = dowWindow({ assets: 6, length: 40 });
const constraints = { maxWeight: 0.4, targetReturn: 'equal-weight' };

/** The program with some of its members replaced. */
const altered = (program, changes) => ({ ...program, cut: program.cut.bind(program), ...changes });

const FAULTS = {
  'gives up': () => undefined,
  'stays where it began': (program) => ({ ...honest(program), point: program.start }),
  'ignores a constraint': (program) => honest(altered(program, { rows: program.rows.slice(0, 1) })),
  'minimises something slightly different': (program) =>
    honest(altered(program, { gradient: program.gradient.map((value, j) => value + (j % 2) * 0.05) })),
  'answers NaN': (program) => ({ ...honest(program), point: program.start.map(() => NaN) }),
  'claims a conflict': (program) => ({ point: undefined, multipliers: new Map([[program.rows[1], 1]]) }),
};

describe.each([variance(window), distortionRisk(window, wang(0.8))])('$name', (minimize) => {
  it.each(Object.entries(FAULTS))('goes to highs when the tuned solver %s', (_, fault) => {
    const right = solve({ minimize }, window, constraints);
    expect(solveByHighs).not.toHaveBeenCalled();
    vi.mocked(solveByActiveSet).mockImplementation(fault);
    const second = solve({ minimize }, window, constraints);
    expect(second.solver).toBe('highs');
    expect(second.objective / right.objective).toBeCloseTo(1, 7);
  });

  it('gives no weights when both solvers are wrong', () => {
    for (const solver of [solveByActiveSet, solveByHighs])
      vi.mocked(solver).mockImplementation(FAULTS['stays where it began']);
    expect(errorOf(() => solve({ minimize }, window, constraints)).code).toBe('UNSOLVED');
  });
});

it('loads highs afresh after its thread has failed', () => {
  callHighs('open', {});
  expect(() => callHighs('noSuchMethod')).toThrow(HighsFailure);
  // The new thread has no model yet, where the old one would have run its empty model.
  expect(() => callHighs('run')).toThrow(HighsFailure);
  vi.mocked(solveByActiveSet).mockReturnValue(undefined);
  expect(solve({ minimize: variance(window) }, window).solver).toBe('highs');
});
