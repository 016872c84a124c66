import { expect, it } from 'vitest';
import {
  chiSquareQuantile,
  normalCdf,
  normalPdf,
  normalQuantile,
  studentPdf,
  studentQuantile,
} from '../../src/math/index.js';

const FUNCTIONS = { chiSquareQuantile, normalCdf, normalPdf, normalQuantile, studentPdf, studentQuantile };

// The values are those of SciPy 1.17.1.
it.each([
  ['normalCdf', [-20.0], 2.7536241186061556e-89],
  ['normalCdf', [-1.5], 0.06680720126885807],
  ['normalCdf', [3.0], 0.9986501019683699],
  ['normalPdf', [2.5], 0.01752830049356854],
  ['normalQuantile', [1e-20], -9.262340089798409],
  ['normalQuantile', [1e-12], -7.034483825301131],
  ['normalQuantile', [1e-6], -4.753424308822899],
  ['normalQuantile', [0.3], -0.5244005127080409],
  ['normalQuantile', [0.975], 1.959963984540054],
  ['normalQuantile', [0.999999], 4.753424308817087],
  ['chiSquareQuantile', [0.95, 1.0], 3.841458820694124],
  ['chiSquareQuantile', [0.01, 2.0], 0.020100671707002873],
  ['chiSquareQuantile', [0.95, 30.0], 43.77297182574219],
  ['chiSquareQuantile', [0.999, 431.0], 527.4546433095935],
  ['chiSquareQuantile', [0.5, 5000.0], 4999.33334913811],
  ['chiSquareQuantile', [0.95, 1000000.0], 1002327.310781219],
  ['chiSquareQuantile', [0.55, 1000], 1004.9615045354379],
  ['chiSquareQuantile', [0.999, 1001], 1144.9861668100878],
  ['chiSquareQuantile', [0.95, 2000], 2105.154236164641],
  ['studentQuantile', [0.95, 2.01], 2.9101025598656425],
  ['studentQuantile', [0.999, 4.0], 7.173182219782307],
  ['studentQuantile', [0.05, 7.5], -1.8757474792112883],
  ['studentQuantile', [0.99, 300.0], 2.3388419237869926],
  ['studentQuantile', [0.95, 100000.0], 1.6448688647849696],
  ['studentQuantile', [0.99, 9000000.0], 2.3263482883824937],
  ['studentQuantile', [0.95, 1000000000.0], 1.6448536284752415],
  ['studentQuantile', [0.95, 1000000000000000.0], 1.6448536269514735],
  ['studentPdf', [0.0, 2.01], 0.35375352784697467],
  ['studentPdf', [3.0, 4.0], 0.019693498090836533],
  ['studentPdf', [-2.0, 300.0], 0.0543028541464953],
  ['studentPdf', [2.0, 100000.0], 0.05399191132737598],
  ['studentPdf', [2.0, 9000000.0], 0.05399097701142818],
  ['studentPdf', [2.0, 1000000000.0], 0.05399096660767223],
  ['studentPdf', [2.0, 1000000000000000.0], 0.05399096651318808],
])('%s%j is %d', (name, args, value) => {
  // Beyond 1e7 degrees of freedom Student's t is taken as normal, which is off by about 1/dof.
  const tolerance = args[1] > 1e7 ? 2 / args[1] + 1e-14 : args[1] > 1e6 ? 1e-9 : 1e-10;
  expect(Math.abs(FUNCTIONS[name](...args) / value - 1)).toBeLessThan(tolerance);
});

it('has infinite quantiles at the ends, and refuses a percentage', () => {
  expect([normalQuantile(0), normalQuantile(1), chiSquareQuantile(0, 3)]).toEqual([-Infinity, Infinity, 0]);
  expect(() => normalQuantile(95)).toThrow(/probability is 95/);
  expect(() => chiSquareQuantile(95, 3)).toThrow(/probability is 95/);
});
