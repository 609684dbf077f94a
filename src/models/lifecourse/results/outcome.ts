import { kindOf } from "../../../engine/indicators.js";
import type { World } from "../../../engine/world.js";
import { weightOf } from "../../../processes/world.js";
import { requireRoomForRows } from "../../memory.js";
import type { Outcome } from "../../outcome.js";
import { INDICATORS } from "../indicators.js";
import type { Inputs } from "../inputs.js";
import { UNEXPLAINED, unexplainedWarning } from "../simulation/imputed-history.js";
import type { Counts } from "./counts.js";
import { lifetimeTables } from "./lifetime-tables.js";
import { indicatorsTable, populationTable } from "./tables.js";

export function countsOf(inputs: Inputs, { calendar, space, kinds, tally }: World): Counts {
  return {
    calendar,
    space,
    kinds,
    weight: weightOf(inputs),
    isSample: true,
    visit: (visitor) => tally?.visit(visitor),
  };
}

export function outcomeOf(inputs: Inputs, world: World, people: number): Outcome {
  const counts = countsOf(inputs, world);
  const { kinds, weight } = counts;
  let [stocks, events, unexplained] = [0, 0, 0];
  counts.visit({
    stock: () => stocks++,
    events(_year, _age, _sex, kind, count) {
      if (!kinds[kind].isSilent) events += count;
      else if (kinds[kind].event === UNEXPLAINED) unexplained += count;
    },
  });
  requireRoomForRows(inputs, stocks + 3 * kinds.length, counts.space.dimensions.length + 4);
  const tables = {
    population: populationTable(counts),
    indicators: indicatorsTable(counts, world.indicators),
    ...lifetimeTables(counts),
  };
  const warnings = unexplained > 0 ? [unexplainedWarning(unexplained), ...world.warnings] : world.warnings;
  const added = world.indicators.filter(({ name }) => !Object.hasOwn(INDICATORS, name));
  const indicatorKinds = Object.fromEntries(added.map(({ name, options }) => [name, kindOf(options)]));
  return { people, events, weight, tables, warnings, ...(added.length > 0 && { indicatorKinds }) };
}
