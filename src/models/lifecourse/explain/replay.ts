import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { copyOf, rowsWith } from "../../../output/history-rows.js";
import type { RunRecord } from "../../../output/run-record.js";
import type { Row } from "../../../output/types.js";
import type { Decision } from "../../../processes/migration/migration.js";
import { absolutePath, isFile, readBytes, sha256, shownName } from "../../../scenario/files.js";
import { lifeCourseInputs } from "../../../scenario/life-courses.js";
import { loadScenario } from "../../../scenario/load.js";
import type { Scenario } from "../../../scenario/scenario.js";
import { VERSION } from "../../../scenario/version.js";
import { InputError } from "../../../tables/problems.js";
import type { Batch } from "../../../tables/results.js";
import { tableCsv } from "../../../tables/write/write-csv.js";
import type { Outcome, RunOptions } from "../../outcome.js";
import { runLifecourse } from "../run.js";
import { eventsAbout, type Source } from "./life.js";

const YEARS_LIVED = "years-lived.csv";

export interface Replay {
  /** There only if the replay is the run. */
  readonly source?: Source;
  /** What is not as it was. With a `source`, these are scenario files, which a replay does not read. */
  readonly changes: readonly string[];
}

/** What has become of each input that is not as it was, by its name in the record. */
async function changedInputs({ inputs }: RunRecord): Promise<Map<string, string>> {
  const changes = new Map<string, string>();
  for (const input of inputs) {
    const path = absolutePath(input.file, ".");
    const bytes = await readBytes(path);
    if ("cause" in bytes) changes.set(input.file, `${shownName(path)} is gone, or cannot be read`);
    else if (sha256(bytes) !== input.sha256) changes.set(input.file, `${shownName(path)} has changed since the run`);
  }
  return changes;
}

async function reload(record: RunRecord): Promise<Scenario | InputError> {
  try {
    return await loadScenario(record.scenario, { seed: record.seed });
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** Counts can agree by chance, and always do where everyone just dies. Person-years do not. */
async function difference(folder: string, record: RunRecord, outcome: Outcome): Promise<string | undefined> {
  const counts = ({ people, events }: Outcome | RunRecord): string => `${people} people and ${events} events`;
  if (counts(outcome) !== counts(record)) return `a replay gives ${counts(outcome)}, but the run had ${counts(record)}`;
  const lived = await readFile(join(folder, YEARS_LIVED), "utf8").catch(() => undefined);
  const lines = (text: string): string => text.replaceAll("\r\n", "\n");
  if (lived === undefined || lines(lived) === lines(tableCsv(outcome.tables["years-lived"]))) return undefined;
  return "a replay does not give the person-years in the run's years-lived.csv";
}

/** Runs the recorded scenario again, and keeps what one person's story needs. */
export async function replay(
  folder: string,
  record: RunRecord,
  id: number,
  progress: RunOptions["progress"],
): Promise<Replay> {
  const changed = await changedInputs(record);
  const changes = [...changed.values()];
  const versions =
    record.version === VERSION ? [] : [`the run was made by version ${record.version}, and this is ${VERSION}`];
  // Another version's replay is trusted only if it can be held against the run's person-years.
  if (versions.length > 0 && !(await isFile(join(folder, YEARS_LIVED)))) return { changes: [...versions, ...changes] };
  const scenario = await reload(record);
  if (scenario instanceof InputError) {
    const cause = `its scenario does not load: ${scenario.problems[0].cause}`;
    return { changes: [...versions, ...(changes.length > 0 ? changes : [cause])] };
  }
  const strangers = scenario.files.filter(
    (now) => !record.inputs.some((was) => was.file === now.file && was.sha256 === now.sha256),
  );
  for (const { file } of strangers) if (!changed.has(file)) changes.push(`${file} is not the file that the run read`);
  if (strangers.length > 0) return { changes };

  const events: Row[] = [];
  const people: Batch[] = [];
  const decisions: Decision[] = [];
  const wanted = eventsAbout(id);
  const outcome = await runLifecourse(lifeCourseInputs(scenario, "explain"), {
    seed: scenario.seed,
    progress,
    follow: { person: id - 1, onDecision: (decision) => decisions.push(decision) },
    histories(batch) {
      if (batch.table === "people") people.push(copyOf(batch));
      else if (batch.table === "events") for (const row of rowsWith(batch, wanted)) events.push(row);
    },
  });
  const mismatch = await difference(folder, record, outcome);
  if (mismatch !== undefined) return { changes: [...versions, mismatch, ...changes] };
  return {
    changes,
    source: { events, decisions, people: async (selection) => people.flatMap((batch) => rowsWith(batch, selection)) },
  };
}
