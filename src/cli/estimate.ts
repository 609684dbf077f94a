import type { CommandModule, InferredOptionTypes } from "yargs";
import { type Groups, NARROWEST, parseGroups } from "../rates/estimation/groups.js";
import { TIME_UNITS } from "../rates/estimation/time-units.js";
import { condense } from "../tables/condense.js";
import { describeProblem, Findings, InputError } from "../tables/problems.js";
import { usageError } from "./failure.js";
import { valueFlag } from "./flags.js";
import { choiceFlag, inFlags, LIST, pairs, READING_FLAGS } from "./table-flags.js";
import { aligned, print, tell, warn } from "./terminal.js";

const GROUPS = `a width in years from ${NARROWEST}, or rising breaks such as 15,20,50 or 0,1,5,85+`;

function groupsFlag(name: string, describe: string): ReturnType<typeof valueFlag<Groups>> {
  return valueFlag(name, describe, GROUPS, parseGroups);
}

function withFlags(error: unknown): never {
  throw error instanceof InputError ? new InputError(condense(error.problems).map(inFlags)) : error;
}

function readLevel(text: string): number | undefined {
  const given = Number(text.replace(/%$/, ""));
  const level = given > 1 ? given / 100 : given;
  return level >= 0.5 && level < 1 ? level : undefined;
}

const FLAGS = {
  age: groupsFlag("age", "Age groups: a width, or breaks such as 15,20,50 or 0,1,5,85+ (default: 1)"),
  period: groupsFlag("period", "Calendar periods: a width, or breaks"),
  duration: groupsFlag("duration", "Groups of years in the state: a width, or breaks"),
  by: { ...LIST, describe: "A column to estimate by; repeatable" },
  where: {
    ...LIST,
    describe: "Keep the episodes with COLUMN=VALUE; repeatable",
    coerce: pairs("where", "COLUMN=VALUE"),
  },
  time: choiceFlag("time", "What the times are, if not decimal years or dates", TIME_UNITS),
  level: valueFlag("level", "The confidence level (default: 0.95)", "a level such as 0.9 or 90", readLevel),
  event: valueFlag("event", "For a run or MicSim's output: death, birth, emigration or a dimension", "a name", String),
  ...READING_FLAGS,
  quiet: { type: "boolean", describe: "No table of transitions or notes; warnings still show" },
} as const;

export const estimate: CommandModule<object, InferredOptionTypes<typeof FLAGS> & { episodes: string }> = {
  command: "estimate <episodes>",
  describe: "Estimate occurrence-exposure rates from event histories or a run",
  builder: (command) =>
    command
      .positional("episodes", { type: "string", describe: "A file of episodes, or a run folder", demandOption: true })
      .options(FLAGS),
  async handler(flags) {
    const { estimateRates, MEASURES } = await import("../rates/estimation/estimate.js");
    const { readHistories } = await import("../output/read-histories.js");
    const { tableCsv } = await import("../tables/write/write-csv.js");
    const taken = flags.by?.find((name) => ["from", "to", "age", "year", "duration", ...MEASURES].includes(name));
    if (taken !== undefined) {
      throw usageError(
        `--by cannot take "${taken}", a column of the rate table. The clocks have --age, --period and --duration.`,
      );
    }

    const findings = new Findings();
    const { histories, request } = await readHistories(
      flags.episodes,
      {
        age: flags.age ?? { width: 1 },
        year: flags.period,
        duration: flags.duration,
        by: [...new Set(flags.by)],
        where: flags.where ?? new Map(),
        level: flags.level ?? 0.95,
      },
      flags,
      findings,
    ).catch(withFlags);
    const { table, observed } = estimateRates(histories, request, findings);
    print([tableCsv(table).slice(0, -1)]);
    if (!flags.quiet) {
      const notes = condense(findings.notes).map((note) => `Note: ${describeProblem(note)}`);
      tell(["Transitions observed (unweighted)", "", ...aligned(observed.rows()), "", ...notes]);
    }
    warn(findings.warnings.map(describeProblem));
  },
};
