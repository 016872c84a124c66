import { AllocationError } from '../common/index.js';
import { sum, zeros, type Vector } from '../math/index.js';
import { scaled, sizeOf, termOf, valueOf, type Oracle, type Term } from '../terms/index.js';
import { Optimizer } from './optimizer.js';
import { positionLimitsOn } from './problem/limits.js';

/** As a share of its typical size, a risk below this is none. */
const NO_RISK = 1e-7;

/**
 * The long-only weights that give each asset its share of any risk: the y that minimises ρ(y) − Σ sharesᵢ·ln yᵢ, scaled
 * to sum to one. The shares sum to one, and an asset whose share is 0 gets no weight. It throws `NO_RISK_PARITY` where
 * some long-only portfolio has ρ ≤ 0, or where ρ does not grow as a power of the size of the portfolio.
 */
export function riskParityWeights(risk: Term, shares: ArrayLike<number>): Float64Array {
  const b = Float64Array.from(shares);
  const longOnly = { ...positionLimitsOn({}, Array.from(b.keys(), String)), upper: b.map(Math.sign) };
  const least = new Optimizer().solve({ minimize: risk }, longOnly).objective;
  if (!(least > NO_RISK * sizeOf(risk))) {
    const problem = `the ${risk.name} of some long-only portfolio is zero or less in this window`;
    throw new AllocationError('NO_RISK_PARITY', `No weights meet the risk budgets: ${problem}. Use a longer window.`);
  }
  // A factor on ρ only scales y. With this one ρ(y) = ρ(b) at the optimum, and y can be boxed: its sum is less than
  // the least risk allows, and yᵢ is more than if its asset added as much risk as it has alone.
  const [typical, degree] = [valueOf(risk, b), degreeOf(risk, b)];
  const reach = (rho: number) => (typical / rho) ** (1 / degree);
  const alone = (j: number) => valueOf(risk, zeros(b.length).fill(1, j, j + 1));
  const lower = b.map((share, j) => share && (share * reach(alone(j))) / 2);
  const max = 2 * reach(least);
  const box = { ...longOnly, lower, upper: b.map((share) => share && max), budgetRange: { min: 0, max } };
  const { weights } = new Optimizer().solve({ minimize: [logBarrier(b), scaled(1 / (degree * typical), risk)] }, box);
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** The d with ρ(cx) = cᵈρ(x). */
function degreeOf(risk: Term, x: Vector): number {
  const [half, whole, twice] = [0.5, 1, 2].map((size) =>
    valueOf(
      risk,
      x.map((weight) => size * weight),
    ),
  );
  if (Math.abs(twice / whole - whole / half) < 1e-9 && twice > whole) return Math.log2(twice / whole);
  const problem = `${risk.name} does not grow as a power of the size of the portfolio, so it has no shares of risk`;
  throw new AllocationError('NO_RISK_PARITY', `${problem}. Choose another measure.`);
}

/** −Σ bᵢ ln yᵢ. */
function logBarrier(b: Vector): Term {
  function oracle(): Oracle {
    const curvatures = zeros(b.length);
    return {
      evaluate(y, slope) {
        let total = 0;
        for (let j = 0; j < y.length; j++) {
          // A solver may look beyond the bounds on its way, and the tangent at a tiny yᵢ serves there.
          const at = Math.max(y[j], 1e-9 * b[j]) || 1;
          total -= b[j] && b[j] * (Math.log(at) + (y[j] - at) / at);
          if (!slope) continue;
          slope[j] = -b[j] / at;
          curvatures[j] = b[j] / at ** 2;
        }
        return total;
      },
      addCurvature(asset, factor, column) {
        column[asset] += factor * curvatures[asset];
      },
    };
  }
  return termOf('risk budgets', { kind: 'smooth', assets: b.length, size: 1, centre: b, oracle });
}
