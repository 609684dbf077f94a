import type { ModelCommand } from "../../command.js";

interface Flags {
  readonly run: string;
  readonly person: number;
  readonly all?: boolean;
  readonly process?: readonly string[];
  readonly quiet?: boolean;
}

export const explain: ModelCommand<Flags> = {
  after: "estimate",
  define: (host) => ({
    command: "explain <run>",
    describe: "Tell one life of a run as a dated story",
    builder: (command) =>
      command.positional("run", { type: "string", describe: "A run folder", demandOption: true }).options({
        person: { ...host.flags.count("person", "The person's number in people.csv"), demandOption: true },
        all: { type: "boolean", describe: "List every migration decision, even runs of those that change nothing" },
        process: host.flags.shared.process,
        quiet: { type: "boolean", describe: "No progress; warnings still show" },
      }),
    async handler(flags) {
      const { explainLife } = await import("../explain/index.js");
      const bar = flags.quiet ? undefined : host.progressBar();
      const { lines, warnings } = await explainLife(host, flags.run, flags.person, {
        all: flags.all,
        processFiles: flags.process,
        // A full bar says that results are being written, and none are.
        progress: (share) => bar?.show(Math.min(share, 0.99)),
      }).finally(() => bar?.clear());
      host.warn(warnings);
      // A line break in a state's name must not pass for a line of the story.
      host.print(lines.map((line) => line.replace(/[\n\t]/g, " ")));
    },
  }),
};
