import { rect, text } from "@observablehq/plot";
import { figure } from "../../../charts/chart.js";
import type { ChartedRun } from "../../../charts/charted-run.js";
import type { Markup } from "../../../charts/html.js";
import { total } from "../../../engine/collections.js";
import { PLACES, rowsOf } from "./tables.js";

type Cell = Record<"column" | "row" | "count" | "people", number> & { readonly region: string };

/** By the most that a cell holds, as a multiple of its region's mean. They darken in order. */
const SHADES = [
  { label: "Up to 0.5", below: 0.5, colour: "#eef3f8" },
  { label: "0.5–0.9", below: 0.9, colour: "#c3d9ea" },
  { label: "0.9–1.1", below: 1.1, colour: "#85b5d6" },
  { label: "1.1–2", below: 2, colour: "#2f7fb8" },
  { label: "Over 2", below: Number.POSITIVE_INFINITY, colour: "#08306b" },
];
const PANEL = 200;
const GAP = 24;

export function densityMap(run: ChartedRun): Markup[] {
  const cells = rowsOf<Cell>(run, "density");
  const side = Math.sqrt(cells.length / PLACES.length);
  const panels = PLACES.map(({ label, region }, at) => {
    const own = cells.filter((cell) => cell.region === region);
    const mean = total(own.map(({ count }) => count)) / own.length;
    const variance = total(own.map(({ count }) => (count - mean) ** 2)) / (own.length - 1);
    const [left, top] = [(at % 2) * (PANEL + GAP), GAP + (at >> 1) * (PANEL + GAP)];
    return { label, own, mean, dispersion: variance / mean, left, top };
  }).filter(({ mean }) => mean > 0);
  const width = PANEL / side;
  const squares = panels.flatMap(({ own, mean, left, top }) =>
    SHADES.map(({ colour }, shade) =>
      rect(
        own.filter(({ count }) => count > 0 && SHADES.findIndex(({ below }) => count <= below * mean) === shade),
        {
          x1: ({ column }) => left + width * column,
          x2: ({ column }) => left + width * (column + 1),
          y1: ({ row }) => top + width * row,
          y2: ({ row }) => top + width * (row + 1),
          fill: colour,
          shapeRendering: "crispEdges",
        },
      ),
    ),
  );
  const dispersions = panels.map(({ label, dispersion }) => `${label} ${dispersion.toFixed(1)}`).join(", ");
  return [
    figure({
      title: "Density of people, over the region's mean",
      note: `The grid is no real geography: each family has a random site in each region, and white is empty. The variance of people to a cell, over its mean, would be 1 if people settled alone: ${dispersions}.`,
      legend: SHADES,
      data: { columns: ["region", "column", "row", "people"], rows: cells },
      plot: {
        ...{ width: 2 * PANEL + GAP, height: 2 * (PANEL + GAP), margin: 0, marginTop: 0, marginLeft: 0 },
        x: { type: "identity", axis: null },
        y: { type: "identity", axis: null },
        marks: [...squares, text(panels, { x: "left", y: "top", text: "label", textAnchor: "start", dy: -10 })],
      },
    }),
  ];
}
