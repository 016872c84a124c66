// The check must catch a solver that is wrong, and the second solver must then answer.
import { describe, expect, it } from 'vitest';
import { distortionRisk, wang } from '../../src/measures/index.js';
import { highs } from '../../src/node/index.js';
import { limitsFor, Optimizer } from '../../src/optimize/index.js';
import { variance } from '../../src/terms/index.js';
import { dowWindow, errorOf } from './support.js';

const window = dowWindow({ assets: 6, length: 40 });
const limits = limitsFor({ maxWeight: 0.4, targetReturn: 'equal-weight' }, window);

/** `highs`, with some methods of each model replaced. */
const altered = (changes) => ({
  createModel() {
    const model = highs.createModel();
    return { ...model, ...changes(model) };
  },
});

const answering = (weight) => (model) => ({
  getSolution() {
    const solution = model.getSolution();
    return { ...solution, colValue: solution.colValue.map(() => weight) };
  },
});

const FAULTS = {
  'gives up': () => ({ run: () => ({ modelStatus: 0 }) }),
  'answers 1/n, which is allowed but not optimal': answering(1 / 6),
  'ignores a constraint': (model, rows = 0) => ({
    addRow: (lower, upper, entries) =>
      rows++ === 1 ? model.addRow(-Infinity, Infinity, entries) : model.addRow(lower, upper, entries),
  }),
  'minimises something slightly different': (model) => ({
    passModel: (data) => model.passModel({ ...data, colCost: data.colCost.map((cost, j) => cost + (j % 2) * 5) }),
  }),
  'answers NaN': answering(NaN),
  'claims a conflict': () => ({ run: () => ({ modelStatus: 8 }), getDualRay: () => ({ values: [0, -1] }) }),
};

describe.each([variance(window), distortionRisk(window, wang(0.8))])('$name', (minimize) => {
  const right = new Optimizer().solve({ minimize }, limits);

  it.each(Object.entries(FAULTS))('gives no weights when the solver %s', (_, fault) => {
    expect(errorOf(() => new Optimizer('highs', altered(fault)).solve({ minimize }, limits)).code).toBe('UNSOLVED');
  });

  it('goes to highs when the answer of the tuned solver fails the check, and only then', () => {
    let isAsked = false;
    const watched = altered(() => void (isAsked = true));
    new Optimizer('auto', watched).solve({ minimize }, limits);
    expect(isAsked).toBe(false);

    // Until highs is asked, this term has a value only where the search begins.
    const [{ piece }] = minimize.parts;
    function oracle() {
      const honest = piece.oracle();
      let start;
      return {
        addCurvature: honest.addCurvature?.bind(honest),
        evaluate: (x, slope) => honest.evaluate(x, slope) + (isAsked || x === (start ??= x) ? 0 : NaN),
      };
    }
    const spoilt = { ...minimize, parts: [{ factor: 1, piece: { ...piece, centre: new Float64Array(6), oracle } }] };
    const second = new Optimizer('auto', watched).solve({ minimize: spoilt }, limits);
    expect(second.solver).toBe('highs');
    expect(second.objective / right.objective).toBeCloseTo(1, 7);
  });
});

it('loads highs afresh after its thread has failed', () => {
  const model = highs.createModel();
  model.options.set({ output_flag: false });
  expect(() => model.passModel(null)).toThrow(/HighsValidationError/);
  // The new thread has no model yet, where the old one would have run its empty model.
  expect(() => model.run()).toThrow();
  expect(new Optimizer('highs', highs).solve({ minimize: variance(window) }, limits).solver).toBe('highs');
});
