/**
 * Where an increasing function reaches `target`; the nearer bound if it never does between them. It halves the
 * interval until the target is bracketed, and then takes the Illinois method's secants, which need a fifth of the
 * steps. That counts where one search is nested in another, for every year of a path.
 */
export function solveIncreasing(value: (x: number) => number, target: number, low: number, high: number): number {
  let [below, above] = [low, high];
  let [shortfall, excess, lastGap] = [Number.NaN, Number.NaN, 0];
  for (let step = 0; step < 200 && above - below > 1e-14 * (high - low); step++) {
    const secant = below + ((above - below) * shortfall) / (shortfall + excess);
    const x = secant > below && secant < above ? secant : (below + above) / 2;
    const gap = value(x) - target;
    if (Math.abs(gap) <= 1e-14 * Math.abs(target)) return x;
    if (gap < 0) [below, shortfall, excess] = [x, -gap, lastGap < 0 ? excess / 2 : excess];
    else [above, excess, shortfall] = [x, gap, lastGap > 0 ? shortfall / 2 : shortfall];
    lastGap = gap;
  }
  return (below + above) / 2;
}
