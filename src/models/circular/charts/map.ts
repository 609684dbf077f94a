import { dot, rect, text } from "@observablehq/plot";
import { COLOURS, figure } from "../../../charts/chart.js";
import type { ChartedRun } from "../../../charts/charted-run.js";
import { detailRows } from "../../../charts/charted-run.js";
import type { Markup } from "../../../charts/html.js";
import { whole } from "../../../tables/cells.js";

type Land = Record<"width" | "height" | "cell", number>;
type Square = Record<"x" | "y" | "origins" | "destinations", number> & { country: string };

const SIDES = [
  { country: "host", heading: "Host country", label: "Last trip's destination", colour: COLOURS.vermilion },
  { country: "home", heading: "Home country", label: "Migrants' homes", colour: COLOURS.blue },
];
const PANEL = { width: 208, height: 300 };
const LARGEST_RADIUS = 12;
const MIN_RADIUS = 0.9;
const GAP = 18;
const HEADING = 30;

/** Both countries, with the host on the left as in Klabunde (2014), Fig. 4. */
export function migrantsMap(run: ChartedRun): Markup[] {
  const [land] = detailRows<Land>(run, "land");
  const squares = detailRows<Square>(run, "map")
    .map(({ country, x, y, origins, destinations }) => ({ country, x, y, migrants: origins + destinations }))
    .filter(({ migrants }) => migrants > 0)
    .sort((a, b) => b.migrants - a.migrants);
  if (squares.length === 0) return [];
  const most = squares[0].migrants;
  const scale = Math.min(PANEL.width / land.width, PANEL.height / land.height);
  const place = (first: number, side: number): number => (scale * (first + Math.min(first + land.cell, side))) / 2;
  // One scale for both countries, on which a dot's area is its count.
  const unit = Math.min(LARGEST_RADIUS / Math.sqrt(most), 0.6 * scale * land.cell);
  const marks = SIDES.flatMap(({ country, heading, colour }, index) => {
    const left = LARGEST_RADIUS + index * (PANEL.width + GAP);
    const edges = { x1: left, x2: left + scale * land.width, y1: HEADING, y2: HEADING + scale * land.height };
    const dots = squares
      .filter((square) => square.country === country)
      .map(({ x, y, migrants }) => ({
        x: left + place(x, land.width),
        y: HEADING + place(y, land.height),
        r: Math.max(MIN_RADIUS, unit * Math.sqrt(migrants)),
      }));
    return [
      rect([0], { ...edges, stroke: "#777" }),
      text([heading], { x: left, y: HEADING, textAnchor: "start", dy: -14 }),
      dot(dots, { x: "x", y: "y", r: "r", fill: colour, fillOpacity: 0.65 }),
    ];
  });
  const where = land.cell === 1 ? "on one patch" : `in a square of ${land.cell} × ${land.cell} patches`;
  return [
    figure({
      title: "Where migrants came from and went",
      note: `Everybody who was ever abroad. A dot's area is their number ${where}, and the largest stands for ${whole(most)}. ${unit < MIN_RADIUS ? "The smallest are enlarged, to be seen. " : ""}The grid is no real geography.`,
      legend: SIDES,
      data: { columns: ["country", "x", "y", "migrants"], rows: squares },
      plot: {
        height: HEADING + scale * land.height + LARGEST_RADIUS,
        ...{ marginTop: 0, marginRight: 0, marginBottom: 0, marginLeft: 0 },
        x: { type: "identity", axis: null },
        y: { type: "identity", axis: null },
        r: { type: "identity" },
        marks,
      },
    }),
  ];
}
