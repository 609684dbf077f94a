import { anniversary, type Span } from "../engine/time.js";
import { brief, parseNumber, parseTime } from "../tables/cells.js";
import type { Problem } from "../tables/problems.js";
import { OLDEST } from "./read-entrants.js";

/** The cells of a listed person that give their age. Either may be empty. */
interface AgeCells {
  readonly born: string;
  readonly age: string;
}

/** Two readings of one date differ by less than this many years. */
const ROUNDING = 1e-9;

const isWhole = (text: string): boolean => Number.isInteger(parseNumber(text));

/** Whether the cell that decides the age is a whole age, or a year of birth with no date. */
export function isInWholeYears({ born, age }: AgeCells): boolean {
  return isWhole(born === "" ? age : born);
}

/**
 * A date falls at a slightly different fraction of a leap year, so on a birthday the difference of two decimal years
 * can be up to a day short of the age that has been reached.
 */
function ageFromDate(born: number, entry: number): number {
  const next = Math.ceil(entry - born);
  return anniversary(born, next) <= entry + ROUNDING ? next : entry - born;
}

function exactAge({ born, age }: AgeCells, entry: number, moment: string): number | Problem {
  const given = parseNumber(age);
  if (age !== "" && !(given !== undefined && given >= 0 && given <= OLDEST)) {
    return { cause: `cannot read age "${age}"`, fix: `Give the exact age at ${moment}, from 0 to ${OLDEST}.` };
  }
  if (born === "") return given ?? { cause: "the row has neither `born` nor `age`", fix: "Give one of them." };
  const time = parseTime(born);
  const fix = "Write a decimal year, such as 1975.5, or a date, such as 1975-07-01.";
  if (time === undefined) return { cause: `cannot read born "${born}"`, fix };
  if (time > entry) {
    return { cause: `born ${born} is after ${moment} (${brief(entry)})`, fix: "Remove the row, or start later." };
  }
  if (entry - time > OLDEST) return { cause: `born ${born} is over ${OLDEST} years before ${moment}`, fix };
  const years = parseNumber(born) === undefined ? ageFromDate(time, entry) : entry - time;
  if (given !== undefined && Math.abs(years - given) > 1 + ROUNDING) {
    return { cause: `age ${age} at ${moment} does not fit born ${born}`, fix: "Keep one of the two columns." };
  }
  return years;
}

/**
 * The ages that a listed person may have at the time `entry`, which `moment` names in a message. With `areCompleted`,
 * a whole age stands for that year of age, and a whole year of birth for that calendar year.
 */
export function ageOnEntry(cells: AgeCells, entry: number, moment: string, areCompleted: boolean): Span | Problem {
  const years = exactAge(cells, entry, moment);
  if (typeof years !== "number") return years;
  if (!areCompleted || !isInWholeYears(cells)) return { low: years, high: years };
  if (cells.born === "") return { low: years, high: years + 1 };
  const inYear = { low: Math.max(0, years - 1), high: years };
  const age = parseNumber(cells.age);
  if (age === undefined) return inYear;
  const both = { low: Math.max(inYear.low, age), high: Math.min(inYear.high, isWhole(cells.age) ? age + 1 : age) };
  return both.low < both.high || (both.low === both.high && !isWhole(cells.age)) ? both : inYear;
}
