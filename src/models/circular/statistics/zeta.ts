/** B(2k) / (2k)! for the Bernoulli numbers B(2) to B(12). */
const CORRECTIONS = [1 / 12, -1 / 720, 1 / 30_240, -1 / 1_209_600, 1 / 47_900_160, -691 / 1_307_674_368_000];

/**
 * The Hurwitz zeta function, the sum of x^-exponent over x = from, from + 1 and so on, for an exponent above 1, by
 * Euler and Maclaurin's formula. Each x is measured in `unit`s, which keeps a steep tail from underflowing.
 */
export function hurwitzZeta(exponent: number, from: number, unit = 1): number {
  let sum = 0;
  let x = from;
  // From here on, the corrections shrink fast enough to give twelve digits.
  for (; x < 8 + 2 * exponent; x++) {
    const term = Math.exp(-exponent * Math.log(x / unit));
    if (term <= sum * 1e-17) return sum;
    sum += term;
  }
  let rest = x / (exponent - 1) + 0.5;
  let factor = exponent / x;
  for (let k = 0; k < CORRECTIONS.length; k++) {
    rest += CORRECTIONS[k] * factor;
    factor *= ((exponent + 2 * k + 1) * (exponent + 2 * k + 2)) / (x * x);
  }
  return sum + rest * Math.exp(-exponent * Math.log(x / unit));
}
