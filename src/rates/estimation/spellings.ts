import { groupBy } from "../../engine/collections.js";
import { isMissing } from "../../tables/meaning/words/labels.js";
import type { Findings } from "../../tables/problems.js";
import { column, type Table } from "../../tables/table.js";

/** What is left of a name without its capitals, its doubled spaces and the way that its accents are encoded. */
const folded = (name: string): string => name.normalize("NFC").toLowerCase().replace(/\s+/g, " ");

/**
 * For the values of these columns that have several spellings, the commonest spelling of each. With two columns, which
 * are `from` and `to`, spellings that some row moves between are different states, and stay apart.
 */
export function usualSpellings(table: Table, headings: readonly string[], findings: Findings): Map<string, string> {
  const { file, rows } = table;
  const cells = headings.map((heading) => column(table, heading));
  const counts = new Map<string, number>();
  for (const row of rows) for (const cell of cells) counts.set(cell(row), (counts.get(cell(row)) ?? 0) + 1);
  const names = [...counts.keys()].filter((name) => !isMissing(name));
  const usual = new Map<string, string>();
  for (const alike of groupBy(names, folded).values()) {
    if (alike.length === 1) continue;
    const listed = alike.map((name) => `"${name}"`).join(" and ");
    const [from, to = from] = cells;
    const move = rows.find((row) => from(row) !== to(row) && alike.includes(from(row)) && alike.includes(to(row)));
    if (move) {
      const cause = `${listed} are read as different states, since this episode moves between them`;
      findings.warnings.push({ file, line: move.line, cause, fix: "If they are one state, spell it in one way." });
      continue;
    }
    const [commonest] = alike.toSorted((a, b) => (counts.get(b) ?? 0) - (counts.get(a) ?? 0));
    for (const name of alike) usual.set(name, commonest);
    findings.notes.push({
      file,
      cause: `${listed} are read as one ${headings.length > 1 ? "state" : `value of ${headings[0]}`}, "${commonest}"`,
      fix: "If they differ, give them names that differ by more than capitals or spaces.",
    });
  }
  return usual;
}
