import type { RawFile } from "../files/raw-file.js";
import { deathRates } from "./death-rates.js";
import { type Figure, figureIn, type Reading, SEXES, tidy } from "./figures.js";
import { Grid } from "./grid.js";
import { dimensionFor } from "./micsim-states.js";
import type { Publication } from "./publication.js";
import type { ReadContext } from "./read-context.js";

/** A column a transition: mort_f_ES, fert_ES_0_1, emig_m_NL and rate_ES_NL. */
const COLUMNS = {
  death: /^mort_(?<sex>[fm])_(?<state>[^_]+)$/,
  birth: /^fert_(?<state>[^_]+)_(?<parity>\d+)_\d+\+?$/,
  emigration: /^emig_(?<sex>[fm])_(?<state>[^_]+)$/,
  dimension: /^rate_(?<from>[^_]+)_(?<to>[^_]+)$/,
};
type Kind = keyof typeof COLUMNS;

const kindOf = (heading: string): Kind | undefined =>
  (Object.keys(COLUMNS) as Kind[]).find((kind) => COLUMNS[kind].test(heading));

function isHeader({ headings }: Grid): boolean {
  const rates = /^(|age|X)$/i.test(headings[0]) ? headings.slice(1) : headings;
  return rates.every(kindOf) && rates.some((heading) => kindOf(heading) !== "dimension");
}

const gridOf = (raw: RawFile): Grid | undefined => Grid.find(raw.sheets[0]?.records ?? [], isHeader);

function read(raw: RawFile, context: ReadContext): Reading {
  const grid = gridOf(raw) as Grid;
  const headings = grid.headings.filter(kindOf);
  const { kind } = context.query;
  const own = headings.filter((heading) => kindOf(heading) === kind);
  if (own.length === 0) {
    const kinds = [...new Set(headings.map(kindOf))].join(", ");
    context.refuse(
      `the file holds rates of these kinds: ${kinds}`,
      "Name it under one of `rates`, or choose with --kind.",
    );
  }
  const odd = grid.rows.find(({ cells }) => cells.length !== headings.length + 1);
  if (odd) context.refuse("this row is not an age and a rate for each column", "Save it with R's row names.", odd.line);
  if (grid.rows[0]?.cells[0] !== "0") {
    context.refuse(
      "the row names must be ages, from 0",
      "In R, set them: rownames(rates) <- 0:99.",
      grid.rows[0]?.line,
    );
  }
  context.note("a row's name is its age");
  const parts = own.map((heading) => COLUMNS[kind as Kind].exec(heading)?.groups as Record<string, string>);
  const dimension = kind === "dimension" ? "" : dimensionFor(new Set(parts.map(({ state }) => state)), [], context);
  const figures = own.flatMap((heading, at) => {
    const { sex, state, ...others } = parts[at];
    const of = { ...(sex && { sex: SEXES[sex.toUpperCase()] }), ...(state && { [dimension]: state }), ...others };
    const index = headings.indexOf(heading) + 1;
    return grid.rows.map(
      ({ line, cells }): Figure => ({
        line,
        of: { ...of, age: cells[0] },
        value: figureIn(cells[index], line, context),
      }),
    );
  });
  if (kind === "death") return deathRates(figures, context);
  return tidy(kind === "dimension" ? "transitions" : (kind as "birth" | "emigration"), figures, context);
}

/** The rates of MicSim's migration example: a row an age, and a column a transition. */
export const micsimRates: Publication = {
  name: "MicSim",
  recognises: (raw) => gridOf(raw) !== undefined,
  read,
};
