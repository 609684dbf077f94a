import { kindOf } from "../../../engine/indicators.js";
import { type TallyData, visitTally } from "../../../engine/tally-data.js";
import type { World } from "../../../engine/world.js";
import { weightOf } from "../../../processes/world.js";
import { requireRoomForRows } from "../../memory.js";
import type { Outcome, RunOptions } from "../../outcome.js";
import { INDICATORS } from "../indicators.js";
import type { Inputs } from "../inputs.js";
import { unexplainedWarnings } from "../simulation/unexplained.js";
import type { Counts } from "./counts.js";
import { indicatorsTable } from "./indicators-table.js";
import { countEvents, lifetimeTables, yearsInStates } from "./lifetime-tables.js";
import { isFullyListed } from "./listed-states.js";
import { populationTable } from "./population-table.js";
import { Summary } from "./summary.js";

/** What a run's tables are made from: a world whose run is over, or the sum of several. */
export type Tallied = Pick<World, "calendar" | "space" | "kinds" | "tally" | "indicators" | "warnings">;

/** The tally is read once, at the first visit, so the run must be over by then. */
export function countsOf(inputs: Inputs, { calendar, space, kinds, tally }: Tallied): Counts {
  let data: TallyData | undefined;
  return {
    calendar,
    space,
    kinds,
    weight: weightOf(inputs),
    isSample: true,
    visit(visitor) {
      data ??= tally?.data();
      if (data) visitTally(data, visitor);
    },
  };
}

export function outcomeOf(
  inputs: Inputs,
  world: Tallied,
  people: number,
  { indicatorsOnly }: Pick<RunOptions, "indicatorsOnly"> = {},
): Outcome {
  const summary = new Summary(countsOf(inputs, world));
  const { weight } = summary.counts;
  const events = countEvents(summary, ({ isSilent }) => !isSilent);
  const indicators = indicatorsTable(summary, world.indicators);
  const { space, kinds } = summary.counts;
  const rows = summary.stocks.length + 3 * (isFullyListed(space) ? kinds.length : Math.min(kinds.length, events));
  if (!indicatorsOnly) requireRoomForRows(inputs, rows, space.dimensions.length + 4);
  const tables: Outcome["tables"] = indicatorsOnly
    ? { indicators }
    : { population: populationTable(summary), indicators, ...lifetimeTables(summary) };
  const countSilent = (name: string): number =>
    countEvents(summary, ({ event, isSilent }) => isSilent === true && event === name);
  const warnings = [...unexplainedWarnings(space, countSilent), ...world.warnings];
  const added = world.indicators.filter(({ name }) => !Object.hasOwn(INDICATORS, name));
  const indicatorKinds = Object.fromEntries(added.map(({ name, options }) => [name, kindOf(options)]));
  const lived = indicatorsOnly && { yearsLived: yearsInStates(summary) };
  return { people, events, weight, tables, warnings, ...lived, ...(added.length > 0 && { indicatorKinds }) };
}
