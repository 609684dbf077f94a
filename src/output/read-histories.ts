import { readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { AS_WRITTEN } from "../models/saved-run.js";
import type { EventHistories } from "../rates/estimation/episodes.js";
import { type Request, traitNames } from "../rates/estimation/estimate.js";
import { readEpisodes } from "../rates/estimation/read-episodes.js";
import type { TimeUnit } from "../rates/estimation/time-units.js";
import { brief, isComputable, isMoment, parseTime } from "../tables/cells.js";
import { heapProblem } from "../tables/limits.js";
import { columnNamer } from "../tables/meaning/words/headings.js";
import { sexWord } from "../tables/meaning/words/labels.js";
import { type Findings, InputError } from "../tables/problems.js";
import { fileRequest, readRawFile } from "../tables/read-file.js";
import { readTable } from "../tables/read-table.js";
import type { ReadOptions } from "../tables/source-schema.js";
import type { Row, Table } from "../tables/table.js";
import { entryOfRun, RECORD_FILE, type RunRecord, recordedFiles } from "./run-record.js";

export interface HistoryOptions extends Pick<ReadOptions, "encoding" | "sheet" | "delimiter" | "dates" | "decimal"> {
  readonly time?: TimeUnit;
  readonly event?: string;
}

/** The request comes back with any defaults that the input settles. */
interface Reading {
  readonly histories: EventHistories;
  readonly request: Request;
}

/** A run's table has no titles to look for, and may have no rows. */
async function readOwnCsv(file: string, findings: Findings): Promise<Table> {
  const raw = await readRawFile(file, { delimiter: "comma" }, findings);
  const records = raw?.sheets[0].records ?? [];
  const width = records[0]?.cells.length;
  for (const { line } of records.filter(({ cells }) => cells.length !== width)) {
    findings.errors.push({ file, line, cause: "this row does not fit the header", fix: AS_WRITTEN });
  }
  findings.throwErrors();
  return { file, line: 1, columns: records[0]?.cells ?? [], rows: records.slice(1) };
}

async function readParquet(file: string): Promise<Table> {
  const { scanParquet } = await import("../tables/files/read-parquet.js");
  const rows: Row[] = [];
  try {
    const columns = await scanParquet(file, (row, columns) => {
      rows.push({ line: rows.length + 1, cells: columns.map((name) => String(row[name] ?? "")) });
    });
    return { file, columns, rows };
  } catch (error) {
    const cause = `cannot read this as Parquet: ${(error as Error).message}`;
    throw new InputError([{ file, cause, fix: AS_WRITTEN }]);
  }
}

async function readRun(folder: string, given: Request, options: HistoryOptions, findings: Findings): Promise<Reading> {
  const refusal = (cause: string, fix: string): InputError => new InputError([{ file: folder, cause, fix }]);
  const files = recordedFiles(folder);
  if (files === undefined)
    throw refusal("this is not a run folder", "Name a file of episodes, or a folder that `run` wrote.");
  const format = ["csv", "parquet"].find((ending) => files.includes(`events.${ending}`));
  if (format === undefined) throw refusal("this run has no events", "Run it again with --events csv.");
  if ((options.time ?? "years") !== "years") throw refusal("a run's times are decimal years", "Leave out --time.");
  const { scenario, weight, people, events }: RunRecord = JSON.parse(await readFile(join(folder, RECORD_FILE), "utf8"));
  const end = isMoment(scenario?.end) ? parseTime(String(scenario.end)) : undefined;
  if (end === undefined || !(Number.isFinite(weight) && weight > 0 && isComputable(weight)))
    throw refusal(`${RECORD_FILE} lacks the run's end or weight`, "Run it again.");

  const { runEpisodes } = (await (await entryOfRun({ scenario })).eventHistories?.()) ?? {};
  if (runEpisodes === undefined) throw refusal("this run's model has no event histories", "Name a file of episodes.");

  const event = options.event ?? "death";
  const request = options.event === undefined && given.by.length === 0 ? { ...given, by: ["sex"] } : given;
  if (request.duration && (event === "death" || event === "emigration")) {
    throw refusal(
      `${event} rates cannot be estimated by duration`,
      "Leave out --duration, or choose birth or a dimension with --event.",
    );
  }
  const read = async (name: string): Promise<Table> => {
    const file = join(folder, `${name}.${format}`);
    return format === "csv" ? readOwnCsv(file, findings) : readParquet(file);
  };
  const isCounted = [people, events].every(Number.isSafeInteger);
  const tooLarge =
    isCounted && heapProblem({ rows: people + events, cells: 0, characters: 0 }, "Run it with a smaller --size");
  if (tooLarge) throw new InputError([{ ...tooLarge, file: folder }]);
  const run = { folder, end, weight, people: await read("people"), events: await read("events") };
  const histories = runEpisodes(run, event, traitNames(request), findings);
  if (options.event === undefined) {
    const cause = `these are death rates by ${request.by.join(", ")} and age; --event chooses birth, emigration or a dimension`;
    findings.notes.push({ file: folder, cause });
  }
  if (weight !== 1) {
    const cause = `each simulated person has the weight ${brief(weight)}, and the intervals are those of the simulated events`;
    findings.notes.push({ file: folder, cause });
  }
  return { histories, request };
}

/** The event histories in a file of episodes or a run folder. */
export async function readHistories(
  path: string,
  given: Request,
  options: HistoryOptions,
  findings: Findings,
): Promise<Reading> {
  const ourName = columnNamer({ kind: "episodes", dimensions: [] });
  const where = [...given.where].map(([name, values]): [string, readonly string[]] => [
    name,
    ourName(name) === "sex" ? values.map((value) => sexWord(value) ?? value) : values,
  ]);
  const request = { ...given, where: new Map(where) };
  if ((await stat(path).catch(() => undefined))?.isDirectory()) return readRun(path, request, options, findings);

  const { encoding, delimiter, sheet } = options;
  const table = await readTable(
    fileRequest(path, { kind: "episodes" }, { encoding, delimiter, sheet }, findings),
    findings,
  );
  if (table === undefined) throw new InputError(findings.errors);
  const reading = {
    ...options,
    impliesPoint: table.impliesPoint ?? false,
    traits: traitNames(request),
    byDuration: request.duration !== undefined,
  } as const;
  return { histories: readEpisodes(table, reading, findings), request };
}
