import { resolve } from "node:path";
import { parseBound } from "./bounds.js";
import { COUNTERS } from "./counters.js";
import type { RawFile } from "./files/raw-file.js";
import { readBytes, shownName } from "./files/read-bytes.js";
import { readRaw } from "./files/read-raw.js";
import type { Findings } from "./problems.js";
import { holdsCounts, type Purpose, type SourceRules, type TableRequest } from "./request.js";
import { type ReadOptions, texts } from "./source-schema.js";

type Wanted = Pick<TableRequest, "kind" | "headings"> & Partial<Purpose>;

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

/** What `where` leaves of a column when there is no scenario: anything that a scenario could have a use for. */
function rulesAlone({ kind, dimensions, headings }: Wanted): SourceRules {
  const means = (name: string, value: string): boolean => {
    if (kind === "episodes" || headings) return true;
    if (name === "age" || name === "year" || name === "duration") return parseBound(value, name) !== undefined;
    if (name === "sex") return value === "female" || value === "male";
    return ["from", "to", ...COUNTERS, ...(dimensions ?? []).map(({ name }) => name)].includes(name);
  };
  return { means, rates: !holdsCounts(kind) && kind !== "people" && kind !== "episodes" };
}

/** The request to read a file that no scenario names. */
export function fileRequest(path: string, wanted: Wanted, options: ReadOptions, findings: Findings): TableRequest {
  return {
    dimensions: [],
    ...wanted,
    rules: rulesAlone(wanted),
    options,
    used: new Set(),
    open: () => readRawFile(path, options, findings),
    place: () => ({ file: shownName(resolve(path)) }),
    readOther: (name) => readRawFile(name, { encoding: options.encoding }, findings),
  };
}
