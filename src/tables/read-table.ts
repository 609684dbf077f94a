// The one path that every table takes: from bytes to cells, to meaning, to rows.
import { applyOptions } from "./apply-options.js";
import type { RawFile } from "./files/raw-file.js";
import { type Frame, type FrameRules, frameTable } from "./frame/frame.js";
import { LAYOUTS } from "./layouts/index.js";
import { heapProblem } from "./limits.js";
import { plainNumbers } from "./meaning/cells/numbers.js";
import { asShown, refuseBrokenCells } from "./meaning/cells/value-cells.js";
import { knownHeadings, withSetHeadings } from "./meaning/set-headings.js";
import { tidyTable } from "./meaning/tidy.js";
import { isMatrixHeader } from "./meaning/words/heading-keys.js";
import { columnNamer } from "./meaning/words/headings.js";
import { matchName, matchState } from "./meaning/words/labels.js";
import { type Findings, InputError } from "./problems.js";
import type { TableRequest } from "./request.js";
import type { Table } from "./table.js";

/** Tables with set headings, and lists of people or episodes, have a row for each thing and say nothing of units. */
const isCrossTable = ({ kind, headings }: TableRequest): boolean =>
  !headings && kind !== "people" && kind !== "episodes";

function frameRules(request: TableRequest): FrameRules {
  const { headings, options, dimensions, kind } = request;
  const given = Object.keys({ ...options.columns, ...options.where });
  const namers = headings
    ? [(heading: string) => matchName(heading, knownHeadings(headings))]
    : [columnNamer(request), ...(kind === "episodes" ? [columnNamer({ kind: "unknown", dimensions })] : [])];
  return {
    nameOf: (heading) => namers[0](heading) ?? namers[1]?.(heading) ?? matchName(heading, given),
    isState: (text) => dimensions.some(({ values }) => matchState(text, values) !== undefined),
    ...(isCrossTable(request) && { isCrossTable: true, isMatrix: isMatrixHeader }),
  };
}

/** A table in our own names and units: by a publisher's known layout, by set headings, or by what its words say. */
async function findMeaning(
  cells: RawFile | Table,
  request: TableRequest,
  findings: Findings,
): Promise<Table | undefined> {
  const { headings, kind } = request;
  const isFile = "sheets" in cells;
  const layout = isFile && !headings && kind !== "episodes" && LAYOUTS.find((one) => one.recognises(cells, request));
  if (layout) {
    const table = await layout.read(cells, request, findings);
    if (table && request.options.columns) {
      const cause = `\`columns\` is not used, because the columns of this layout (${layout.name}) are known`;
      findings.warnings.push({ file: cells.file, cause, fix: "Remove it. `where` chooses among the file's rows." });
    }
    // A publisher's line often holds several rows.
    const tooLarge = table && heapProblem({ rows: table.rows.length, cells: 0, characters: cells.text?.length ?? 0 });
    if (tooLarge) throw new InputError([{ file: cells.file, ...tooLarge }]);
    return table && { ...table, layout: layout.name };
  }
  const frame: Frame | undefined = isFile
    ? frameTable(isCrossTable(request) ? asShown(cells) : cells, frameRules(request), findings)
    : { ...cells, remarks: [], isInPlace: true, impliesPoint: true };
  if (frame === undefined) return undefined;
  if (!headings && kind !== "episodes") return tidyTable(frame, request, findings);
  const plain = { ...frame, impliesPoint: frame.impliesPoint || frame.sheet !== undefined };
  return headings ? withSetHeadings(plain, headings, request, findings) : plain;
}

/** Reads a table. Undefined once it has reported why it cannot be read. */
export async function readTable(request: TableRequest, findings: Findings): Promise<Table | undefined> {
  try {
    const cells = await request.open();
    const whole = cells && (await findMeaning(cells, request, findings));
    const table = whole && applyOptions(whole, request, findings);
    if (table === undefined) return undefined;
    const { headings } = request;
    // The other columns of episodes, and those that a model lets be, may never be used.
    if (request.kind !== "episodes") refuseBrokenCells(table, headings ? knownHeadings(headings) : table.columns);
    return headings ? plainNumbers(table, headings.numeric, request, findings, table.impliesPoint) : table;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const problem of error.problems) findings.errors.push(problem);
    return undefined;
  }
}
