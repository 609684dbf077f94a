import type { CommandModule, InferredOptionTypes } from "yargs";
import { countFlag } from "./flags.js";
import { ProgressBar } from "./progress.js";
import { print, warn } from "./terminal.js";

const FLAGS = {
  person: { ...countFlag("person", "The person's number in people.csv"), demandOption: true },
  all: { type: "boolean", describe: "List every migration decision, even runs of those that change nothing" },
  quiet: { type: "boolean", describe: "No progress; warnings still show" },
} as const;

export const explain: CommandModule<object, InferredOptionTypes<typeof FLAGS> & { run: string }> = {
  command: "explain <run>",
  describe: "Tell one life of a run as a dated story",
  builder: (command) =>
    command.positional("run", { type: "string", describe: "A run folder", demandOption: true }).options(FLAGS),
  async handler(flags) {
    const { explainLife } = await import("../models/lifecourse/explain/index.js");
    const bar = flags.quiet ? undefined : new ProgressBar();
    const { lines, warnings } = await explainLife(flags.run, flags.person, {
      all: flags.all,
      // A full bar says that results are being written, and none are.
      progress: (share) => bar?.show(Math.min(share, 0.99)),
    }).finally(() => bar?.clear());
    warn(warnings);
    // A line break in a state's name must not pass for a line of the story.
    print(lines.map((line) => line.replace(/[\n\t]/g, " ")));
  },
};
