import { defineStrategy, distortion, distortionRisk, spectrum, z } from '../src/plugin/api.js';

type Point = readonly [u: number, g: number];

/** The straight pieces from (0, 0) through the points to (1, 1). */
function piecesThrough(points: readonly Point[]) {
  const knots = [[0, 0], ...points.filter(([u, g]) => u !== g || (u > 0 && u < 1)), [1, 1]];
  return knots
    .slice(1)
    .map(([u, g], k) => ({ u, g, width: u - knots[k][0], slope: (g - knots[k][1]) / (u - knots[k][0]) }));
}

const isConcave = (points: readonly Point[]): boolean =>
  piecesThrough(points).every(
    ({ width, slope }, k, all) => width > 0 && slope >= 0 && (k === 0 || slope <= all[k - 1].slope + 1e-9),
  );

/** A concave g is the least of the lines along its pieces. */
function through(points: readonly Point[]) {
  const pieces = piecesThrough(points);
  return distortion((at) => pieces.reduce((least, { u, g, slope }) => Math.min(least, g + slope * (at - u)), 1));
}

export default defineStrategy({
  name: 'distortion',
  summary: 'Minimises a distortion risk measure that you define by the points of a concave curve.',
  params: z.strictObject({
    points: z
      .array(z.tuple([z.number(), z.number()]))
      .refine(
        isConcave,
        'must make a concave g from (0, 0) to (1, 1): u rises, and the slope never does, as in [[0.05, 0.5], [0.5, 0.9]]',
      )
      .default([
        [0.05, 0.5],
        [0.5, 0.9],
      ])
      .describe('The points [u, g(u)] of the curve. Straight lines join them, from (0, 0) to (1, 1).'),
  }),
  spectrum: (length, { points }) => spectrum(through(points), length),
  risk: (window, { points }) => distortionRisk(window, through(points)),
  allocate: ({ window, optimize }, { points }) => optimize({ minimize: distortionRisk(window, through(points)) }),
});
