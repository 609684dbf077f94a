import { describeProblem, Findings } from "../../src/tables/problems.js";
import { fileRequest } from "../../src/tables/read-file.js";
import { readTable } from "../../src/tables/read-table.js";
import { folderWith } from "./loading.js";

export const readTableFile = (path, kind, options, findings, dimensions = []) =>
  readTable(fileRequest(path, { kind, dimensions }, options, findings), findings);

/** A file as `lifecourse rates` reads it: its rows as objects, and its messages as text. */
export async function readPath(path: string, options = {}, kind = "unknown", dimensions = []) {
  const findings = new Findings();
  const table = await readTableFile(path, kind, options, findings, dimensions);
  const said = (problems) => problems.map(describeProblem).join("\n");
  return {
    rows: table?.rows.map(({ cells }) => Object.fromEntries(table.columns.map((name, at) => [name, cells[at]]))),
    lines: table?.rows.map(({ cells }) => cells.join(",")),
    errors: said(findings.errors),
    warnings: said(findings.warnings),
    notes: said(findings.notes),
  };
}

export const readLines = (name: string, lines: string[], ...rest) =>
  readPath(folderWith({ [name]: lines.join("\n") })(name), ...rest);
