// Senegal's death and birth rates, by period.
import { fertilitySchedule } from "../dist/rates/schedules/fertility.js";
import { mortalitySchedule } from "../dist/rates/schedules/mortality.js";
import { singleAges } from "../dist/rates/schedules/solve.js";
import { PERIODS } from "./published.mjs";

export const SEXES = ["female", "male"];

/** The ages of the deterministic projections, which move a year at a time. */
export const AGES = singleAges(0, 100);

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const bySex = (valueFor) => Object.fromEntries(SEXES.map((sex) => [sex, valueFor(sex)]));
export const rateAt = (steps, age) => steps.findLast((step) => step.age <= age)?.rate ?? 0;

/** The broken line through `points`, each `[x, y]`, and level beyond its ends. */
export function interpolate(points, x) {
  const next = points.findIndex(([at]) => at > x);
  if (next <= 0) return points.at(next)[1];
  const [[x0, y0], [x1, y1]] = [points[next - 1], points[next]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}

const ABRIDGED_AGES = [0, 1, ...singleAges(1, 21).map((group) => 5 * group)];

export const VITAL_RATES = PERIODS.map(({ year, e0, ...fertility }) => ({
  year,
  birth: fertilitySchedule(fertility),
  death: bySex((sex) => mortalitySchedule({ lifeExpectancy: e0[sex], sex, pattern: "sahel", ages: ABRIDGED_AGES })),
}));

/** The rates in force in `year`. The first period's hold before it. */
export const vitalRatesIn = (year) => VITAL_RATES.findLast((period) => period.year <= year) ?? VITAL_RATES[0];

/** The chance that someone of completed age `age` at the start of `year` lives to its end. Age -1 is born in it. */
export function survival(sex, age, year) {
  const steps = vitalRatesIn(year).death[sex];
  return Math.exp(-(rateAt(steps, age) + rateAt(steps, age + 1)) / 2);
}
