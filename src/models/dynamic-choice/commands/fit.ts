import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Findings, InputError } from "../../../tables/problems.js";
import type { CommandHost, ModelCommand } from "../../command.js";
import type { LoadedScenario } from "../../model.js";
import type { Estimate } from "../estimation/fit.js";
import type { ChoiceInputs } from "../format.js";

const SCENARIO_FILE = "fitted.yaml";

interface Flags {
  readonly scenario: string;
  readonly panel: string;
  readonly vary: readonly string[];
  readonly iterations?: number;
  readonly out?: string;
  readonly set?: readonly string[];
  readonly threads?: number;
  readonly quiet?: boolean;
}

function corridorOf(name: string, { model, inputs }: LoadedScenario, wanted: string): ChoiceInputs {
  if (model !== wanted) {
    const cause = `\`fit\` needs the likelihood of \`model: ${wanted}\`, and this scenario's model is ${model}`;
    const fix =
      "Use a scenario such as mexico-choice. For other models, see `lifecourse calibrate` and `lifecourse estimate`.";
    throw new InputError([{ file: name, cause, fix }]);
  }
  if ((inputs as ChoiceInputs).whatIf.wives === "held") {
    const cause = "`whatIf.wives: held` is a thought experiment, which no panel can come from";
    throw new InputError([{ file: name, cause, fix: "Fit the scenario that it extends." }]);
  }
  return inputs as ChoiceInputs;
}

function estimateRow(one: Estimate, { rounded }: CommandHost["text"]): string[] {
  const rest =
    one.status === "estimated"
      ? [rounded(one.error, 3), `${rounded(one.low)} to ${rounded(one.high)}`]
      : ["none", one.status];
  return [one.name, rounded(one.start), rounded(one.value), ...rest];
}

async function fitScenario(host: CommandHost, flags: Flags): Promise<void> {
  const { fitPanel } = await import("../estimation/fit.js");
  const { readPanel } = await import("../estimation/read-panel.js");
  const { describePanel, fitTables, fitWarnings, logLikelihoodText, verdict } = await import(
    "../estimation/results.js"
  );
  const { readStarts } = await import("../estimation/starts.js");
  const { aligned, formatSeconds, shellPath } = host.text;

  const { scenario, addInput, extension, writeSearch } = await host.openScenario(flags.scenario, flags);
  const corridor = corridorOf(flags.scenario, scenario, host.model);
  const findings = new Findings();
  const starts = readStarts(flags.vary, corridor, findings);
  const { path, shown } = await host.inputFile(flags.panel);
  const panel = await readPanel(path, corridor, findings);
  await addInput(path, findings);
  const { out = join("runs", `${scenario.stem}-fit`), threads = availableParallelism(), iterations } = flags;
  const say = (line: string): void => host.tell(flags.quiet ? [] : [line]);
  say(describePanel(panel));

  let hasConverged = false;
  await writeSearch(out, async (signal) => {
    const found = await fitPanel(corridor, panel, starts, {
      ...{ file: shown, threads, iterations, signal },
      progress: (iteration, total) =>
        say(
          `Iteration ${iteration}: log-likelihood ${logLikelihoodText(total)}, at ${formatSeconds(performance.now() / 1000)}`,
        ),
      searched: () => say("Checking the maximum, for the standard errors."),
    });
    const { converged, estimates, logLikelihood } = found;
    hasConverged = converged;
    const doubts = estimates.flatMap(({ name, status }) => (status === "estimated" ? [] : `${name}: ${status}`));
    const comment = [`Fitted to ${flags.panel} by lifecourse fit.`, verdict(found), ...doubts];
    const overrides = estimates.map(({ name, value }) => `parameters.${name}=${value}`);
    const yaml = await extension(out, overrides, comment);
    return {
      title: `Fit of ${scenario.name}`,
      tables: fitTables(found),
      files: { [SCENARIO_FILE]: yaml },
      lines: [
        ...aligned([
          ["Parameter", "Start", "Estimate", "Standard error", "95% interval"],
          ...estimates.map((one) => estimateRow(one, host.text)),
        ]),
        "",
        verdict(found),
        ...(converged ? [`To use these values: lifecourse run ${shellPath(join(out, SCENARIO_FILE))}`] : []),
      ],
      warnings: fitWarnings(found),
      record: { converged, logLikelihood, households: panel.length },
    };
  });
  if (!hasConverged) process.exitCode = 1;
}

export const fit: ModelCommand<Flags> = {
  after: "calibrate",
  define(host) {
    const { scenarioArgument, shared, path, list, count } = host.flags;
    const { out, set, threads, quiet } = shared;
    return {
      command: "fit <scenario>",
      describe: "Estimate the dynamic-choice model's parameters from a panel",
      builder: (command) =>
        command.positional("scenario", { ...scenarioArgument, demandOption: true }).options({
          panel: { ...path("panel", "A table with a row a person and year", "a file"), demandOption: true },
          vary: { ...list("vary", "A parameter to estimate, as NAME or NAME=START; repeatable"), demandOption: true },
          iterations: count("iterations", "The most steps of the search (default: 100)"),
          ...{ out, set, threads, quiet },
        }),
      handler: (flags) => fitScenario(host, flags),
    };
  },
};
