// Math.exp and Math.log took a third of the solver's time. These are a table and a short series, which the compiler
// can inline, and they are good to the last two bits or so.
const STEPS = 256;
/** exp(-x) is 0 in double precision beyond this. */
const DEEPEST = 746;

const table = (length: number, cell: (at: number) => number): Float64Array =>
  Float64Array.from({ length }, (_, at) => cell(at));

const WHOLES = table(DEEPEST, (at) => Math.exp(-at));
const PARTS = table(STEPS, (at) => Math.exp(-at / STEPS));

/** exp(-x), for x from 0 to Infinity. */
export function decay(x: number): number {
  if (x >= DEEPEST) return 0;
  const steps = (x * STEPS) | 0;
  const r = steps / STEPS - x;
  const series = 1 + r + r * r * (1 / 2 + r * (1 / 6) + r * r * (1 / 24 + r * (1 / 120)));
  return WHOLES[steps >> 8] * PARTS[steps & 255] * series;
}

const DOUBLE = Float64Array.of(1);
const HALVES = new Int32Array(DOUBLE.buffer);
/** The half that holds the exponent, whatever the machine's byte order. */
const HIGH = HALVES[0] === 0 ? 1 : 0;
const SCALES = table(2047, (exponent) => 2 ** (1023 - exponent));
const INVERSES = table(STEPS, (at) => 1 / (1 + (at + 0.5) / STEPS));
const LOGS = INVERSES.map((inverse) => -Math.log(inverse));

/** The logarithm of a number from 1e-300 to 1e300. Its error is absolute, so it is not for ratios near 1. */
export function logarithm(x: number): number {
  DOUBLE[0] = x;
  const exponent = HALVES[HIGH] >> 20;
  const at = (HALVES[HIGH] >> 12) & 255;
  const r = x * SCALES[exponent] * INVERSES[at] - 1;
  const series = r + r * r * (-1 / 2 + r * (1 / 3) + r * r * (-1 / 4 + r * (1 / 5)));
  return (exponent - 1023) * Math.LN2 + LOGS[at] + series;
}
