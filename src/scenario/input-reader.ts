import { memoryLimit } from "../models/memory.js";
import { limitReading } from "../node/machine.js";
import { placeChoice } from "../tables/files/large-file.js";
import type { RawFile } from "../tables/files/raw-file.js";
import { readRaw } from "../tables/files/read-raw.js";
import type { Findings } from "../tables/problems.js";
import type { InputReader } from "../tables/read-source.js";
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

/**
 * Reads each file once for each way of cutting it into cells, and records its SHA-256 in `hashes`. Readers that share
 * `contents` see a file as the first of them found it. A table that would not fit in `maxMemory` is refused.
 */
export function inputReader(
  root: Node,
  findings: Findings,
  hashes: Map<string, string>,
  contents = new Map<string, Uint8Array>(),
  maxMemory?: number,
): InputReader {
  const files = new Map<string, RawFile | undefined>();
  const limit = memoryLimit({ maxMemory });
  limitReading(limit);
  const raw: InputReader["raw"] = async (path, options, words, other) => {
    const node = nodeAt(root, path) as Node;
    const file = absolutePath(other ?? String(node.value), node.folder);
    const whole = JSON.stringify([file, options.encoding, options.sheet, options.delimiter]);
    const chosen = whole + JSON.stringify([placeChoice(options)]);
    if (!files.has(whole) && !files.has(chosen)) {
      const bytes = contents.get(file) ?? (await readBytes(file));
      if ("cause" in bytes) return void findings.errors.push({ ...node.place, ...bytes });
      contents.set(file, bytes);
      hashes.set(lastingName(file), sha256(bytes));
      // What the earlier files have taken counts against this one.
      limitReading(limit);
      const read = await readRaw(bytes, shownName(file), options, findings, words);
      // A large file that is filtered or refused for one place has to be read again for another.
      files.set(read && !read.filtered ? whole : chosen, read);
    }
    return files.get(whole) ?? files.get(chosen);
  };
  const rows = (path: KeyPath): Table => inlineTable(nodeAt(root, path) as Node, path);
  return { findings, place: (path) => placeAt(root, path), raw, rows };
}
