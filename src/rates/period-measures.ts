import { lifeExpectancy, type RateStep } from "./life-table.js";

/** Events and person-years of one period, by completed age. */
export interface Experience {
  readonly events: readonly number[];
  readonly exposure: readonly number[];
}

const WIDEST_GAP = 5;
const MOST_UNOBSERVED = 0.15;

/**
 * Period life expectancy at birth, with a constant rate within each age. The oldest ages are pooled until they hold
 * `leastDeaths`. Undefined where the period does not cover a lifetime: with no infants, with a gap of over five years
 * of age, or with over 15% of the life table still alive past the oldest age observed.
 */
export function periodLifeExpectancy({ events, exposure }: Experience, leastDeaths: number): number | undefined {
  const oldest = exposure.findLastIndex((years) => years > 0);
  let open = oldest + 1;
  let [deaths, years] = [0, 0];
  while (open > 0 && deaths < leastDeaths) {
    deaths += events[--open] ?? 0;
    years += exposure[open] ?? 0;
  }
  if (deaths < leastDeaths || !(exposure[0] > 0)) return undefined;

  const steps: RateStep[] = [];
  let hazard = 0;
  for (let age = 0, gap = 0; age < open; age++) {
    gap = exposure[age] > 0 ? 0 : gap + 1;
    if (gap > WIDEST_GAP) return undefined;
    steps.push({ age, rate: gap > 0 ? steps[age - 1].rate : (events[age] ?? 0) / exposure[age] });
    hazard += steps[age].rate;
  }
  if (Math.exp(-hazard - ((oldest + 1 - open) * deaths) / years) > MOST_UNOBSERVED) return undefined;
  return lifeExpectancy([...steps, { age: open, rate: deaths / years }]);
}

/** The total fertility rate. Undefined unless women were observed at every age from 15 to 49. */
export function periodFertility({ events, exposure }: Experience): number | undefined {
  for (let age = 15; age < 50; age++) if (!(exposure[age] > 0)) return undefined;
  return events.reduce((total, births, age) => (exposure[age] > 0 ? total + births / exposure[age] : total), 0);
}
