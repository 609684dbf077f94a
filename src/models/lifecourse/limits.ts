import { headcount } from "../../tables/cells.js";
import { InputError } from "../../tables/problems.js";

export function tooManyPeople(limit: number, year?: number): InputError {
  const when = year === undefined ? "" : ` by ${Math.floor(year)}`;
  return new InputError([
    {
      cause: `The run would hold more than ${limit.toLocaleString("en")} people in memory${when}.`,
      fix: "Check that the birth rates are per person-year, use a smaller --size or an earlier end, or raise maxPeople.",
    },
  ]);
}

export function tooManyDepartures(maxPeople: number): InputError {
  const cause = `netMigration would remove more than maxPeople (${headcount(maxPeople)}) simulated people.`;
  return new InputError([{ cause, fix: "Check that its counts are people a year, on the scale of the population." }]);
}
