import type { CommandModule, InferredOptionTypes } from "yargs";
import { describeProblem, Findings, InputError } from "../tables/problems.js";
import type { TableKind } from "../tables/request.js";
import type { Table } from "../tables/table.js";
import { valueFlag } from "./flags.js";
import { choiceFlag, inFlags, LIST, pairs, READING_FLAGS } from "./table-flags.js";
import { print, tell, warn } from "./terminal.js";

const KINDS = [
  "death",
  "birth",
  "emigration",
  "dimension",
  "population",
  "people",
  "immigration",
  "netMigration",
] as const;

const INTERVALS = "year, quarter, month, week, day, ageGroup, or a number of years";

function amountFlag(name: string, describe: string): ReturnType<typeof valueFlag<number>> {
  return valueFlag(name, describe, "a number such as 1000", (text) =>
    /^[1-9]\d*$/.test(text) ? Number(text) : undefined,
  );
}

const FLAGS = {
  kind: choiceFlag("kind", "What the file is wanted for, where it does not say", KINDS),
  where: { ...LIST, describe: "Keep the rows with COLUMN=VALUE; repeatable", coerce: pairs("where", "COLUMN=VALUE") },
  sex: choiceFlag("sex", "The sex of the whole table, or the rows to keep", ["female", "male"]),
  tfr: { ...LIST, describe: "A file of TFRs to multiply the UN's age pattern by; repeatable" },
  per: amountFlag("per", "Rates are per this many person-years"),
  unit: amountFlag("unit", "A count of 1 stands for this many people"),
  values: choiceFlag("values", "What the numbers are", [
    "rates",
    "probabilities",
    "firstMoves",
    "survival",
    "survivors",
  ]),
  over: valueFlag("over", `The time that the numbers are over: ${INTERVALS}`, INTERVALS, (text) =>
    /^(year|quarter|month|week|day|ageGroup)$/.test(text) ? text : Number(text) > 0 ? Number(text) : undefined,
  ),
  total: amountFlag("total", "The counts are percentages of this many people"),
  column: {
    ...LIST,
    describe: "Read a column as another: HEADING=NAME; repeatable",
    coerce: pairs("column", "HEADING=NAME"),
  },
  "sex-code": {
    ...LIST,
    describe: "A code for a sex, as in female=2; repeatable",
    coerce: pairs("sex-code", "SEX=CODE"),
  },
  across: choiceFlag("across", "What runs across the columns", ["age", "year", "duration", "parity", "from", "to"]),
  "age-dates": choiceFlag("age-dates", "Read ages that a spreadsheet turned into dates", ["ranges"]),
  ...READING_FLAGS,
  quiet: { type: "boolean", describe: "No notes; warnings still show" },
} as const;

const lastValues = (given?: Map<string, string[]>): object | undefined =>
  given && Object.fromEntries([...given].map(([name, values]) => [name, values.at(-1)]));

export const rates: CommandModule<object, InferredOptionTypes<typeof FLAGS> & { file: string }> = {
  command: "rates <file>",
  describe: "Print a file of rates or people as it is understood, as a tidy CSV",
  builder: (command) =>
    command
      .positional("file", { type: "string", describe: "A table, as it was downloaded", demandOption: true })
      .options(FLAGS),
  async handler(flags) {
    const { fileRequest } = await import("../tables/read-file.js");
    const { readTable } = await import("../tables/read-table.js");
    const { parsePart } = await import("../tables/source-schema.js");
    const { checkAlone } = await import("../population/check-alone.js");
    const { condense } = await import("../tables/condense.js");
    const { csvLine } = await import("../tables/write/write-csv.js");
    const { file, kind = "unknown", sex, tfr, per, unit, dates, decimal, delimiter, encoding, sheet } = flags;
    const given = {
      ...{ file, sex, tfr, per, unit, dates, decimal, delimiter, encoding, sheet },
      where: flags.where && Object.fromEntries(flags.where),
      ...{ values: flags.values, over: flags.over, total: flags.total },
      across: flags.across,
      ageDates: flags["age-dates"],
      columns: lastValues(flags.column),
      sexCodes: lastValues(flags["sex-code"]),
    };
    const value = Object.fromEntries(Object.entries(given).filter(([, option]) => option !== undefined));
    const { data: options, error } = parsePart({ path: [], form: "described", value });
    if (error) {
      throw new InputError(
        error.issues.map(({ path, message }) => ({
          cause: `${path.join(".")}: ${message}`,
          fix: "see lifecourse rates --help.",
        })),
      );
    }

    const readAs = async (wanted: TableKind): Promise<{ table?: Table; findings: Findings }> => {
      const findings = new Findings();
      const table = await readTable(fileRequest(file, { kind: wanted }, options, findings), findings);
      if (table) checkAlone(table, wanted, per, findings);
      return { table, findings };
    };
    const asked = await readAs(kind);
    // A population may also be a list of people, which a scenario takes under another key.
    const listed = kind === "population" && asked.findings.errors.length > 0 ? await readAs("unknown") : undefined;
    const { table, findings } = listed?.table?.columns.includes("born") ? listed : asked;
    if (table === undefined || findings.errors.length > 0) throw new InputError(condense(findings.errors).map(inFlags));
    warn(condense(findings.warnings).map(inFlags).map(describeProblem));
    if (!flags.quiet) {
      const shape = `${table.file}: ${table.rows.length} rows of ${table.columns.join(", ")}`;
      tell([...condense(findings.notes).map(inFlags).map(describeProblem), shape]);
    }
    print([table.columns, ...table.rows.map(({ cells }) => cells)].map((cells) => csvLine(cells).slice(0, -1)));
  },
};
