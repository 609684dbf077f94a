// The unit of a column of exposure, where rates are computed as events over it.
import type { Row, Table } from "../../table.js";
import type { TableReading } from "../table-reading.js";
import { hintsIn, timeUnitIn, timeUnitOf } from "../words/hints.js";
import { givenInterval } from "./decide-interval.js";
import { answersTo } from "./settle.js";

const textOf = ({ cells }: Row): string => cells.filter(Boolean).join(",");
const YEAR_RANGE = /\b((?:19|20)\d\d) ?(?:[-–]|to|à|bis) ?((?:19|20)?\d\d)\b/;

/** The people that an exposure of 1 stands for, for each event that a count of 1 does. */
function peopleInUnit(reading: TableReading): number {
  const { options, used } = reading.request;
  const [events, exposure] = ["events", "exposure"].map(
    (name) => answersTo("unit", reading.wordsFor(name).flatMap(hintsIn))[0] ?? 1,
  );
  if (options.unit !== undefined) {
    used.add("unit");
    return options.unit / events;
  }
  const remark = [...reading.titles, ...reading.footnotes].find((row) =>
    hintsIn(textOf(row)).some(({ facet }) => facet === "unit"),
  );
  if (remark && events === 1 && exposure === 1) {
    const fix =
      "Give the people that an exposure of 1 stands for, for each event: `unit: 1000` if only the exposure is in thousands, or `unit: 1` if both columns have one unit.";
    reading.refuse("this line speaks of a unit, and does not say whether of the events or the exposure", fix, remark);
  }
  return exposure / events;
}

/** The length of time other than a year that a text names, as "three-year totals" and "2018-2020" do. */
function otherLengthIn(text: string, hasYears: boolean): number | undefined {
  const said = hintsIn(text).find(({ facet, value, isInPassing }) => facet === "over" && value !== 1 && !isInPassing);
  const length = said?.value ?? said?.mentioned;
  if (typeof length === "number") return length;
  const range = hasYears ? null : YEAR_RANGE.exec(text);
  return range ? ((Number(range[2].slice(-2)) - Number(range[1].slice(-2)) + 100) % 100) + 1 : undefined;
}

/** The years for which each of those people was at risk. */
function yearsInUnit(table: Table, reading: TableReading): number {
  const given = givenInterval(reading);
  if (typeof given === "number") {
    reading.request.used.add("over");
    return given;
  }
  const remarks = [...reading.titles, ...reading.footnotes];
  const heading = reading.wordsFor("exposure").join(" ");
  const [stated] = [
    timeUnitIn(heading.replace(/mid.?year/i, "")),
    ...remarks.map((row) => timeUnitOf("exposures?|exposition|time(?: at risk| units?)?", textOf(row))),
  ].filter((years) => years !== undefined);
  if (stated !== undefined) return stated;
  const [perTime] = answersTo("over", reading.wordsFor("events").flatMap(hintsIn));
  if (typeof perTime === "number") return perTime;
  // An exposure is time at risk by its name. A population may be one year's, beside several years' events.
  if (/expos|^p?y|risk/i.test(heading)) return 1;
  for (const row of remarks.filter((one) => !/^\W*(sources?|quelle|fuente)\b/i.test(textOf(one)))) {
    const length = otherLengthIn(textOf(row), table.columns.includes("year"));
    if (length === undefined) continue;
    const fix = `Add \`over: ${Number(length.toPrecision(6))}\` if the events are of that whole time and the population is its average, or \`over: 1\` if both are sums or both are yearly.`;
    reading.refuse("this line speaks of a time other than one year, and the events may be of all of it", fix, row);
  }
  return 1;
}

/** The person-years at risk that an exposure of 1 stands for. */
export function exposureUnit(table: Table, reading: TableReading): number {
  return peopleInUnit(reading) * yearsInUnit(table, reading);
}
