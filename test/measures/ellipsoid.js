// The ellipsoid method (Shor, 1977): slow and simple, and it shares nothing with the optimiser.
const dot = (a, b) => a.reduce((total, value, j) => total + value * b[j], 0);

/**
 * The best point within `radius` of the origin. `ask(x)` gives a `cut` that points away from every better point, and the
 * `value` if x is allowed.
 */
export function ellipsoid(n, radius, ask) {
  let x = Array(n).fill(0);
  // The ellipsoid is x + Bu for ‖u‖ ≤ 1. Keeping B, and not BBᵀ, keeps it an ellipsoid through any rounding.
  let axes = x.map((_, i) => x.map((_, j) => (i === j ? radius : 0)));
  let best = { value: Infinity };
  for (let step = 0; step < 55 * n * (n + 1); step++) {
    const { value = Infinity, cut } = ask(x);
    if (value < best.value) best = { value, x };
    const along = x.map((_, j) => axes.reduce((total, row, i) => total + row[j] * cut[i], 0));
    const length = Math.hypot(...along);
    if (!(length > 0)) break;
    const unit = along.map((part) => part / length);
    const move = axes.map((row) => dot(row, unit));
    x = x.map((value, i) => value - move[i] / (n + 1));
    const [across, lengthwise] = [n / Math.sqrt(n * n - 1), n / (n + 1)];
    axes = axes.map((row, i) => row.map((entry, j) => across * entry + (lengthwise - across) * move[i] * unit[j]));
  }
  return best;
}

/** The same over weights that sum to one, between `least` and `most`. The last weight is what the others leave. */
export function leastOverWeights(n, least, most, ask) {
  return ellipsoid(n - 1, Math.sqrt(n) * Math.max(most, -least), (free) => {
    const x = [...free, 1 - free.reduce((total, weight) => total + weight)];
    const outside = x.findIndex((weight) => weight < least || weight > most);
    const { value, cut } =
      outside < 0 ? ask(x) : { cut: x.map((_, j) => (j === outside ? Math.sign(x[j] - least) : 0)) };
    return { value, cut: free.map((_, j) => cut[j] - cut[n - 1]) };
  }).value;
}
