import type { RawFile } from "../files/raw-file.js";
import { type Findings, InputError } from "../problems.js";
import type { TableRequest } from "../request.js";
import { texts } from "../source-schema.js";
import { column, type Table } from "../table.js";
import { CONTENTS, type Content, type Reading } from "./figures.js";
import type { Layout } from "./layout.js";
import { ReadContext, type TableQuery } from "./read-context.js";

/** A publisher's files of rates or people. `read` gives up by calling `context.refuse`. */
export interface Publication {
  readonly name: string;
  recognises(raw: RawFile, kind: TableQuery["kind"]): boolean;
  read(raw: RawFile, context: ReadContext): Reading;
}

/** Only the contents that go by another name as a kind of table. */
const KINDS: Partial<Record<Content, string>> = { transitions: "dimension", totalMigration: "netMigration" };

function readFor(publication: Publication, raw: RawFile, context: ReadContext): Reading {
  const reading = publication.read(raw, context);
  const { kind, drives } = context.query;
  if (kind === "unknown" || kind === (KINDS[reading.content] ?? reading.content)) return reading;
  const { words, use } = CONTENTS[reading.content];
  const counted: Record<string, string> = {
    tfr: "a TFR",
    totals: "yearly totals",
    episodes: "episodes",
    dimension: `${drives} rates`,
  };
  const wanted = counted[kind] ?? CONTENTS[kind as Content].words;
  return context.refuse(`this file holds ${words}, and not ${wanted}`, kind === "tfr" ? "Name a file of TFRs." : use);
}

/** The TFR by year, from the files that `tfr` names. Where two have a year, the first stands. */
async function readTfr(
  all: readonly Publication[],
  query: TableQuery,
  request: TableRequest,
  findings: Findings,
): Promise<Map<string, number> | undefined> {
  const tfr = new Map<string, number>();
  for (const name of [request.options.tfr ?? []].flat()) {
    const raw = await request.readOther(name);
    if (raw === undefined) return undefined;
    const context: ReadContext = new ReadContext(raw.file, { ...query, kind: "tfr" }, findings);
    const publication = all.find((other) => other.recognises(raw, "tfr"));
    if (!publication) context.refuse("this is not one of the UN's tables of TFRs", "Name tfr or tfrprojMed.");
    const { table } = readFor(publication, raw, context);
    const [year, value] = [column(table, "year"), column(table, "tfr")];
    for (const row of table.rows) if (!tfr.has(year(row))) tfr.set(year(row), Number(value(row)));
    for (const key of context.used) request.used.add(`where.${key}`);
  }
  return tfr;
}

async function readTable(
  publication: Publication,
  all: readonly Publication[],
  raw: RawFile,
  request: TableRequest,
  findings: Findings,
): Promise<Table | undefined> {
  const { kind, drives, dimensions, options, used } = request;
  const where = Object.fromEntries(Object.entries(options.where ?? {}).map(([key, value]) => [key, texts(value)]));
  const decimalComma = options.decimal ? options.decimal === "comma" : raw.delimiter === ";";
  const query: TableQuery = {
    kind,
    drives,
    dimensions,
    where,
    sex: options.sex,
    decimalComma,
    decimal: options.decimal,
  };
  const tfr = options.tfr === undefined ? undefined : await readTfr(all, query, request, findings);
  if (options.tfr !== undefined && tfr === undefined) return undefined;
  const context = new ReadContext(raw.file, { ...query, tfr }, findings);
  const first = findings.notes.length;
  const { content, table } = readFor(publication, raw, context);
  findings.notes.splice(first, 0, { file: raw.file, cause: `${publication.name}: ${CONTENTS[content].words}` });
  if (CONTENTS[content].words.startsWith("only"))
    context.note(`a scenario cannot use it alone. ${CONTENTS[content].use}`);
  if (tfr && !context.tookTfr)
    context.refuse(`\`tfr\` goes with an age pattern, and this file holds ${CONTENTS[content].words}`, "Remove it.");
  for (const key of ["per", "unit", "values", "over", "total"] as const) {
    if (options[key] !== undefined) {
      const cause = `\`${key}\` is ignored: the units of this layout are known, and have been applied`;
      findings.warnings.push({ ...request.place([key]), cause, fix: "Remove it. `adjust` multiplies rates." });
    }
    used.add(key);
  }
  for (const key of context.used) used.add(`where.${key}`);
  return table;
}

/** Each publication as a layout, with what they share: `where`, `tfr`, units, and a check that the file suits its use. */
export function layoutsOf(all: readonly Publication[]): Layout[] {
  return all.map((publication) => ({
    name: publication.name,
    recognises: (raw, { kind }) => publication.recognises(raw, kind),
    read: (raw, request, findings) =>
      readTable(publication, all, raw, request, findings).catch((error) => {
        if (!(error instanceof InputError)) throw error;
        findings.errors.push(...error.problems);
        return undefined;
      }),
  }));
}
