import { line, ruleY } from "@observablehq/plot";
import { COLOURS, countAxis, figure, wholeAxis } from "../../../charts/chart.js";
import { tableRows } from "../../../charts/charted-run.js";
import { FEWEST, inGroups, pooledNote, poolWidth } from "../../../charts/estimates.js";
import type { Markup } from "../../../charts/html.js";
import type { Section } from "../../../charts/section.js";
import { total } from "../../../engine/collections.js";

type Row = Record<"year" | "patrolHours" | "entries", number> & { crossing: string };
type Point = { year: number; crossing: string; value: number };

const INKS = Object.values(COLOURS);
const DASHES = ["none", "6 3", "2 3"];

/** There are more crossings than a time chart has strokes. Each keeps its own in both charts. */
function chart(title: string, unit: string, note: string, names: readonly string[], points: Point[]): Markup[] {
  const largest = Math.max(0, ...points.map(({ value }) => value));
  if (largest === 0) return [];
  const legend = names.map((label, at) => ({
    label,
    colour: INKS[at % INKS.length],
    dashes: DASHES[at % DASHES.length],
  }));
  const marks = legend.map(({ label, colour, dashes }) =>
    line(
      points.filter(({ crossing }) => crossing === label),
      { x: "year", y: "value", stroke: colour, strokeWidth: 2, strokeDasharray: dashes },
    ),
  );
  const x = wholeAxis("Year", points[0].year, points[points.length - 1].year);
  const y = { ...countAxis(unit, largest), domain: [0, largest], nice: 5, ticks: 5, grid: true };
  const data = { columns: ["year", "crossing", "value"], rows: points };
  return [figure({ title, note, legend, data, plot: { x, y, marks: [ruleY([0]), ...marks] } })];
}

const entriesIn = (rows: readonly Row[]): number => total(rows.map(({ entries }) => entries));

export const crossings: Section = {
  title: "By crossing",
  blocks(run) {
    const rows = tableRows<Row>(run, "by-crossing");
    const names = [...new Set(rows.map(({ crossing }) => crossing))];
    const years = [...new Set(rows.map(({ year }) => year))];
    if (years.length < 2) return [];
    const width = poolWidth(years.length, 3 * entriesIn(rows));
    const shares = inGroups(years, width).flatMap((group) => {
      const within = rows.filter(({ year }) => group.includes(year));
      if (entriesIn(within) < FEWEST) return [];
      return names.map((crossing) => ({
        year: total(group) / group.length,
        crossing,
        value: (100 * entriesIn(within.filter((row) => row.crossing === crossing))) / entriesIn(within),
      }));
    });
    const hours = rows.map(({ year, crossing, patrolHours }) => ({ year, crossing, value: patrolHours }));
    const counted = `${pooledNote(width)}From ${entriesIn(rows).toLocaleString("en")} simulated entries.`;
    return [
      ...chart("Enforcement", "Hours of patrol a month", "An input, after any what-if.", names, hours),
      ...(shares.length > names.length
        ? chart("Where people cross", "Share of unauthorised entries (%)", counted, names, shares)
        : []),
    ];
  },
};
