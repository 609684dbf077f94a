import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { DEFAULT_MODEL } from "../models/registry.js";
import type { OpenRunOptions, Reloaded, SavedRun } from "../models/saved-run.js";
import { moment } from "../rates/read-adjustments.js";
import { absolutePath, isFile, readBytes, sha256, shownName } from "../scenario/files.js";
import { loadScenario } from "../scenario/load.js";
import type { Scenario } from "../scenario/scenario.js";
import { VERSION } from "../scenario/version.js";
import { InputError } from "../tables/problems.js";
import { RECORD_FILE, type RunRecord, recordedFiles } from "./run-record.js";

/** The parts of `run.json` that a command may rest on. */
const NEEDED = z.object({
  version: z.string(),
  seed: z.union([z.number(), z.string()]),
  people: z.number(),
  events: z.number(),
  inputs: z.array(z.object({ file: z.string(), sha256: z.string() })),
  processes: z.array(z.object({ name: z.string(), sha256: z.string() })).optional(),
  scenario: z.object({ name: z.union([z.string(), z.number()]).optional(), start: moment, end: moment }),
});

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

/** How the modules given on the command line differ from those that the run had. */
function changedProcesses({ processes = [] }: RunRecord, modules: NonNullable<Scenario["modules"]>): string[] {
  const lacking = processes.flatMap(({ name, sha256 }) => {
    const given = modules.find((module) => module.name === name);
    if (given === undefined) return `the run had the process "${name}", so a replay needs --process with its module`;
    return given.sha256 === sha256 ? [] : `${given.file} is not the module of "${name}" that the run had`;
  });
  const extra = modules.filter(({ name }) => !processes.some((process) => process.name === name));
  return [...lacking, ...extra.map(({ name, file }) => `the run did not have the process "${name}", of ${file}`)];
}

async function reload(record: RunRecord, processFiles: readonly string[]): Promise<Reloaded> {
  const changed = await changedInputs(record);
  const changes = [...changed.values()];
  if (processFiles.length === 0 && record.processes?.length) {
    return { changes: [...changedProcesses(record, []), ...changes] };
  }
  const options = { seed: record.seed, processFiles: [...processFiles] };
  let scenario: Scenario;
  try {
    scenario = await loadScenario(record.scenario, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { changes: changes.length > 0 ? changes : [`its scenario does not load: ${error.problems[0].cause}`] };
  }
  const otherFiles = scenario.files.filter(
    (now) => !record.inputs.some((was) => was.file === now.file && was.sha256 === now.sha256),
  );
  for (const { file } of otherFiles) if (!changed.has(file)) changes.push(`${file} is not the file that the run read`);
  const otherProcesses = changedProcesses(record, scenario.modules ?? []);
  if (otherFiles.length > 0 || otherProcesses.length > 0) return { changes: [...otherProcesses, ...changes] };
  return { scenario, changes };
}

/** Opens a run folder for a model's command. It refuses a folder whose `run.json` is missing or damaged. */
export async function openRun(folder: string, { processFiles = [], accept }: OpenRunOptions): Promise<SavedRun> {
  const refusal = (cause: string, fix: string): InputError => new InputError([{ file: folder, cause, fix }]);
  if (recordedFiles(folder) === undefined) {
    throw refusal("this is not a run folder", `Name a folder that \`run\` wrote, with its ${RECORD_FILE}.`);
  }
  const record: RunRecord = JSON.parse(await readFile(join(folder, RECORD_FILE), "utf8"));
  accept({ model: record.scenario?.model ?? DEFAULT_MODEL, command: record.command?.[1] });
  const lacking = NEEDED.safeParse(record).error?.issues[0].path.join(".");
  if (lacking) throw refusal(`${RECORD_FILE} has no usable \`${lacking}\``, "Run it again.");
  return {
    folder,
    record,
    otherVersion:
      record.version === VERSION ? undefined : `the run was made by version ${record.version}, and this is ${VERSION}`,
    has: (name) => isFile(join(folder, name)),
    read: (name) => readFile(join(folder, name), "utf8").catch(() => undefined),
    reload: () => reload(record, processFiles),
  };
}
