// A table whose headings are set, such as a model's own or a list of targets. Nothing is inferred from its words.
import type { Frame } from "../frame/frame.js";
import { suggest } from "../nearest.js";
import type { Findings } from "../problems.js";
import type { Headings, TableRequest } from "../request.js";
import { withoutColumn } from "../reshape.js";
import { placeOfTable, type Table } from "../table.js";
import { matchName } from "./words/labels.js";

export const knownHeadings = ({ columns, optional = [] }: Headings): string[] => [...columns, ...optional];

function renamed(table: Table, known: readonly string[], request: TableRequest, findings: Findings): Table | undefined {
  const before = findings.errors.length;
  const wishes = new Map<string, string>();
  for (const [heading, name] of Object.entries(request.options.columns ?? {})) {
    const found = matchName(heading, table.columns);
    if (found !== undefined) wishes.set(found, name);
    else {
      const cause = `${table.file} has no column "${heading}"`;
      findings.errors.push({ ...request.place(["columns", heading]), cause, fix: suggest(heading, table.columns) });
    }
  }
  const kept = [...wishes].reduce((left, [old, name]) => (name === "ignore" ? withoutColumn(left, old) : left), table);
  const columns = kept.columns.map((old) => wishes.get(old) ?? old).map((name) => matchName(name, known) ?? name);
  const twice = columns.find((name, at) => columns.indexOf(name) !== at);
  if (twice !== undefined) {
    findings.errors.push({
      ...placeOfTable(table),
      cause: `two columns mean "${twice}"`,
      fix: "Rename or remove one.",
    });
  }
  return findings.errors.length > before ? undefined : { ...kept, columns };
}

/** The table with its headings spelt as in `headings`. Undefined once it has reported why it cannot be. */
export function withSetHeadings(
  frame: Frame,
  headings: Headings,
  request: TableRequest,
  findings: Findings,
): Table | undefined {
  // A row of words can pass for a footnote, and must not be dropped unseen.
  for (const { line, cells } of frame.remarks.filter(({ cells }) => !cells[0].startsWith("#"))) {
    const cause = `left out as a title or a note: "${cells.join(" ").trim()}"`;
    findings.warnings.push({ file: frame.file, line, cause, fix: "If it is one, start the line with #." });
  }
  const table = renamed(frame, knownHeadings(headings), request, findings);
  return table && headings.reshape ? headings.reshape(table, findings) : table;
}
