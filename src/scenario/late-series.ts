import type { ModelFormat, ModelInputs } from "../models/model.js";
import { brief } from "../tables/cells.js";
import type { Problem } from "../tables/problems.js";
import { isMap, type KeyPath } from "../tables/source-schema.js";
import { child, type Node, plain } from "./nodes.js";

/** The keys whose maps of numbers are by state or by age, or count only in the years that they name. */
const NOT_SERIES = ["shares", "byAge", "totals"];

/** The first year of a map from years to numbers. Undefined for any other value. */
function firstYear(value: unknown): number | undefined {
  const points = isMap(value) ? Object.entries(value) : [];
  const isSeries = points.length > 0 && points.every(([year, at]) => /^-?\d+$/.test(year) && typeof at === "number");
  return isSeries ? points.reduce((first, [year]) => Math.min(first, Number(year)), Infinity) : undefined;
}

/** The first years of the series that a table has become. */
function firstYears(input: unknown): number[] {
  if (typeof input !== "object" || input === null) return [];
  const first = firstYear(input);
  return first === undefined ? Object.values(input).flatMap((inner) => firstYear(inner) ?? []) : [first];
}

/** Notes each series whose first year is after the run's start: its first value holds from the start as well. */
export function lateSeries(root: Node, model: ModelFormat, inputs: ModelInputs): Problem[] {
  const { start } = inputs;
  const note = ({ place }: Node, path: KeyPath, first: number, example: string): Problem => ({
    ...place,
    cause: `${path.join(".")} begins in ${first}, and its first value also holds from the start, in ${brief(start)}`,
    fix: `If you mean a change in ${first}, add the earlier value for ${first - 1}${example}.`,
  });

  function visit(node: Node, path: KeyPath, isInSource: boolean): Problem[] {
    const { value } = node;
    // Only a user's process knows what a map in its settings means.
    if (path[0] === "processes") return [];
    const isSource = model.isSource(path, () => plain(node));
    if (path.length === 1 && (isSource || child(node, "file"))) {
      const first = Math.max(...firstYears((inputs as unknown as Record<string, unknown>)[path[0]]));
      if (first > start) return [note(node, path, first, " to its table")];
    }
    if (!(value instanceof Map || Array.isArray(value))) return [];
    // Within a table source, only a schedule has series. A row with years for headings is none.
    const isTable = (isInSource || isSource) && child(node, "schedule") === undefined;
    const mayBeSeries = value instanceof Map && !isInSource && !NOT_SERIES.includes(String(path.at(-1)));
    const first = mayBeSeries ? firstYear(plain(node)) : undefined;
    if (first === undefined) return [...value.entries()].flatMap(([key, one]) => visit(one, [...path, key], isTable));
    const example = `, as in { ${first - 1}: EARLIER, ${first}: ${child(node, first)?.value} }`;
    return first > start ? [note(node, path, first, example)] : [];
  }

  return inputs.clock === "step" ? [] : visit(root, [], false);
}
