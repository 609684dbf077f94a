// How a cell of a table is written in a flag, a target or a message: health.incidence[sex=female,age=65].
import type { Label } from "./table-values.js";

/** A cell as it was typed. */
export interface CellName {
  readonly table: string;
  readonly measure: string;
  readonly labels: readonly (readonly [column: string, label: string])[];
}

const QUOTED = `"(?:[^"]|"")*"|'(?:[^']|'')*'`;
const HEAD = /^([^\s.:@/[\]]+)\.([^\s:@/[\]]+)\s*(?:\[(.*)\])?$/s;
const PAIR = new RegExp(`([^=,]+)=(?:\\s*(${QUOTED})\\s*|([^,]*))(?:,|$)`, "sy");

/** Undefined if the text is not TABLE.MEASURE, or that with [COLUMN=LABEL,…]. A label may be quoted. */
export function parseCell(text: string): CellName | undefined {
  const [, table, measure, inside = ""] = HEAD.exec(text.trim()) ?? [];
  if (table === undefined) return undefined;
  const labels: [string, string][] = [];
  const pairs = inside.trim();
  for (PAIR.lastIndex = 0; PAIR.lastIndex < pairs.length; ) {
    const [, column, quoted, plain] = PAIR.exec(pairs) ?? [];
    if (column === undefined) return undefined;
    const label = quoted ? quoted.slice(1, -1).replaceAll(quoted[0].repeat(2), quoted[0]) : plain.trim();
    labels.push([column.trim(), label]);
  }
  return { table, measure, labels };
}

/** The text between the slashes that stand outside brackets. */
export function splitRatio(text: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const [token] of text.matchAll(new RegExp(`=\\s*(?:${QUOTED})|.`, "gs"))) {
    depth += token === "[" ? 1 : token === "]" ? -1 : 0;
    if (token === "/" && depth === 0) parts.push("");
    else parts[parts.length - 1] += token;
  }
  return parts;
}

/** The part in brackets, which is empty for a table with no `by`. `parseCell` reads it back. */
export function bracketed(labels: readonly (readonly [column: string, label: Label])[]): string {
  const pairs = labels.map(([column, label]) => {
    const text = String(label ?? "");
    return `${column}=${/[,[\]"']|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text}`;
  });
  return pairs.length > 0 ? `[${pairs.join(",")}]` : "";
}
