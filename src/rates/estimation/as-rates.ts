import type { Dimension } from "../../engine/dimensions.js";
import { parseNumber } from "../../tables/cells.js";
import type { Findings } from "../../tables/problems.js";
import type { SourceTable } from "../../tables/read-source.js";
import { column, placeOfRow, placeOfTable, type Row, type Table } from "../../tables/table.js";

export function isEstimated({ columns }: Table): boolean {
  return columns.includes("occurrences") && columns.includes("exposure");
}

/** Whether each rate is its occurrences over its exposure, which leaves no doubt of the unit, however high it is. */
export function ratesAreRatios(table: Table): boolean {
  const cells = ["occurrences", "exposure", "rate"].map((name) => column(table, name));
  return table.rows.every((row) => {
    const [occurrences, exposure, rate] = cells.map((cell) => parseNumber(cell(row)) ?? Number.NaN);
    return Math.abs(rate * exposure - occurrences) <= 0.01 * occurrences;
  });
}

function withoutUnexposed(table: SourceTable, findings: Findings): SourceTable {
  const [exposure, rate] = [column(table, "exposure"), column(table, "rate")];
  const unexposed = (row: Row): boolean => rate(row) === "" && parseNumber(exposure(row)) === 0;
  for (const row of table.rows.filter(unexposed)) {
    findings.warnings.push({
      ...placeOfRow(table, row),
      cause: "this row has no exposure and no rate, and is left out",
    });
  }
  return { ...table, rows: table.rows.filter((row) => !unexposed(row)) };
}

/**
 * An estimated table as the rates called `name`. For death, birth or emigration, its one `to` is that event, and its
 * `from` is either the states of a dimension or everyone. Undefined once it has reported why it can be neither.
 */
export function estimatedRates(
  estimated: SourceTable,
  name: string,
  dimensions: readonly Dimension[],
  findings: Findings,
): SourceTable | undefined {
  const table = withoutUnexposed(estimated, findings);
  if (dimensions.some((dimension) => dimension.name === name)) return table;
  const [origins, ends] = ["from", "to"].map((heading) =>
    [...new Set(table.rows.map(column(table, heading)))].filter(Boolean),
  );
  const owners = dimensions.filter(
    ({ name, values }) =>
      origins.length > 0 && !table.columns.includes(name) && origins.every((state) => values.includes(state)),
  );
  const owner = owners.length === 1 ? owners[0].name : undefined;
  const refuse = (cause: string, fix: string): undefined =>
    void findings.errors.push({ ...placeOfTable(table), cause, fix });
  if (ends.length > 1) {
    const cause = `these rates lead to several states (${ends.join(", ")}), and ${name} is one event`;
    return refuse(cause, `Choose it, as in { file: …, where: { to: ${ends.at(-1)} } }.`);
  }
  if (owner === undefined && (origins.length > 1 || owners.length > 1)) {
    const cause = `these ${name} rates are from ${origins.join(", ")}, which are not the states of just one dimension`;
    return refuse(
      cause,
      `List them under \`states\`, or choose one, as in { file: …, where: { from: ${origins[0]} } }.`,
    );
  }
  if (origins.length + ends.length > 0) {
    const whose = owner ? `by ${owner} state` : "in every state";
    const moves = [origins.length > 0 ? ` from ${origins.join(", ")}` : "", ends.length > 0 ? ` to ${ends[0]}` : ""];
    findings.notes.push({ file: table.file, cause: `the rates${moves.join("")} are read as ${name} rates ${whose}` });
  }
  const headings = table.columns.map((heading) =>
    heading === "from" ? owner : heading === "to" ? undefined : heading,
  );
  return {
    ...table,
    columns: headings.filter((heading) => heading !== undefined),
    rows: table.rows.map((row) => ({ ...row, cells: row.cells.filter((_, at) => headings[at] !== undefined) })),
  };
}
