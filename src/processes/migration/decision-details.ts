import { FEMALE, HOME, MALE, sexOf } from "../../engine/dimensions.js";
import { SEX_LABELS } from "../../engine/indicators.js";
import type { World } from "../../engine/world.js";
import type { ResultTable } from "../../tables/results.js";
import type { MigrationSettings } from "./settings.js";

/**
 * From a finished run, in simulated people: migrations of one's own accord and years lived at home, at each deciding
 * age; the people at home of those ages at each census; and the weights of eq. 4.
 */
export function migrationDecisions(world: World, settings: MigrationSettings): Record<string, ResultTable> {
  const { kinds, space, calendar } = world;
  const isDeciding = (age: number): boolean => age + 1 > settings.minAge && age < settings.maxAge;
  const cells: { sex: string; age: number; migrations: number; years: number }[][] = [[], []];
  const cell = (sex: number, age: number): (typeof cells)[number][number] => {
    cells[sex][age] ??= { sex: SEX_LABELS[sex], age, migrations: 0, years: 0 };
    return cells[sex][age];
  };
  const deciders = calendar.censuses.map((year) => ({ year, count: 0 }));
  world.tally?.visit({
    stock(year, age, state, count) {
      if (isDeciding(age) && space.countryOf(state) === HOME)
        deciders[Math.floor(year) - calendar.firstYear].count += count;
    },
    exposure(_year, age, state, years) {
      if (isDeciding(age) && space.countryOf(state) === HOME) cell(sexOf(state), age).years += years;
    },
    events(_year, age, sex, kind, count) {
      const { event, from, detail } = kinds[kind];
      if (event === "migration" && from === "home" && !detail) cell(sex, age).migrations += count;
    },
  });
  return {
    "migration-by-age": { columns: ["sex", "age", "migrations", "years"], rows: [cells[FEMALE], cells[MALE]].flat() },
    deciders: { columns: ["year", "count"], rows: deciders },
    "intention-weights": {
      columns: ["baseline", "attitude", "norm", "control"],
      rows: [{ baseline: settings.baseline, ...settings.intention }],
    },
  };
}
