import { COUNTRY, SEX } from "../../../engine/dimensions.js";
import type { EntrantGroup } from "../../../population/entrants.js";
import { formulasOf, withMultipliers } from "../../../rates/formula-cells.js";
import type { RateCell, RateTable } from "../../../rates/rate-table.js";
import { type Tabulation, tabulateFormulas } from "../../../rates/tabulate-formulas.js";
import type { Inputs } from "../inputs.js";
import { typicalAttributes } from "./typical-attributes.js";

/** In years. An open age group is taken to reach this age. */
const OLDEST = 120;
/** In years. The marriage market looks past the end of a run, by less than this. */
const LOOK_AHEAD = 20;
/** A rough table is held below this rate, which a formula may pass at ages that nobody reaches. */
const HIGHEST_ROUGH_RATE = 50;
/** And above this one, so that it has every move that its formulas can make. */
const LOWEST_ROUGH_RATE = 1e-15;

type Setting = Pick<Inputs, "start" | "end" | "maxAge" | "dimensions" | "founders" | "immigrants" | "attributes">;

/** How to tabulate a scenario's rate, with curves in steps of `step` years. `lastAge` is for figures such as life expectancy, which need ages that nobody reaches. */
export function tabulationOf(name: string, setting: Setting, step: number, lookAhead = 0, lastAge = 0): Tabulation {
  const { start, end, maxAge, founders, immigrants } = setting;
  const firstBirth = ({ age, time }: EntrantGroup): number =>
    time.low - (age.high < Infinity ? age.high : Math.max(OLDEST, age.low + 5));
  const earliest = Math.floor([...founders, ...immigrants].reduce((low, one) => Math.min(low, firstBirth(one)), start));
  const means = typicalAttributes(setting);
  const ages = { low: 0, high: Math.max(lastAge, Math.min(maxAge, end - earliest) + lookAhead) };
  return {
    name,
    dimensions: [SEX, COUNTRY, ...setting.dimensions],
    reach: { age: ages, duration: ages, year: { low: earliest, high: end + lookAhead } },
    step,
    typical: (attribute) => means.get(attribute) ?? 0,
  };
}

/** A tabulated table as plain rates. With `rough`, it is applied to the formulas' rates, and the formulas are kept. */
export function asPlainRates(table: RateTable, rough?: (rate: number) => number): RateTable {
  const plain = ({ factors, ...cell }: RateCell): RateCell =>
    factors && rough ? { ...cell, rate: rough(cell.rate) } : cell;
  const done = new Map([...new Set(table.cases.map(({ cells }) => cells))].map((cells) => [cells, cells.map(plain)]));
  const cases = table.cases.map(({ formulaCells, ...one }) => ({
    ...one,
    cells: done.get(one.cells) as RateCell[],
    ...(rough && formulaCells && { formulaCells }),
  }));
  return { ...table, cases };
}

const roughly = (rate: number): number =>
  rate > LOWEST_ROUGH_RATE ? Math.min(rate, HIGHEST_ROUGH_RATE) : LOWEST_ROUGH_RATE;

/**
 * The rates with their multipliers' formulas worked in. A formula that is only steps in states, age, year and duration
 * becomes plain rates. Any other stays in `formulaCells` for the clock, beside rough plain rates for everything else.
 */
export function settleFormulaRates(
  rates: Readonly<Record<string, RateTable>>,
  adjustments: Inputs["adjustments"],
  setting: Setting,
): Record<string, RateTable> {
  function settled(name: string, given: RateTable): RateTable {
    const multipliers = adjustments.filter(({ rate, keepAverage }) => rate === name && !keepAverage);
    const written = withMultipliers(given, multipliers, [SEX, COUNTRY, ...setting.dimensions]);
    if (formulasOf(written).length === 0) return written;
    const { table, hasCurves, obstacle } = tabulateFormulas(
      written,
      tabulationOf(name, setting, 1, LOOK_AHEAD, OLDEST),
    );
    return asPlainRates(table, hasCurves || obstacle ? roughly : undefined);
  }
  return Object.fromEntries(Object.entries(rates).map(([name, table]) => [name, settled(name, table)]));
}
