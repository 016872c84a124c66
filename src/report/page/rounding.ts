import { sum } from '../../math/index.js';

/**
 * The parts and then their total, rounded so that they still add up. Where plain rounding would not, the parts that it
 * moved furthest are rounded the other way.
 */
export function roundedToTotal(parts: readonly number[], total: number, decimals: number): number[] {
  const scale = 10 ** decimals;
  const units = parts.map((part) => Math.round(part * scale));
  const excess = sum(units) - Math.round(total * scale);
  const step = Math.sign(excess);
  const moved = units.map((unit, i) => step * (unit - parts[i] * scale));
  const furthest = [...units.keys()].filter((i) => moved[i] > 0).sort((a, b) => moved[b] - moved[a]);
  for (const i of furthest.slice(0, Math.abs(excess))) units[i] -= step;
  return [...units, Math.round(total * scale)].map((unit) => unit / scale + 0);
}
