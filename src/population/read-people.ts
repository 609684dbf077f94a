import { brief, headcount, parseNumber, parseTime } from "../tables/cells.js";
import type { Problem } from "../tables/problems.js";
import { checkColumns, column, placeOfRow, type Table } from "../tables/table.js";
import type { EntrantGroup } from "./entrants.js";
import { type EntrantContext, OLDEST, traitColumns, traitReader } from "./read-entrants.js";

function ageOnEntry(born: string, age: string, start: number, moment: string): number | Problem {
  const given = parseNumber(age);
  if (age !== "" && !(given !== undefined && given >= 0 && given <= OLDEST)) {
    return { cause: `cannot read age "${age}"`, fix: `Give the exact age at ${moment}, from 0 to ${OLDEST}.` };
  }
  if (born === "") return given ?? { cause: "the row has neither `born` nor `age`", fix: "Give one of them." };
  const time = parseTime(born);
  const fix = "Write a decimal year, such as 1975.5, or a date, such as 1975-07-01.";
  if (time === undefined) return { cause: `cannot read born "${born}"`, fix };
  if (time > start) {
    return { cause: `born ${born} is after ${moment} (${brief(start)})`, fix: "Remove the row, or start later." };
  }
  if (start - time > OLDEST) return { cause: `born ${born} is over ${OLDEST} years before ${moment}`, fix };
  if (given !== undefined && Math.abs(start - time - given) > 1) {
    return { cause: `age ${age} at ${moment} does not fit born ${born}`, fix: "Keep one of the two columns." };
  }
  return start - time;
}

/** A list of people, as one group each, in the file's order. Immigrants come at the time in `entered`. */
export function readPeople(table: Table, context: EntrantContext, areImmigrants = false): EntrantGroup[] {
  const { dimensions, run, findings } = context;
  const known = [...traitColumns(dimensions), "born", "age", "id", "parity", "duration"];
  if (areImmigrants) known.push("entered");
  checkColumns(table, known, [["sex"], ["born", "age"]], findings);
  if (!table.columns.includes("born") && !table.columns.includes("age")) return [];
  const traits = traitReader(table, dimensions);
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
    const found = ageOnEntry(born(row), age(row), entry, areImmigrants ? "entry" : "the start");
    if (typeof found !== "number") problems.push(found);
    const years = typeof found === "number" ? found : Number.NaN;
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
    return problems.length > 0 ? [] : [{ count: 1, ...person, age: { low: years, high: years }, time, ...history }];
  });
}

/** Whether a table of immigrants has a row a person, and not counts. */
export function isImmigrantList({ columns }: Table): boolean {
  return columns.includes("entered");
}

/** The listed immigrants who come during the run. */
export function readImmigrantList(table: Table, context: EntrantContext): EntrantGroup[] {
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
