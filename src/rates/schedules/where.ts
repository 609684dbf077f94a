// `where` on a model schedule, which gives it to the people in some states. Its table gains a column for each key.
import type { Dimension } from "../../engine/dimensions.js";
import { suggest } from "../../tables/nearest.js";
import type { SourceTable } from "../../tables/read-source.js";
import { isMap, type KeyPath, scalars, texts } from "../../tables/source-schema.js";
import { covariateNames, findDimension, parseLevels } from "../levels.js";

/** The cells of each column to add. */
type Where = ReadonlyMap<string, readonly string[]>;

interface Use {
  readonly dimensions: readonly Dimension[];
  /** The dimension that the schedule moves people in, if any. */
  readonly drives: string | undefined;
  /** Whether it gives migrants a year, and not rates. */
  readonly isCount: boolean;
}

const INSTEAD = new Map([
  ["sex", "Put `sex` beside `where`."],
  ["cause", "Put `cause` beside `where`."],
  ["year", "Give the schedule's figures as series by year."],
  ["age", "A schedule covers all its ages. Use `adjust` to change some."],
]);

/** A schedule's `where` and `cause`, checked. Undefined once a fault has been reported. */
export function whereOf(
  given: Readonly<Record<string, unknown>>,
  { dimensions, drives, isCount }: Use,
  refuse: (key: KeyPath, cause: string, fix: string) => undefined,
): Where | undefined {
  const all = isCount ? dimensions.map(({ name }) => name) : covariateNames(dimensions);
  const names = all.filter((name) => name !== "sex" && name !== drives);
  const where = new Map<string, string[]>();
  for (const [name, value] of Object.entries(isMap(given.where) ? given.where : {})) {
    const key = ["where", name];
    if (!names.includes(name)) {
      const other = names.length > 0 ? suggest(name, names) : "Add the dimension under `states`.";
      const fix = name === drives ? "Name the state that is left `from`." : (INSTEAD.get(name) ?? other);
      return refuse(key, `this schedule cannot be narrowed by "${name}"`, fix);
    }
    const values = [...new Set(texts(scalars.parse(value)))];
    for (const text of values) {
      const levels = parseLevels(text, name, findDimension(name, dimensions));
      if ("cause" in levels) return refuse(key, levels.cause, levels.fix ?? "");
    }
    if (isCount && values.length > 1) {
      const cause = `nothing says how the migrants are shared between ${values.join(" and ")}`;
      return refuse(key, cause, "List a schedule for each, with its own `total`.");
    }
    where.set(name, values);
  }
  if (given.cause !== undefined) where.set("cause", [String(given.cause).trim()]);
  return where;
}

/** The table with its rows repeated for each combination of the cells of `where`. */
export function narrowed(table: SourceTable, where: Where): SourceTable {
  let { rows } = table;
  for (const values of where.values()) {
    rows = values.flatMap((value) => rows.map((row) => ({ ...row, cells: [...row.cells, value] })));
  }
  return { ...table, columns: [...table.columns, ...where.keys()], rows };
}
