import type { RawFile } from "./files/raw-file.js";
import { frameTable, onlySheet } from "./frame/frame.js";
import { isMatrix } from "./frame/wide.js";
import { LAYOUTS } from "./layouts/index.js";
import { heapProblem } from "./limits.js";
import { columnNamer } from "./meaning/headings.js";
import { matchName } from "./meaning/labels.js";
import { tidyTable } from "./meaning/tidy.js";
import type { Findings } from "./problems.js";
import type { TableRequest } from "./request.js";
import type { Table } from "./table.js";

/** A file as a tidy table, by a known layout if it has one. Undefined once it has reported why there is none. */
export async function readTable(raw: RawFile, request: TableRequest, findings: Findings): Promise<Table | undefined> {
  const layout = LAYOUTS.find((layout) => layout.recognises(raw, request));
  if (layout) {
    const table = await layout.read(raw, request, findings);
    // A publisher's line often holds several rows.
    const tooLarge = table && heapProblem({ rows: table.rows.length, cells: 0, characters: raw.text?.length ?? 0 });
    if (tooLarge) return void findings.errors.push({ file: raw.file, ...tooLarge });
    return table && { ...table, layout: layout.name };
  }
  const namer = columnNamer(request);
  const named = Object.keys({ ...request.options.columns, ...request.options.where });
  const isName = (cell: string): boolean => (namer(cell) ?? matchName(cell, named)) !== undefined;
  const sheet = onlySheet(raw, findings);
  const frame = sheet && frameTable(raw, sheet, findings, isName, isMatrix);
  return frame && tidyTable(frame, raw.delimiter === ",", request, findings);
}
