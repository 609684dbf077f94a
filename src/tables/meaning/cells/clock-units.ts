// Ages and durations that a heading or a note gives in months, weeks or days.
import { parseBound } from "../../bounds.js";
import { mapLabels } from "../../reshape.js";
import type { Table } from "../../table.js";
import type { TableReading } from "../table-reading.js";
import { timeUnitIn, timeUnitOf } from "../words/hints.js";

/** How a note names each clock. A table's unit of time is its durations' too, but ages are still given in years. */
const SUBJECTS = {
  age: "ages?|alter|edad(?:es)?",
  duration: "durations?|durees?|dauer|duracion(?:es)?|units? of time|time(?: units?)?",
};
const MAX_WORDS = 10;

function inYears(label: string, unit: number, clock: "age" | "duration"): string {
  if (parseBound(label, clock) === undefined) return label;
  const years = (count: string, more = 0): number => Number(((Number(count) + more) * unit).toPrecision(12));
  const range = /^([\d.]+)-([\d.]+)$/.exec(label);
  return range ? `[${years(range[1])},${years(range[2], 1)})` : label.replace(/[\d.]+/g, (count) => `${years(count)}`);
}

/** The table with its ages and durations in years. */
export function withClocksInYears(whole: Table, reading: TableReading): Table {
  // A longer remark may be about some rows only, as in "Below one year, ages are in days".
  const remarks = [...reading.titles, ...reading.footnotes]
    .map(({ cells }) => cells.join(" "))
    .filter((text) => !/\d|\b(under|below|infants?)\b/i.test(text) && text.split(/\s+/).length <= MAX_WORDS);
  let table = whole;
  for (const clock of (["age", "duration"] as const).filter((name) => whole.columns.includes(name))) {
    const [unit = 1] = [
      ...reading.wordsFor(clock).map(timeUnitIn),
      ...remarks.map((text) => timeUnitOf(SUBJECTS[clock], text)),
    ].filter((years) => years !== undefined);
    if (unit === 1) continue;
    reading.note(`${clock} is given in units of 1/${Number((1 / unit).toPrecision(5))} year, and is turned into years`);
    table = mapLabels(table, clock, (label) => inYears(label, unit, clock));
  }
  return table;
}
