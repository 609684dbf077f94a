import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { ModelEntry } from "../models/entry.js";
import type { Outcome } from "../models/outcome.js";
import { DEFAULT_MODEL, loadEntry } from "../models/registry.js";
import { FORMAT, newerFormat, type Scenario } from "../scenario/scenario.js";
import { VERSION } from "../scenario/version.js";
import { describeProblem, InputError } from "../tables/problems.js";
import type { RunRecord } from "./types.js";

export type { RunRecord } from "./types.js";

export const RECORD_FILE = "run.json";

/** The seconds since a reading of `performance.now()`, to the microsecond. */
export function secondsSince(reading: number): number {
  return Math.round((performance.now() - reading) * 1000) / 1e6;
}

/** The key `processes` of `run.json`, if the scenario has modules. It holds no path, so that it names no code to load. */
export function recordedProcesses({ modules = [] }: Scenario): Pick<RunRecord, "processes"> {
  return modules.length === 0 ? {} : { processes: modules.map(({ name, sha256 }) => ({ name, sha256 })) };
}

/** The registry's entry for the model that made a run. */
export function entryOfRun({ scenario }: Pick<RunRecord, "scenario">): Promise<ModelEntry> {
  return loadEntry(String(scenario.model ?? DEFAULT_MODEL));
}

export function recordRun(scenario: Scenario, outcome: Outcome, seconds: number): RunRecord {
  return {
    program: "lifecourse",
    format: FORMAT,
    version: VERSION,
    command: null,
    seed: scenario.seed,
    people: outcome.people,
    events: outcome.events,
    weight: outcome.weight,
    seconds: { simulate: seconds, total: seconds },
    warnings: [...scenario.warnings.map(describeProblem), ...outcome.warnings],
    files: [],
    inputs: scenario.files,
    ...recordedProcesses(scenario),
    scenario: scenario.settings,
  };
}

function parsedRecord(folder: string): Partial<Record<keyof RunRecord, unknown>> {
  try {
    return JSON.parse(readFileSync(join(folder, RECORD_FILE), "utf8")) ?? {};
  } catch {
    return {};
  }
}

/**
 * The files that a run wrote in `folder`, or undefined if it has no `run.json` of ours. A folder of a newer format is
 * refused, since all but its `program` and `format` may mean something else.
 */
export function recordedFiles(folder: string): readonly string[] | undefined {
  const { program, format, files } = parsedRecord(folder);
  if (program !== "lifecourse") return undefined;
  const newer = newerFormat("run folder", format);
  if (newer) throw new InputError([{ ...newer, file: folder, fix: "Update lifecourse, or name another folder." }]);
  return Array.isArray(files) ? files : undefined;
}
