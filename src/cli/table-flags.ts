import type { Problem } from "../tables/problems.js";
import { valueFlag } from "./flags.js";

export function choiceFlag<T extends string>(
  name: string,
  describe: string,
  choices: readonly T[],
): ReturnType<typeof valueFlag<T>> {
  const list = choices.join(", ");
  return valueFlag(name, `${describe}: ${list}`, `one of ${list}`, (text) => choices.find((choice) => choice === text));
}

export const LIST = { type: "string", array: true, requiresArg: true } as const;

/** Reads a repeatable flag of the form NAME=VALUE into each name's values. */
export function pairs(flag: string, form: string): (given: unknown[]) => Map<string, string[]> {
  return (given) => {
    const found = new Map<string, string[]>();
    for (const text of given) {
      const [, name, value] = /^\s*([^=]*[^=\s])\s*=(.*)$/.exec(String(text)) ?? [];
      if (name === undefined) throw new Error(`--${flag} takes ${form}, not ${JSON.stringify(text)}.`);
      found.set(name, [...(found.get(name) ?? []), value.trim()]);
    }
    return found;
  };
}

/** For every command that reads a table outside a scenario. */
export const READING_FLAGS = {
  dates: choiceFlag("dates", "Whether the day or the month comes first", ["dmy", "mdy"]),
  decimal: choiceFlag("decimal", "The decimal mark", ["point", "comma"]),
  delimiter: choiceFlag("delimiter", "What separates cells", ["comma", "semicolon", "tab", "bar", "space"]),
  encoding: valueFlag("encoding", "The file's encoding, such as windows-1252", "a name", String),
  sheet: valueFlag("sheet", "The sheet of a workbook", "a name", String),
} as const;

/** The table reader names a scenario's keys, which are flags here. */
export function inFlags(problem: Problem): Problem {
  const reword = (text: string): string =>
    text
      .replace(/`(dates|decimal|encoding|sheet|delimiter|per|unit|across)(?::( [^`]+))?`/g, "--$1$2")
      .replace("`ageDates: ranges`", "--age-dates ranges")
      .replace(/`(columns|sexCodes): \{ ([^`]+) \}`/g, (_, key: string, map: string) =>
        map
          .split(", ")
          .map((pair) => `--${key === "columns" ? "column" : "sex-code"} ${pair.replace(": ", "=")}`)
          .join(" "),
      );
  return { ...problem, cause: reword(problem.cause), fix: problem.fix && reword(problem.fix) };
}
