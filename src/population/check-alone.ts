import type { Dimension } from "../engine/dimensions.js";
import { ALWAYS } from "../engine/time.js";
import { readRateRows } from "../rates/read-rate-rows.js";
import { resolveRates } from "../rates/read-rates.js";
import { COUNTERS } from "../tables/counters.js";
import type { Findings } from "../tables/problems.js";
import { holdsRates, type TableKind } from "../tables/request.js";
import { column, placeOfTable, type Table } from "../tables/table.js";
import { readCountRows } from "./read-count-rows.js";

const OWN_COLUMNS = new Set([
  ..."sex age year duration country from to".split(" "),
  ...COUNTERS,
  ..."rate occurrences exposure low high count population".split(" "),
]);

function statesIn(table: Table, ...names: string[]): string[] {
  return [...new Set(names.flatMap((name) => table.rows.map(column(table, name))))].filter((state) => state !== "");
}

/** Checks a table as far as one can without a scenario: each column that is not one of ours stands for a dimension. */
export function checkAlone(table: Table, kind: TableKind, per: number | undefined, findings: Findings): void {
  const has = (name: string): boolean => table.columns.includes(name);
  const isRates = has("rate");
  const isPeople = has("born") || kind === "people";
  if (table.layout !== undefined || isPeople) return;
  if (
    !isRates &&
    (holdsRates(kind) ||
      !(has("count") || has("population") || (has("sex") && has("age") && table.columns.length === 2)))
  ) {
    findings.errors.push({
      ...placeOfTable(table),
      cause: `this is not a table of rates or people: its columns are ${table.columns.join(", ")}`,
      fix: "It needs `rate`, `count` or `born`. Say what it holds with --kind, or name its column with --column HEADING=rate.",
    });
    return;
  }
  const dimensions: Dimension[] = table.columns
    .filter((name) => !OWN_COLUMNS.has(name) && !(name === "after" && has("to")))
    .map((name) => ({ name, values: statesIn(table, name) }));
  for (const { name } of dimensions) {
    const cause =
      name === "cause" && kind === "death"
        ? "`cause` holds causes of death, whose rates add up"
        : `\`${name}\` must be a dimension of the scenario, or else one of its values be chosen with --where`;
    findings.notes.push({ file: table.file, cause });
  }
  if (!isRates) {
    const isNet = kind === "netMigration" || kind === "unknown";
    if (!has("sex")) {
      const fix = "If it is of one sex, say which, as in `sex: female`. If it is of both together, get one by sex.";
      findings.warnings.push({ file: table.file, cause: "the table has no sex, which a scenario needs", fix });
    }
    const rows = table.rows.map((row) => ({ ...row, cells: [...row.cells, "female"] }));
    const sexed = has("sex") ? table : { ...table, columns: [...table.columns, "sex"], rows };
    if (has("count") || has("population")) readCountRows(sexed, { dimensions, run: ALWAYS, findings, isNet });
    return;
  }
  const name = has("to") || kind === "dimension" || kind === "unknown" ? "transition" : kind;
  const driven = has("to") || kind === "dimension" ? [{ name, values: statesIn(table, "from", "to") }] : [];
  const all = [...dimensions, ...driven];
  // Delays may be formulas, which only a scenario can check.
  const after = column(table, "after");
  const atRates = has("to") ? table.rows.filter((row) => after(row) === "") : table.rows;
  const rows = readRateRows(
    { tables: [{ ...table, rows: atRates, per: per || table.isSettled ? 1 : undefined }], whole: true },
    name,
    all,
    findings,
    true,
  );
  // Which cases and years a run needs is for its scenario to say.
  const run = { low: Number.NaN, high: Number.NaN };
  if (dimensions.length === 0) resolveRates(rows, { dimensions: all, run, occurs: () => false, findings });
}
