import { join } from "node:path";
import { userTableStem } from "../output/folder-files.js";
import { type RunTables, shownTables, textRows } from "../output/table-lines.js";
import { aligned } from "./terminal.js";

const MAX_ROWS = 16;
const MAX_WIDTH = 120;
/** For all the tables together. */
const MAX_LINES = 60;

/** Names the file of each declared table in the folder `out`, and shows those that are small. */
export function tableSummary(run: RunTables, out: string): string[] {
  let room = MAX_LINES;
  const lines = shownTables(run).flatMap((table) => {
    const file = join(out, `${userTableStem(table.name)}.csv`);
    const count = table.rows.length;
    const text = count > 0 && count <= MAX_ROWS ? aligned(textRows(table)) : [];
    if (text.length === 0 || text.length > room || text.some(({ length }) => length > MAX_WIDTH)) {
      return ["", `${table.name}: ${count.toLocaleString("en")} cell${count === 1 ? "" : "s"}, in ${file}`];
    }
    room -= text.length;
    return ["", `${table.name}, in ${file}`, ...text.map((line) => `  ${line}`)];
  });
  const hasIntervals = run.replicates && lines.some((line) => line.includes(" ± "));
  return hasIntervals ? [...lines, "", "± gives the 95% interval of the mean over the runs."] : lines;
}
