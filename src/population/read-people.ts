import { brief, headcount, parseNumber, parseTime } from "../tables/cells.js";
import { nearest } from "../tables/nearest.js";
import type { Problem } from "../tables/problems.js";
import { checkColumns, column, placeOfRow, type Table, yamlWord } from "../tables/table.js";
import type { EntrantGroup } from "./entrants.js";
import { ageOnEntry } from "./entry-age.js";
import { type EntrantContext, traitColumns, traitReader } from "./read-entrants.js";

interface ListContext extends EntrantContext {
  /** Whether a whole age is the age at the last birthday, and not an exact one. */
  readonly areAgesCompleted?: boolean;
}

/** Advice on a column of numbers that is no slip for a known one. */
function otherColumnFix(table: Table, name: string, known: readonly string[]): string | undefined {
  const cells = table.rows.map(column(table, name)).filter((cell) => cell !== "");
  if (nearest(name, known) !== undefined || cells.length === 0 || cells.some((cell) => parseNumber(cell) === undefined))
    return undefined;
  const key = yamlWord(name);
  const leaveOut = `leave it out with \`columns: { ${key}: ignore }\``;
  if (/weight/i.test(name)) {
    return `Everyone in a list counts alike. If these are survey weights, sum them into a \`population.table\` of counts. Otherwise ${leaveOut}.`;
  }
  return `If formulas need it, declare it with \`attributes: { ${key}: {} }\`. Otherwise choose its rows with \`where\`, or ${leaveOut}.`;
}

/** A list of people, as one group each, in the file's order. Immigrants come at the time in `entered`. */
export function readPeople(table: Table, context: ListContext, areImmigrants = false): EntrantGroup[] {
  const { run, findings, areAgesCompleted = false } = context;
  const known = [...traitColumns(context), "born", "age", "id", "parity", "duration"];
  if (areImmigrants) known.push("entered");
  checkColumns(table, known, [["sex"], ["born", "age"]], findings, (name) => otherColumnFix(table, name, known));
  if (!table.columns.includes("born") && !table.columns.includes("age")) return [];
  const traits = traitReader(table, context);
  const [born, age, parity, duration] = ["born", "age", "parity", "duration"].map((name) => column(table, name));
  const entered = column(table, "entered");

  return table.rows.flatMap((row) => {
    const problems: Problem[] = [];
    const person = traits(row, problems);
    const entry = areImmigrants ? (parseTime(entered(row)) ?? Number.NaN) : run.low;
    if (areImmigrants && Number.isNaN(entry)) {
      problems.push({ cause: `cannot read entered "${entered(row)}"`, fix: "Write a decimal year or a date." });
    }
    const time = { low: entry, high: entry };
    const cells = { born: born(row), age: age(row) };
    const found = ageOnEntry(cells, entry, areImmigrants ? "entry" : "the start", areAgesCompleted);
    if ("cause" in found) problems.push(found);
    const ages = "cause" in found ? { low: Number.NaN, high: Number.NaN } : found;
    const years = ages.high;
    const history: { parity?: number; duration?: number } = {};
    if (parity(row) !== "") {
      history.parity = parseNumber(parity(row)) ?? -1;
      if (!Number.isInteger(history.parity) || history.parity < 0 || history.parity > 100) {
        problems.push({ cause: `cannot read parity "${parity(row)}"`, fix: "Give the number of births so far." });
      }
    }
    if (duration(row) !== "") {
      const given = parseNumber(duration(row)) ?? -1;
      const fix = "Give the years since the person's states were entered.";
      if (given < 0) problems.push({ cause: `cannot read duration "${duration(row)}"`, fix });
      // The margin allows for a duration that was rounded when it was written.
      if (given > years + 0.01)
        problems.push({ cause: `duration ${given} is more than the age, ${brief(years)}`, fix });
      history.duration = Math.min(given, years);
    }
    for (const problem of problems) findings.errors.push({ ...placeOfRow(table, row), ...problem });
    return problems.length > 0 ? [] : [{ count: 1, ...person, age: ages, time, ...history }];
  });
}

/** Whether a table of immigrants has a row a person, and not counts. */
export function isImmigrantList({ columns }: Table): boolean {
  return columns.includes("entered");
}

/** The listed immigrants who come during the run. */
export function readImmigrantList(table: Table, context: ListContext): EntrantGroup[] {
  const { run, findings } = context;
  const listed = readPeople(table, context, true);
  const during = listed.filter(({ time }) => !(time.low < run.low || time.low >= run.high));
  if (during.length < listed.length) {
    findings.warnings.push({
      file: table.file,
      cause: `immigrants who enter outside the run are left out: ${headcount(listed.length - during.length)} in all`,
      fix: "Check their dates against `start` and `end`.",
    });
  }
  return during;
}
