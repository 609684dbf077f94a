import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import { RECORD_FILE, type RunRecord, recordedFiles } from "../../../output/run-record.js";
import { moment } from "../../../rates/read-adjustments.js";
import { parseTime } from "../../../tables/cells.js";
import { InputError } from "../../../tables/problems.js";
import type { RunOptions } from "../../outcome.js";
import { DEFAULT_MODEL } from "../../registry.js";
import { gatherLife } from "./life.js";
import { replay } from "./replay.js";
import { savedSource } from "./saved.js";
import { story } from "./story.js";

/** The parts of `run.json` that a story rests on. */
const NEEDED = z.object({
  version: z.string(),
  seed: z.union([z.number(), z.string()]),
  people: z.number(),
  events: z.number(),
  inputs: z.array(z.object({ file: z.string(), sha256: z.string() })),
  scenario: z.object({ name: z.union([z.string(), z.number()]).optional(), start: moment, end: moment }),
});

async function readRecord(folder: string): Promise<RunRecord> {
  const refusal = (cause: string, fix: string): InputError => new InputError([{ file: folder, cause, fix }]);
  if (recordedFiles(folder) === undefined) {
    throw refusal("this is not a run folder", `Name a folder that \`run\` wrote, with its ${RECORD_FILE}.`);
  }
  const record: RunRecord = JSON.parse(await readFile(join(folder, RECORD_FILE), "utf8"));
  if (record.command?.[1] === "expect" || (record.scenario?.model ?? DEFAULT_MODEL) !== DEFAULT_MODEL) {
    throw refusal(
      "these results have no life courses to tell",
      "Name a folder that `run` wrote for a life-course scenario.",
    );
  }
  const lacking = NEEDED.safeParse(record).error?.issues[0].path.join(".");
  if (lacking) throw refusal(`${RECORD_FILE} has no usable \`${lacking}\``, "Run it again.");
  return record;
}

/** One life of a run as lines of text. `all` lists the decisions that would be folded. */
export async function explainLife(
  folder: string,
  id: number,
  { all = false, progress }: { all?: boolean } & Pick<RunOptions, "progress"> = {},
): Promise<{ lines: string[]; warnings: string[] }> {
  const record = await readRecord(folder);
  const nobody = new InputError([
    { file: folder, cause: `the run has no person ${id}`, fix: `Its people are numbered from 1 to ${record.people}.` },
  ]);
  if (id > record.people) throw nobody;

  const { source: replayed, changes } = await replay(folder, record, id, progress);
  const source = replayed ?? (await savedSource(folder, record, id));
  const listed = changes.map((change) => `\n  - ${change}`).join("");
  if (source === undefined) {
    const cause = `the run cannot be replayed, and has no events and people files to tell the life from:${listed}`;
    throw new InputError([{ file: folder, cause, fix: "Put back what the run used, or run it again." }]);
  }
  const life = await gatherLife(id, source);
  if (life === undefined) throw nobody;

  const { scenario } = record;
  const [low, high] = [scenario.start, scenario.end].map((time) => parseTime(String(time)) as number);
  const basis = replayed
    ? "Replayed, and checked against the run."
    : `Read from the run's files, since it cannot be replayed.${scenario.migration ? " The reasons for migration decisions are missing." : ""}`;
  const title = `Person ${id} of ${scenario.name ?? folder}, seed ${record.seed}. ${basis}`;
  const warning = replayed
    ? `the replay is exact, since ${RECORD_FILE} holds the scenario as it was, but:`
    : "the run cannot be replayed, so this life is told from its events and people files:";
  return { lines: [title, "", ...story(life, { low, high }, all)], warnings: listed ? [warning + listed] : [] };
}
