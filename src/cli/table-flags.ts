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

/** A word of a scenario as a shell takes it. */
function shellText(text: string): string {
  return /^[\w.=-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

const MAP_FLAGS: Readonly<Record<string, string>> = { columns: "column", sexCodes: "sex-code", where: "where" };
const PAIR = /("(?:[^"\\]|\\.)*"|[^,:]+): ("(?:[^"\\]|\\.)*"|[^,]+)(?:, |$)/g;
const unquoted = (word: string): string => word.replace(/^"(.*)"$/, "$1").replace(/\\(.)/g, "$1");

/** The table reader names a scenario's keys, which are flags here. */
export function inFlags(problem: Problem): Problem {
  const reword = (text: string): string =>
    text
      .replace(
        /`(dates|decimal|encoding|sheet|delimiter|per|unit|values|over|total|across)(?:: ([^`]+))?`/g,
        (_, key: string, value?: string) =>
          value === undefined ? `--${key}` : `--${key} ${shellText(unquoted(value))}`,
      )
      .replace(/`sex: (female|male)`/g, "--sex $1")
      .replace("`ageDates: ranges`", "--age-dates ranges")
      .replace(/`(columns|sexCodes|where): \{ ([^`]+) \}`(?! or --where)/g, (_, key: string, map: string) =>
        [...map.matchAll(PAIR)]
          .map(([, name, value]) => `--${MAP_FLAGS[key]} ${shellText(`${unquoted(name)}=${unquoted(value)}`)}`)
          .join(" "),
      );
  return { ...problem, cause: reword(problem.cause), fix: problem.fix && reword(problem.fix) };
}
