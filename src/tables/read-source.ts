import type { RawFile } from "./files/raw-file.js";
import { knownHeadings } from "./meaning/set-headings.js";
import type { Findings, Place } from "./problems.js";
import { readTable } from "./read-table.js";
import type { Purpose, SourceRules, TableRequest } from "./request.js";
import {
  type FoundPart,
  findParts,
  isMap,
  type KeyPath,
  parsePart,
  type ReadOptions,
  type SourcePart,
  texts,
} from "./source-schema.js";
import type { Table } from "./table.js";

/** What a model needs to read its tables and report on its keys, without touching the disk itself. */
export interface InputReader {
  readonly findings: Findings;
  /** Where a key was given, or else the nearest key above it. */
  place(path: KeyPath): Place;
  /** The file that the key names, or an `other` named beside it. Undefined once the reason has been reported. */
  raw(path: KeyPath, options: ReadOptions, words: readonly string[], other?: string): Promise<RawFile | undefined>;
  /** The rows that the key holds. */
  rows(path: KeyPath): Table;
}

export type { SourceRules };

export interface SourceTable extends Table {
  /** 1 once the source has said what its rates are per, and they have been converted. */
  readonly per?: number;
  /** When in its period a migrant has the age of their row. */
  readonly ageAt?: SourcePart["ageAt"];
}

export interface Source {
  readonly tables: readonly SourceTable[];
  /** False when one of its tables could not be read in full. */
  readonly whole: boolean;
}

function purposeAt([key, below]: KeyPath, dimensions: Purpose["dimensions"]): Purpose {
  if (key === "align") return { kind: "totals", dimensions };
  if (key === "population") return { kind: below === "people" ? "people" : key, dimensions };
  if (key === "immigration" || key === "netMigration" || key === "sexRatio") return { kind: key, dimensions };
  if (below === "death" || below === "birth" || below === "emigration") return { kind: below, dimensions };
  // Return, and any rate of a user's process, is an event that drives no dimension, as emigration is.
  if (!dimensions.some(({ name }) => name === below)) return { kind: "emigration", dimensions };
  return { kind: "dimension", drives: String(below), dimensions };
}

/** The request to read one part of the source at `path`. */
export function partRequest(
  found: FoundPart,
  options: SourcePart,
  path: KeyPath,
  wanted: Purpose & Pick<TableRequest, "rules" | "headings">,
  reader: InputReader,
): TableRequest {
  const here = [...path, ...found.path];
  const named = found.form === "described" ? [...here, options.file === undefined ? "rows" : "file"] : here;
  const words = [
    ...(wanted.headings ? knownHeadings(wanted.headings) : []),
    ...wanted.dimensions.flatMap(({ name, values }) => [name, ...values]),
    ...Object.values(options.where ?? {}).flatMap(texts),
  ];
  return {
    ...wanted,
    options,
    used: new Set(),
    open: async () => (options.rows ? reader.rows(named) : reader.raw(named, options, words)),
    place: (key) => reader.place([...here, ...key]),
    readOther: (name) => reader.raw(named, { encoding: options.encoding }, words, name),
  };
}

/** Reads each table of the source at `path`. Parts that fail the schema are skipped: it has reported them. */
export async function readSource(
  source: unknown,
  path: KeyPath,
  rules: SourceRules,
  reader: InputReader,
  dimensions: Purpose["dimensions"] = [],
): Promise<Source> {
  const { findings } = reader;
  const tables: SourceTable[] = [];
  const parts = findParts(source);
  for (const found of parts) {
    const part = parsePart(found).data;
    const here = [...path, ...found.path];
    if (part === undefined) {
      // A misspelt `where` or `per` leaves the rows' meaning open, but the file can still be missing or malformed.
      const file = isMap(found.value) && found.value.file;
      if (typeof file === "string" && file !== "") await reader.raw([...here, "file"], {}, []);
      continue;
    }
    const table = await readTable(
      partRequest(found, part, path, { ...purposeAt(path, dimensions), attributes: rules.attributes, rules }, reader),
      findings,
    );
    if (table)
      tables.push({ ...table, per: part.per === undefined && !table.isSettled ? undefined : 1, ageAt: part.ageAt });
  }
  return { tables, whole: tables.length === parts.length && !tables.some((table) => table.partial) };
}
