import { load } from "./loading.js";

/** A life table of single years up to `last`, on a Gompertz line with a life expectancy of about 80. */
export const gompertz = (last = 110, factor = 1) =>
  Array.from({ length: last + 1 }, (_, age) => ({ age, rate: factor * 2e-5 * Math.exp(0.1 * (age + 0.5)) }));

/** The names of the warnings that a small cohort gets with these keys changed. */
export async function doubts(keys, options = {}) {
  const { warnings } = await load(keys, options);
  return warnings.flatMap(({ cause }) => /\[([\w-]+)\]$/.exec(cause)?.[1] ?? []);
}
