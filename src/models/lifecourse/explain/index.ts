import { parseTime } from "../../../tables/cells.js";
import { InputError } from "../../../tables/problems.js";
import type { CommandHost } from "../../command.js";
import type { RunOptions } from "../../outcome.js";
import type { OpenRunOptions } from "../../saved-run.js";
import { gatherLife } from "./life.js";
import { replay } from "./replay.js";
import { COMMUNITIES_FILE } from "./replay-community.js";
import { savedSource } from "./saved.js";
import { story } from "./story.js";

interface ExplainOptions extends Pick<RunOptions, "progress">, Pick<OpenRunOptions, "processFiles"> {
  /** Lists the decisions that would otherwise be folded away. */
  readonly all?: boolean;
}

/** One life of a run as lines of text. */
export async function explainLife(
  { model, openRun }: Pick<CommandHost, "model" | "openRun">,
  folder: string,
  id: number,
  { all = false, processFiles, progress }: ExplainOptions = {},
): Promise<{ lines: string[]; warnings: string[] }> {
  const run = await openRun(folder, {
    processFiles,
    accept(made) {
      if (made.model === model && made.command !== "expect") return;
      const fix = "Name a folder that `run` wrote for a life-course scenario.";
      throw new InputError([{ file: folder, cause: "these results have no life courses to tell", fix }]);
    },
  });
  const { record } = run;
  const hasGaps = record.files.includes(COMMUNITIES_FILE);
  const fix = hasGaps
    ? "Take a number from its table of people. Communities differ in size, so some numbers are unused."
    : `Its people are numbered from 1 to ${record.people}.`;
  const nobody = new InputError([{ file: folder, cause: `the run has no person ${id}`, fix }]);
  if (!hasGaps && id > record.people) throw nobody;

  const { source: replayed, changes } = await replay(run, id, progress);
  const source = replayed ?? (await savedSource(run, id));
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
  const dimensions = [...Object.keys(scenario.states ?? {}), "country"];
  const carried = Object.keys(scenario.attributes ?? {});
  const title = `Person ${id} of ${scenario.name ?? folder}, seed ${record.seed}. ${basis}`;
  const warning = replayed
    ? "the replay is exact, since run.json holds the scenario as it was, but:"
    : "the run cannot be replayed, so this life is told from its events and people files:";
  return {
    lines: [title, "", ...story(life, { low, high }, all, dimensions, carried)],
    warnings: listed ? [warning + listed] : [],
  };
}
