import { axisY, dot, ruleY, vector } from "@observablehq/plot";
import { COLOURS, figure } from "../../../charts/chart.js";
import { type ChartedRun, detailRows } from "../../../charts/charted-run.js";
import { firstCommunityNote } from "../../../charts/communities.js";
import type { Markup } from "../../../charts/html.js";
import type { ResultTable } from "../../../tables/results.js";
import { isCohort } from "./mortality.js";
import { FILLS, GREY, type ShownStates } from "./shown-states.js";

type Row = ResultTable["rows"][number];

/** A sample of lives, coloured by the states of one dimension if there is one. */
export function lifeLines(run: ChartedRun, shown?: ShownStates): Markup[] {
  const dimension = shown?.dimension ?? null;
  const rows = detailRows<Row>(run, "life-lines").filter((row) =>
    row.what === "state" ? row.dimension === dimension : row.what !== "observed" || dimension === null,
  );
  if (rows.length === 0) return [];
  const byAge = isCohort(run);
  const when = (end: string) => (row: Row) => Number(row[end]) - (byAge ? Number(row.born) : 0);
  const name = ({ person, sex }: Row): string => `${person} ${sex === "female" ? "F" : "M"}`;
  const order = [
    ...new Set(
      rows.toSorted((a, b) => Number(a.born) - Number(b.born) || Number(a.person) - Number(b.person)).map(name),
    ),
  ];
  const [births, deaths] = ["birth", "death"].map((what) => rows.filter((row) => row.what === what));
  const spans = rows.filter(({ what }) => what === "state" || what === "observed");
  const colour = ({ state }: Row): string => (shown ? (FILLS[shown.placeOf(String(state))] ?? GREY) : FILLS[0]);
  // A move between two of the states that share a colour would not show without a mark.
  const moves = shown?.others ? spans.filter((span, at) => span.person === spans[at - 1]?.person) : [];
  const signs = [
    births.length > 0 && "A white dot is the birth of a child.",
    deaths.length > 0 && "A cross is a death.",
    moves.length > 0 && "A stroke is a move.",
    shown?.note,
  ];
  return [
    figure({
      title: `A sample of ${order.length} lives${dimension === null ? "" : `: “${dimension}”`}`,
      note: [`People with evenly spaced numbers, in order of birth.${firstCommunityNote(run, "They are")}`, ...signs]
        .filter(Boolean)
        .join(" "),
      legend: shown?.legend,
      data: { columns: ["person", "sex", "born", "what", "state", "from", "to"], rows },
      plot: {
        height: 90 + 13 * order.length,
        marginLeft: 20 + 7 * Math.max(...order.map((label) => label.length)),
        x: {
          label: byAge ? "Age (years)" : "Year",
          tickFormat: "d",
          ticks: Math.min(5, Math.ceil(run.span.high - run.span.low)),
          grid: true,
        },
        y: { type: "point", domain: order },
        marks: [
          axisY({ label: "Person and sex", labelAnchor: "top", labelArrow: "none", tickSize: 0, fontSize: 11 }),
          ruleY(spans, { y: name, x1: when("from"), x2: when("to"), stroke: colour, strokeWidth: 8 }),
          moves.length > 0
            ? vector(moves, { y: name, x: when("from"), length: 11, shape: "spike", r: 0, stroke: COLOURS.black })
            : null,
          dot(births, { y: name, x: when("from"), r: 2.5, fill: "white", stroke: COLOURS.black, strokeWidth: 1 }),
          dot(deaths, { y: name, x: when("from"), r: 4, symbol: "times", stroke: COLOURS.black }),
        ],
      },
    }),
  ];
}
