import { join } from "node:path";
import { InputError } from "../../../tables/problems.js";
import type { ModelCommand, ScenarioFlags } from "../../command.js";

interface Flags extends ScenarioFlags {
  readonly scenario: string;
  readonly out?: string;
  readonly quiet?: boolean;
}

const USE_RUN = "Use `run`, with --replicates for a precise mean.";

export const expect: ModelCommand<Flags> = {
  after: "check",
  define: (host) => ({
    command: "expect <scenario>",
    describe: "Solve a scenario whose lives do not interact, with no random numbers",
    builder: (command) =>
      command.positional("scenario", { ...host.flags.scenarioArgument, demandOption: true }).options({
        out: host.flags.path("out", "The folder for the tables (default: runs/<scenario>-expected)", "a folder"),
        ...host.flags.scenario,
        quiet: host.flags.shared.quiet,
      }),
    async handler(flags) {
      const { scenario, warn, writeTables } = await host.openScenario(flags.scenario, flags);
      warn();
      if (scenario.model !== host.model) {
        const cause = `expect needs the life-course model, and ${scenario.name} has \`model: ${scenario.model}\``;
        throw new InputError([{ cause, fix: USE_RUN }]);
      }
      const { describeAccuracy, expectedOutcome, solve } = await import("../expect/solve.js");
      const { expectedTables } = await import("../expect/own-tables.js");
      const { exactPlan } = await import("./exact-check.js");
      const { expectedSummary } = await import("./expected-summary.js");
      const plan = exactPlan(scenario, "expect", USE_RUN);
      const out = flags.out ?? join("runs", `${scenario.stem}-expected`);
      let accuracy = "";
      const finished = await writeTables(out, async (options) => {
        const solution = await solve(plan, options);
        const own = await expectedTables(plan.layout, options);
        accuracy = `${describeAccuracy(solution)} ${own.accuracy}`.trim();
        const outcome = expectedOutcome(solution);
        const warnings = [...outcome.warnings, ...own.warnings];
        return { ...outcome, warnings, ...(own.userTables.length > 0 && { userTables: own.userTables }) };
      });
      if (!flags.quiet) host.print(expectedSummary(finished, accuracy, out, host.text));
    },
  }),
};
