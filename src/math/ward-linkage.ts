/** Two clusters that became one, each named by its last item, and the distance between them. */
interface Merge {
  readonly first: number;
  readonly second: number;
  readonly height: number;
}

/**
 * The merges of Ward's linkage, lowest first, for an n × n matrix of distances. It follows chains of nearest neighbours
 * (Müllner, 2011), which takes n² steps and settles ties as SciPy does.
 */
export function wardLinkage(distances: ArrayLike<number>): Merge[] {
  const d = Float64Array.from(distances);
  const n = Math.sqrt(d.length);
  const sizes = new Array<number>(n).fill(1);
  const merges: Merge[] = [];
  const chain: number[] = [];
  while (merges.length < n - 1) {
    if (chain.length === 0) chain.push(sizes.findIndex((size) => size > 0));
    const [tip, previous] = [chain[chain.length - 1], chain.at(-2)];
    // A tie goes to the previous link, or the chain could run in a circle.
    let nearest = previous ?? sizes.findIndex((size, i) => size > 0 && i !== tip);
    for (let i = 0; i < n; i++) if (sizes[i] > 0 && i !== tip && d[tip * n + i] < d[tip * n + nearest]) nearest = i;
    if (nearest !== previous) {
      chain.push(nearest);
      continue;
    }
    chain.length -= 2;
    const [first, second] = [Math.min(tip, nearest), Math.max(tip, nearest)];
    const [a, b, height] = [sizes[first], sizes[second], d[first * n + second]];
    merges.push({ first, second, height });
    [sizes[first], sizes[second]] = [0, a + b];
    sizes.forEach((c, i) => {
      if (c === 0 || i === second) return;
      // The update of Lance and Williams. Rounding decides between equal distances, so the order of the factors matters.
      const share = (size: number, distance: number) => size * (1 / (a + b + c)) * distance * distance;
      const square = share(a + c, d[i * n + first]) + share(b + c, d[i * n + second]) - share(c, height);
      d[i * n + second] = d[second * n + i] = Math.sqrt(square);
    });
  }
  return merges.sort((x, y) => x.height - y.height);
}
