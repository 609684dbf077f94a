import type { CommandModule, InferredOptionTypes } from "yargs";
import { type Groups, NARROWEST, parseGroups } from "../rates/estimation/groups.js";
import { TIME_UNITS } from "../rates/estimation/time-units.js";
import { describeProblem, Findings, InputError } from "../tables/problems.js";
import { usageError } from "./failure.js";
import { valueFlag } from "./flags.js";
import { aligned, print, tell, warn } from "./terminal.js";

const GROUPS = `a width in years from ${NARROWEST}, or rising breaks such as 15,20,50 or 0,1,5,85+`;

function groupsFlag(name: string, describe: string): ReturnType<typeof valueFlag<Groups>> {
  return valueFlag(name, describe, GROUPS, parseGroups);
}

function choiceFlag<T extends string>(
  name: string,
  describe: string,
  choices: readonly T[],
): ReturnType<typeof valueFlag<T>> {
  const list = choices.join(", ");
  return valueFlag(name, `${describe}: ${list}`, `one of ${list}`, (text) => choices.find((choice) => choice === text));
}

/** The table reader names a scenario's keys, which are flags here. */
function withFlags(error: unknown): never {
  if (!(error instanceof InputError)) throw error;
  const reword = (text: string): string =>
    text.replace(/`(dates|decimal|encoding|sheet|delimiter)(?::( [^`]+))?`/g, "--$1$2");
  throw new InputError(
    error.problems.map((one) => ({ ...one, cause: reword(one.cause), fix: one.fix && reword(one.fix) })),
  );
}

function readLevel(text: string): number | undefined {
  const given = Number(text.replace(/%$/, ""));
  const level = given > 1 ? given / 100 : given;
  return level >= 0.5 && level < 1 ? level : undefined;
}

function readWhere(given: unknown[]): Map<string, string[]> {
  const where = new Map<string, string[]>();
  for (const text of given) {
    const [, name, value] = /^\s*([^=]*[^=\s])\s*=(.*)$/.exec(String(text)) ?? [];
    if (name === undefined) throw new Error(`--where takes COLUMN=VALUE, not ${JSON.stringify(text)}.`);
    where.set(name, [...(where.get(name) ?? []), value.trim()]);
  }
  return where;
}

const LIST = { type: "string", array: true, requiresArg: true } as const;

const FLAGS = {
  age: groupsFlag("age", "Age groups: a width, or breaks such as 15,20,50 or 0,1,5,85+ (default: 1)"),
  period: groupsFlag("period", "Calendar periods: a width, or breaks"),
  duration: groupsFlag("duration", "Groups of years in the state: a width, or breaks"),
  by: { ...LIST, describe: "A column to estimate by; repeatable" },
  where: { ...LIST, describe: "Keep the episodes with COLUMN=VALUE; repeatable", coerce: readWhere },
  time: choiceFlag("time", "What the times are, if not decimal years or dates", TIME_UNITS),
  level: valueFlag("level", "The confidence level (default: 0.95)", "a level such as 0.9 or 90", readLevel),
  event: valueFlag("event", "For a run or MicSim's output: death, birth, emigration or a dimension", "a name", String),
  dates: choiceFlag("dates", "Whether the day or the month comes first", ["dmy", "mdy"]),
  decimal: choiceFlag("decimal", "The decimal mark", ["point", "comma"]),
  delimiter: choiceFlag("delimiter", "What separates cells", ["comma", "semicolon", "tab", "bar", "space"]),
  encoding: valueFlag("encoding", "The file's encoding, such as windows-1252", "a name", String),
  sheet: valueFlag("sheet", "The sheet of a workbook", "a name", String),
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
    const { tableCsv } = await import("../tables/write-csv.js");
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
      const notes = findings.notes.map((note) => `Note: ${describeProblem(note)}`);
      tell(["Transitions observed (unweighted)", "", ...aligned(observed.rows()), "", ...notes]);
    }
    warn(findings.warnings.map(describeProblem));
  },
};
