import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { estimatesTable, type Replicates } from "../experiments/replicates.js";
import type { ExactCheck } from "../models/entry.js";
import { MemoryError } from "../models/memory.js";
import type { Outcome, RunOptions } from "../models/outcome.js";
import { withPublished } from "../models/published.js";
import { collectGarbageIfLarge } from "../node/machine.js";
import type { Scenario } from "../scenario/scenario.js";
import { DraftFolder } from "./draft-folder.js";
import type { FinishedRun } from "./finished-run.js";
import { byStem, filesIn } from "./folder-files.js";
import { HistoryFiles, type HistoryFormat } from "./history-files.js";
import { drawIfItFits, noReportWarning, type Pause } from "./report-room.js";
import { RECORD_FILE, recordRun, secondsSince } from "./run-record.js";
import { saveTable, saveTables } from "./save-table.js";
import { stopIfAborted } from "./stop-if-aborted.js";

export const REPORT_FILE = "report.html";
const VERIFICATION_FILE = "verification.csv";

export interface WriteOptions extends Pick<RunOptions, "progress" | "signal" | "threads" | "parts" | "kinship"> {
  readonly out: string;
  readonly events: HistoryFormat | "none";
  /** In the format of `events`, or else as CSV. */
  readonly episodes?: boolean;
  readonly report: boolean;
  readonly command: readonly string[];
  /** Runs the other replicates once this one has ended, and writes their tables in the folder. */
  readonly replicate?: (folder: string, first: Outcome) => Promise<Replicates>;
  /** Holds the results against an exact answer, if there is one. */
  readonly check?: ExactCheck;
}

/** A model with its inputs bound. */
type Simulation = (options: RunOptions) => Promise<Outcome>;

async function streamHistories(
  folder: string,
  { events, episodes }: Pick<WriteOptions, "events" | "episodes">,
  simulation: Simulation,
  options: RunOptions,
): Promise<Outcome> {
  if (events === "none" && !episodes) return simulation(options);
  const files = await HistoryFiles.open(folder, events === "none" ? "csv" : events);
  const write: RunOptions["histories"] = (batch) => files.write(batch);
  try {
    const outcome = await simulation({
      ...options,
      histories: events === "none" ? undefined : write,
      episodes: episodes ? write : undefined,
    });
    files.finish();
    return outcome;
  } finally {
    files.close();
  }
}

/**
 * For a failure or an abort after the simulation has ended. Makes a whole folder without the `extras`, or failing that, without
 * the histories too, whose room the tables can then have. Returns the error to throw.
 */
function keepWhatFits(
  draft: DraftFolder,
  error: unknown,
  { streamed, extras }: Record<"streamed" | "extras", readonly string[]>,
  saves: readonly (() => void)[],
): unknown {
  for (const dropped of [[], streamed.filter((name) => /^(events|people|episodes|panel)\./.test(name))]) {
    try {
      for (const name of readdirSync(draft.path)) {
        if (!streamed.includes(name) || dropped.includes(name)) rmSync(join(draft.path, name), { recursive: true });
      }
      for (const save of saves) save();
      return draft.keepAside(error, [...extras, ...dropped]);
    } catch {
      // The first error is the one to tell.
    }
  }
  return error;
}

/** Runs a simulation into a run folder. If it fails or is aborted, the destination stays as it was. */
export async function writeRun(
  scenario: Scenario,
  simulation: Simulation,
  { out, events, episodes, report, command, check, replicate, ...runOptions }: WriteOptions,
): Promise<FinishedRun> {
  const inputs = scenario.files.map(({ file }) => file);
  const draft = new DraftFolder(out, inputs);
  const save = (name: string, content: string): void => writeFileSync(join(draft.path, name), content, { flag: "wx" });
  let salvage: ((error: unknown) => unknown) | undefined;
  try {
    await collectGarbageIfLarge();
    const began = performance.now();
    const options = { ...runOptions, seed: scenario.seed, processes: scenario.processes, details: report };
    const outcome = await streamHistories(draft.path, { events, episodes }, simulation, options);
    runOptions.progress?.(1);
    const all = await replicate?.(draft.path, outcome);
    runOptions.signal?.throwIfAborted();
    const { warnings } = all ?? outcome;
    const record = { ...recordRun(scenario, { ...outcome, warnings }, secondsSince(began)), command };
    if (all) record.replicates = all.runs;
    const replicates = all && all.runs > 1 ? all : undefined;
    const published = outcome.published && (replicates?.averaged(outcome.published) ?? outcome.published);
    const tables = withPublished(outcome.tables, published);
    const { details, userTables } = outcome;
    const saveAllTables = (): void => {
      const declared = byStem(all ? all.tables().map(estimatesTable) : userTables);
      saveTables(draft.path, { ...tables, ...declared });
    };
    const saveRecord = (): void => {
      record.files = [...filesIn(draft.path), RECORD_FILE].sort();
      record.seconds = { ...record.seconds, total: secondsSince(0) };
      save(RECORD_FILE, `${JSON.stringify(record, null, 2)}\n`);
    };
    const streamed = readdirSync(draft.path);
    const extras = [...(check?.isSaved ? [VERIFICATION_FILE] : []), ...(report ? [REPORT_FILE] : [])];
    salvage = (error) => keepWhatFits(draft, error, { streamed, extras }, [saveAllTables, saveRecord]);

    const span = { low: scenario.inputs.start, high: scenario.inputs.end };
    const verification = await check
      ?.compare(outcome.tables, { seed: scenario.seed, signal: runOptions.signal })
      // A check that nobody asked for is left out if memory is short.
      .catch((error) => (error instanceof MemoryError && !check.isSaved ? undefined : Promise.reject(error)));
    if (verification?.agrees === false) record.warnings = [...record.warnings, verification.verdict];
    if (verification && check?.isSaved) {
      const columns = ["quantity", "exact", "simulated", "se", "z"];
      saveTable(join(draft.path, VERIFICATION_FILE), { columns, rows: verification.comparisons });
    }
    const {
      name,
      inputs: { clock },
    } = scenario;
    const run = { name, span, clock, record, tables, userTables, details, published, verification, replicates };

    await collectGarbageIfLarge();
    saveAllTables();
    if (report) {
      const draw = async (pause: Pause): Promise<string> => (await import("./report/page.js")).reportPage(run, pause);
      const page = outcome.detailsDidNotFit ? undefined : await drawIfItFits(scenario.inputs, runOptions.signal, draw);
      if (page === undefined) record.warnings = [...record.warnings, noReportWarning(scenario.inputs)];
      else save(REPORT_FILE, page);
    }

    saveRecord();
    await stopIfAborted(runOptions.signal);
    salvage = undefined;
    draft.publish();
    record.warnings = [...record.warnings, ...draft.warnings];
    return run;
  } catch (error) {
    const failure = salvage ? salvage(error) : error;
    draft.discard();
    throw failure;
  }
}
