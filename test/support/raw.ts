import { readRaw } from "../../src/tables/files/read-raw.js";
import { describeProblem, Findings } from "../../src/tables/problems.js";

/** A file cut into cells: its first sheet's records, each as a line with bars, and its messages as text. */
export async function readCells(content, options = {}) {
  const findings = new Findings();
  const raw = await readRaw(Buffer.from(content), "t", options, findings);
  const records = raw?.sheets[0]?.records;
  const said = (problems) => problems.map(describeProblem).join("\n");
  return {
    raw,
    records,
    lines: records?.map(({ cells }) => cells.join("|")),
    errors: said(findings.errors),
    warnings: said(findings.warnings),
    notes: said(findings.notes),
  };
}
