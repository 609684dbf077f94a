import { isInWholeYears } from "../../../population/entry-age.js";
import { headcount, parseNumber } from "../../../tables/cells.js";
import type { Findings } from "../../../tables/problems.js";
import { column, placeOfTable, type Table } from "../../../tables/table.js";

/** Assumed: exact ages are seldom whole, and a list in completed years may still give its infants in fractions. */
const MIN_WHOLE_SHARE = 0.8;
/** Assumed: this few people, typed into the scenario, are examples at exact ages and not a sample. */
const MAX_EXAMPLES = 3;

/** Reports how a list's whole ages were read. `ages` is `population.ages`, and `isTyped` that the rows are in place. */
export function checkWholeAges(table: Table, ages: string | undefined, isTyped: boolean, findings: Findings): void {
  const [born, age] = [column(table, "born"), column(table, "age")];
  const people = table.rows.map((row) => ({ born: born(row), age: age(row) }));
  const whole = people.filter(isInWholeYears);
  const place = placeOfTable(table);
  if (ages === "completed" && whole.length < people.length) {
    const cause = `ages given by a date or with a fraction stay exact: ${headcount(people.length - whole.length)} in all`;
    findings.notes.push({ ...place, cause });
  }
  const areNewborns = whole.every((person) => parseNumber(person.age) === 0);
  if (ages !== undefined || areNewborns || whole.length < MIN_WHOLE_SHARE * people.length) return;
  const [example] = whole;
  const cause =
    example.born === ""
      ? `the ages in this list are whole numbers, and are read as exact: someone listed as ${example.age} enters on that birthday, half a year younger than most people of that age`
      : `the years of birth in this list are whole numbers, so everyone is born on 1 January, half a year earlier than most people of their year`;
  const fix =
    "For ages at the last birthday, or years of birth, set `population.ages: completed`. If they are exact, set `population.ages: exact`.";
  (isTyped && people.length <= MAX_EXAMPLES ? findings.notes : findings.warnings).push({ ...place, cause, fix });
}
