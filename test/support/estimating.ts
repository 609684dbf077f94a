import { join } from "node:path";
import { readHistories } from "../../src/output/read-histories.js";
import { estimateRates } from "../../src/rates/estimation/estimate.js";
import { parseGroups } from "../../src/rates/estimation/groups.js";
import { Findings } from "../../src/tables/problems.js";
import { tableCsv } from "../../src/tables/write/write-csv.js";
import { scratchFolder } from "./scratch.js";

/** As `lifecourse estimate`, with its flags as keys. */
export async function estimateFrom(
  path,
  { age = "1", period, duration, by = [], where = {}, level = 0.95, ...options } = {},
) {
  const findings = new Findings();
  const clocks = {
    age: parseGroups(age),
    year: period && parseGroups(period),
    duration: duration && parseGroups(duration),
  };
  const asked = { ...clocks, by, where: new Map(Object.entries(where)), level };
  const { histories, request } = await readHistories(path, asked, options, findings);
  const { table, observed } = estimateRates(histories, request, findings);
  return { rows: table.rows, csv: tableCsv(table), observed: observed.rows(), ...findings };
}

export const estimateLines = (lines, flags = {}) =>
  estimateFrom(join(scratchFolder({ "episodes.csv": `${lines.join("\n")}\n` }), "episodes.csv"), flags);

/** Each row's cells in these columns, joined by spaces, with numbers to four decimals. */
export const cellsOf = (rows, columns) =>
  rows.map((row) =>
    columns
      .split(" ")
      .map((name) => (typeof row[name] === "number" ? Number(row[name].toFixed(4)) : row[name]))
      .join(" "),
  );
