import { resolve } from "node:path";
import { applyOptions } from "./apply-options.js";
import { parseBound } from "./bounds.js";
import { COUNTERS } from "./counters.js";
import { type RawFile, readRaw } from "./files/raw-file.js";
import { readBytes, shownName } from "./files/read-bytes.js";
import type { Findings } from "./problems.js";
import { readTable } from "./read-table.js";
import { holdsCounts, type Purpose, type TableKind, type TableRequest } from "./request.js";
import { type ReadOptions, texts } from "./source-schema.js";
import type { Table } from "./table.js";

/** A file's cells. Undefined once it has reported why it cannot be read. */
export async function readRawFile(
  path: string,
  options: ReadOptions,
  findings: Findings,
): Promise<RawFile | undefined> {
  const bytes = await readBytes(resolve(path));
  if ("cause" in bytes) return void findings.errors.push(bytes);
  const words = Object.values(options.where ?? {}).flatMap(texts);
  return readRaw(bytes, shownName(resolve(path)), options, findings, words);
}

/** A file outside any scenario as a tidy table, with every option applied. Undefined once it has reported why not. */
export async function readTableFile(
  path: string,
  kind: TableKind,
  options: ReadOptions,
  findings: Findings,
  dimensions: Purpose["dimensions"] = [],
): Promise<Table | undefined> {
  const raw = await readRawFile(path, options, findings);
  if (raw === undefined) return undefined;
  const request: TableRequest = {
    kind,
    dimensions,
    options,
    used: new Set(),
    place: () => ({ file: raw.file }),
    readOther: (name) => readRawFile(name, { encoding: options.encoding }, findings),
  };
  const means = (name: string, value: string): boolean => {
    if (kind === "episodes") return true;
    if (name === "age" || name === "year" || name === "duration") return parseBound(value, name) !== undefined;
    if (name === "sex") return value === "female" || value === "male";
    return ["from", "to", ...COUNTERS, ...dimensions.map(({ name }) => name)].includes(name);
  };
  const rates = !holdsCounts(kind) && kind !== "people" && kind !== "episodes";
  const table = await readTable(raw, request, findings);
  return table && applyOptions(table, request, { means, rates }, findings);
}
