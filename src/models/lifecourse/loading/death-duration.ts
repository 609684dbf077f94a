import { readsOf } from "../../../engine/formulas/formula.js";
import { SELF } from "../../../formulas/names.js";
import { dimensionOfDuration, type Timed } from "../../../rates/deaths/duration.js";
import { formulasOf } from "../../../rates/formula-cells.js";
import type { RateRow } from "../../../rates/rate-rows.js";
import type { RateTable } from "../../../rates/rate-table.js";
import type { Loaded } from "./plausibility/doubt.js";
import type { LoadContext } from "./population.js";

/**
 * The death rates with the dimension that their durations count in, if they or `adjust` have any. Otherwise it is the
 * one whose `since` their formulas read, if there is just one, so that those formulas can be tabulated.
 */
export function withDeathDuration(
  table: RateTable,
  rows: readonly RateRow[],
  entries: Loaded["adjustEntries"],
  { dimensions, reader }: LoadContext,
): RateTable {
  const own = entries.filter(({ adjustments }) => adjustments[0]?.rate === "death");
  const timed: Timed[] = [
    ...rows.filter(({ duration }) => duration).map(({ place, when }) => ({ place, names: Object.keys(when) })),
    ...own
      .filter(({ adjustments }) => adjustments.some(({ duration }) => duration.low > 0 || duration.high < Infinity))
      .map(({ path, adjustments: [{ when }] }) => ({
        place: reader.place([...path, "where", "duration"]),
        names: Object.keys(when),
      })),
  ];
  const reads = [...formulasOf(table), ...own.flatMap(({ adjustments }) => adjustments[0].formula ?? [])].flatMap(
    ({ formula }) => readsOf(formula).filter(({ who, what }) => who === SELF && what === "since"),
  );
  const read = dimensions.filter(({ name }) => reads.some((one) => one.name === name));
  const durationIn =
    dimensionOfDuration(timed, dimensions, reader.findings) ?? (read.length === 1 ? read[0].name : undefined);
  return durationIn === undefined ? table : { ...table, durationIn };
}
