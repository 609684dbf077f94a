import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Outcome } from "../models/outcome.js";
import { FORMAT, type Scenario } from "../scenario/scenario.js";
import { VERSION } from "../scenario/version.js";
import { describeProblem } from "../tables/problems.js";

export const RECORD_FILE = "run.json";

/** The content of `run.json`. */
export interface RunRecord {
  readonly program: "lifecourse";
  readonly format: number;
  readonly version: string;
  /** The words of the command line; null for a run through the library. */
  readonly command: readonly string[] | null;
  readonly seed: number | string;
  /** With `--replicates`. `people` and `events` are then of replicate 0. */
  readonly replicates?: number;
  /** Ever simulated. */
  readonly people: number;
  /** Rows that `events` has, or would have. */
  readonly events: number;
  /** Real people that a simulated one stands for. */
  readonly weight: number;
  readonly seconds: { readonly simulate: number; readonly total: number };
  readonly warnings: readonly string[];
  /** What the run wrote in its folder. A later run replaces these and nothing else. */
  readonly files: readonly string[];
  readonly inputs: Scenario["files"];
  readonly scenario: Scenario["settings"];
}

/** The seconds since a reading of `performance.now()`, to the microsecond. */
export function secondsSince(reading: number): number {
  return Math.round((performance.now() - reading) * 1000) / 1e6;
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
    scenario: scenario.settings,
  };
}

/** The files that a run wrote in `folder`, or undefined if it has no `run.json` of ours. */
export function recordedFiles(folder: string): readonly string[] | undefined {
  try {
    const { program, files } = JSON.parse(readFileSync(join(folder, RECORD_FILE), "utf8"));
    return program === "lifecourse" && Array.isArray(files) ? files : undefined;
  } catch {
    return undefined;
  }
}
