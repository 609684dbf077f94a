import { decimalYear } from "../../engine/time.js";
import type { RawFile } from "../files/raw-file.js";
import type { Row } from "../table.js";
import { type Reading, SEXES } from "./figures.js";
import { Grid } from "./grid.js";
import { dimensionFor } from "./micsim-states.js";
import type { Publication } from "./publication.js";
import type { ReadContext } from "./read-context.js";

const UNKNOWN_PARITY = "999";

// MicSim's output has these columns too, beside those of its transitions.
const isHeader = (grid: Grid): boolean =>
  grid.has("birthDate") && grid.find("initState", "immigrInitState") >= 0 && grid.find("transitionTime", "From") < 0;
const gridOf = (raw: RawFile): Grid | undefined => Grid.find(raw.sheets[0]?.records ?? [], isHeader);

function isoDay(text: string, line: number, context: ReadContext): string {
  const [, year, month, day] = /^(\d{4})-?(\d\d)-?(\d\d)$/.exec(text) ?? [];
  // MicSim's months are all of one length, so it can write 30 February.
  for (let last = Number(day); last <= 31 && (last >= 28 || last === Number(day)); last--) {
    if (decimalYear(Number(year), Number(month), last) === undefined) continue;
    if (last < Number(day)) context.note("a day past the end of its month, such as 30 February, is read as its last");
    return `${year}-${month}-${String(last).padStart(2, "0")}`;
  }
  return context.refuse(`cannot read the date "${text}"`, "Write it as yyyymmdd.", line);
}

/** The column for one part of the states, and its cells. */
function partOf(
  states: ReadonlySet<string>,
  taken: readonly string[],
  context: ReadContext,
): [string, (state: string) => string] {
  const all = (test: (state: string) => boolean): boolean => [...states].every(test);
  if (!taken.includes("sex") && all((state) => /^(f|m|female|male)$/i.test(state))) {
    return ["sex", (state) => SEXES[state[0].toUpperCase()]];
  }
  const isListed = context.query.dimensions.some(({ values }) => all((state) => values.includes(state)));
  if (isListed || taken.includes("parity") || !all((state) => /^\d+\+?$/.test(state))) {
    return [dimensionFor(states, taken, context), (state) => state];
  }
  context.note("the numbers in the states are read as parity; one such as 4+ is its lowest");
  if (states.has(UNKNOWN_PARITY)) context.note(`parity ${UNKNOWN_PARITY} is read as unknown, so the rates imply it`);
  return ["parity", (state) => (state === UNKNOWN_PARITY ? "" : state.replace("+", ""))];
}

function read(raw: RawFile, context: ReadContext): Reading {
  const grid = gridOf(raw) as Grid;
  const { rows } = grid;
  if (rows.length === 0) context.refuse("the list has nobody in it", "Add a row a person.");
  const state = grid.cell("initState", "immigrInitState");
  const split = rows.map((row) => state(row).split("/"));
  const odd = rows.find((_, at) => split[at].length !== split[0].length);
  if (odd)
    context.refuse(`the state "${state(odd)}" is unlike "${state(rows[0])}"`, "Give each the same parts.", odd.line);
  const columns: string[] = [];
  const parts = split[0].map((_, part) => {
    const [name, cell] = partOf(new Set(split.map((states) => states[part])), columns, context);
    columns.push(name);
    return cell;
  });
  const isImmigrants = grid.has("immigrDate");
  const dates = (isImmigrants ? ["birthDate", "immigrDate"] : ["birthDate"]).map((heading) => grid.cell(heading));
  const people = rows.map(
    (row, at): Row => ({
      line: row.line,
      cells: [
        ...parts.map((cell, part) => cell(split[at][part])),
        ...dates.map((cell) => isoDay(cell(row), row.line, context)),
      ],
    }),
  );
  return {
    content: isImmigrants ? "immigration" : "people",
    table: { file: context.file, columns: [...columns, "born", ...(isImmigrants ? ["entered"] : [])], rows: people },
  };
}

/** MicSim's `initPop` and `immigrPop`. */
export const micsimPeople: Publication = {
  name: "MicSim",
  recognises: (raw, kind) => kind !== "episodes" && gridOf(raw) !== undefined,
  read,
};
