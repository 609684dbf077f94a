import type { CommandModule, InferredOptionTypes } from "yargs";
import { describeProblem } from "../tables/problems.js";
import { loadOptions, SCENARIO_ARGUMENT, SCENARIO_FLAGS } from "./flags.js";
import { print, warn } from "./terminal.js";

export const check: CommandModule<object, InferredOptionTypes<typeof SCENARIO_FLAGS> & { scenario: string }> = {
  command: "check <scenario>",
  describe: "Report every problem in a scenario, then what its tables imply",
  builder: (command) =>
    command.positional("scenario", { ...SCENARIO_ARGUMENT, demandOption: true }).options(SCENARIO_FLAGS),
  async handler(flags) {
    const { loadScenario } = await import("../scenario/load.js");
    const {
      name,
      model,
      inputs,
      warnings,
      notes,
      modules = [],
    } = await loadScenario(flags.scenario, loadOptions(flags));
    const { loadFormat } = await import("../models/registry.js");
    const { describeMemoryLimit, gigabytes } = await import("../models/memory.js");
    const format = await loadFormat(model);
    const implied = await format.describe(inputs);
    const needed = format.memoryNeeded?.(inputs);
    const limits = [
      `Memory: at most ${describeMemoryLimit(inputs)}.${needed ? ` The run starts with about ${gigabytes(needed)}.` : ""}`,
      ...(format.describeLimits?.(inputs) ?? []),
    ];
    warn(warnings.map(describeProblem));
    const despite = warnings.length === 0 ? "" : `, with ${warnings.length} warning${warnings.length > 1 ? "s" : ""}`;
    print([
      `${name}: ready to run${despite}.`,
      "",
      ...implied,
      ...modules.map(({ name, file, sha256 }) => `Process ${name}: ${file}, with the hash ${sha256.slice(0, 12)}.`),
      ...(notes.length > 0
        ? ["", "How the input was read:", ...notes.map((note) => `  ${describeProblem(note)}`)]
        : []),
      "",
      "Limits:",
      ...limits.map((line) => `  ${line}`),
    ]);
  },
};
