import { existsSync } from "node:fs";
import { join } from "node:path";
import type { CommandModule, InferredOptionTypes } from "yargs";
import { DEFAULT_PAIRS } from "../experiments/defaults.js";
import type { Scenario } from "../scenario/scenario.js";
import { InputError } from "../tables/problems.js";
import { EXPERIMENT_FLAGS, runExperiment } from "./experiment.js";
import { countFlag, loadOptions, SCENARIO_ARGUMENT } from "./flags.js";

const FLAGS = {
  with: {
    type: "string",
    array: true,
    requiresArg: true,
    describe: "Override a key in B only, as PATH=VALUE; repeatable",
  },
  ...EXPERIMENT_FLAGS,
  replicates: countFlag("replicates", `How many pairs of runs (default: ${DEFAULT_PAIRS})`),
  independent: { type: "boolean", describe: "Give B seeds of its own, in place of A's" },
} as const;

type Flags = InferredOptionTypes<typeof FLAGS> & { a: string; b: string | undefined };

function refuse(file: string | undefined, cause: string, fix: string): never {
  throw new InputError([{ file, cause, fix }]);
}

/** B's file or name, and the overrides that are B's alone. */
function secondSide({ a, b, with: given = [], size }: Flags): { source: string; overrides: string[] } {
  const isOverride = b !== undefined && /^[\w.[\]-]+=/.test(b) && !existsSync(b);
  const overrides = [...(isOverride ? [b] : []), ...given.map(String)];
  if (b === undefined && overrides.length === 0) {
    refuse(undefined, `there is nothing to compare ${a} with`, "Name a second scenario, or add --with PATH=VALUE.");
  }
  for (const text of overrides) {
    if (/^\s*seed\s*=/.test(text)) refuse(`--with ${text}`, "B uses A's seed", "For other seeds, use --independent.");
    if (size !== undefined && /^\s*population\.(cohort\.)?size\s*=/.test(text)) {
      refuse(`--with ${text}`, "--size would undo this", "Give A's size with --set, in place of --size.");
    }
  }
  return { source: isOverride ? a : (b ?? a), overrides };
}

export const compare: CommandModule<object, Flags> = {
  command: "compare <a> [b]",
  describe: "Measure what changes between two scenarios, on common random numbers",
  builder: (command) =>
    command
      .positional("a", { ...SCENARIO_ARGUMENT, demandOption: true })
      .positional("b", { type: "string", describe: "Another scenario, or an override of A as PATH=VALUE" })
      .options(FLAGS),
  async handler(flags) {
    const { replicates = DEFAULT_PAIRS, independent } = flags;
    if (replicates < 2)
      refuse("--replicates 1", "one pair of runs cannot tell an effect from noise", "Give 2 or more.");
    const { source, overrides } = secondSide(flags);
    const { loadScenario } = await import("../scenario/load.js");
    const a = await loadScenario(flags.a, loadOptions(flags));
    const set = [...(flags.set ?? []), ...overrides];
    const b: Scenario = await loadScenario(source, { ...loadOptions(flags), seed: a.seed, set }).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      const typed = new Map<unknown, string>(overrides.map((text) => [`--set ${text}`, `--with ${text}`]));
      throw new InputError(error.problems.map((one) => ({ ...one, file: typed.get(one.file) ?? one.file })));
    });
    const experiment = await import("../experiments/compare.js");
    const { comparisonResults } = await import("./compare-results.js");
    // As the scenario's own warnings, they show before the wait.
    const warnings = [...b.warnings, ...experiment.mismatches(a, b).map((cause) => ({ cause }))];
    const out = join("runs", source === flags.a ? `${a.stem}-compare` : `${a.stem}-vs-${b.stem}`);
    const names = { a: flags.a, b: overrides.length > 0 ? `${source} with ${overrides.join(", ")}` : source };
    await runExperiment(flags, out, [a, { ...b, warnings }], async (runner) =>
      comparisonResults(
        await experiment.compare(runner, a, b, { replicates, independent }),
        a.name,
        names,
        a.inputs.clock,
      ),
    );
  },
};
