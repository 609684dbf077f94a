import type { Findings } from "../tables/problems.js";
import type { InputReader } from "../tables/read-source.js";
import { readTable } from "../tables/read-table.js";
import type { KeyPath } from "../tables/source-schema.js";
import type { Table } from "../tables/table.js";
import { absolutePath, lastingName, readBytes, sha256, shownName } from "./files.js";
import { type Node, nodeAt, placeAt } from "./nodes.js";

/** Rows in place as a table. Where they stand on no line of a file, they are numbered from 1. */
function inlineTable(list: Node, path: KeyPath): Table {
  const items = (list.value as Node[]).map(({ value, place }) => ({ place, cells: value as Map<string, Node> }));
  const columns = [...new Set(items.flatMap(({ cells }) => [...cells.keys()]))];
  const numbered = list.place.line === undefined;
  const rows = items.map(({ place, cells }, index) => ({
    line: place.line ?? index + 1,
    file: [place, ...[...cells.values()].map((cell) => cell.place)].find(({ file }) => file !== list.place.file)?.file,
    cells: columns.map((name) => String(cells.get(name)?.value ?? "").trim()),
  }));
  const file = numbered && !list.override ? `${list.place.file} ${path.join(".")}` : list.place.file;
  return { file, line: list.place.line, columns, rows };
}

/** Reads each file once, and records its SHA-256 in `hashes`. */
export function inputReader(root: Node, findings: Findings, hashes: Map<string, string>): InputReader {
  const tables = new Map<string, Table | undefined>();
  const table = async (path: KeyPath): Promise<Table | undefined> => {
    const node = nodeAt(root, path) as Node;
    if (typeof node.value !== "string") return inlineTable(node, path);
    const file = absolutePath(node.value, node.folder);
    if (!tables.has(file)) {
      const bytes = await readBytes(file);
      if ("cause" in bytes) {
        findings.errors.push({ ...node.place, ...bytes });
        return undefined;
      }
      hashes.set(lastingName(file), sha256(bytes));
      tables.set(file, await readTable(bytes, shownName(file), findings));
    }
    return tables.get(file);
  };
  return { findings, place: (path) => placeAt(root, path), table };
}
