import { type RenderFunction, text } from "@observablehq/plot";
import { figure } from "../../charts/chart.js";
import type { ChartedRun } from "../../charts/charted-run.js";
import { detailRows } from "../../charts/charted-run.js";
import { firstCommunityNote } from "../../charts/communities.js";
import { formatTime } from "../../charts/format.js";
import type { Markup } from "../../charts/html.js";

type MapDate = Record<"year" | "width" | "height" | "columns" | "rows", number>;
type Cell = Record<"year" | "column" | "row" | "abroad", number>;

/** By members abroad. They darken in order, so they need no colour vision. */
const KINDS = [
  { label: "Nobody abroad", colour: "#dcdcdc" },
  { label: "One abroad", colour: "#e08a00" },
  { label: "Two or more", colour: "#5c1a00" },
];
const PANEL = 196;
const GAP = 22;
const HEADING = 26;

/** One path for each colour, where a mark for each cell would be ten times the size. */
function squares({ year, columns, rows }: MapDate, cells: readonly Cell[], left: number, top: number): RenderFunction {
  return (_index, _scales, _values, _dimensions, { document }) => {
    const create = (name: string): SVGElement => document.createElementNS("http://www.w3.org/2000/svg", name);
    const group = create("g");
    group.setAttribute("transform", `translate(${left} ${top}) scale(${PANEL / columns} ${PANEL / rows})`);
    group.setAttribute("shape-rendering", "crispEdges");
    for (const [kind, { colour }] of KINDS.entries()) {
      const own = cells.filter((cell) => cell.year === year && Math.min(cell.abroad, KINDS.length - 1) === kind);
      const path = group.appendChild(create("path"));
      path.setAttribute("fill", colour);
      path.setAttribute("d", own.map(({ column, row }) => `M${column} ${row}h1v1h-1z`).join(""));
    }
    const edge = group.appendChild(create("path"));
    edge.setAttribute("d", `M0 0h${columns}v${rows}H0z`);
    for (const [name, value] of Object.entries({
      fill: "none",
      stroke: "#777",
      "vector-effect": "non-scaling-stroke",
    })) {
      edge.setAttribute(name, value);
    }
    return group;
  };
}

/** The home grid at a few dates, a household to a square. */
export function migrationMap(run: ChartedRun): Markup[] {
  const dates = detailRows<MapDate>(run, "map-dates");
  const cells = detailRows<Cell>(run, "map-cells");
  if (!cells.some(({ abroad }) => abroad > 0)) return [];
  const width = 2 * PANEL + GAP + 2;
  const height = Math.ceil(dates.length / 2) * (PANEL + HEADING) + 8;
  const panels = dates.map((date, index) => ({
    date,
    left: 1 + (index % 2) * (PANEL + GAP),
    top: HEADING + (index >> 1) * (PANEL + HEADING),
    heading: `${formatTime(date.year)}: ${date.columns} × ${date.rows} cells`,
  }));
  const last = dates[dates.length - 1];
  const share = (100 * last.columns * last.rows) / (last.width * last.height);
  const extent = dates.every((date) => date.columns === date.width && date.rows === date.height)
    ? "This is the whole home grid, whose opposite edges meet."
    : `This is one corner of the home grid, about ${Number(share.toPrecision(2))}% of it at each date.`;
  return [
    figure({
      title: "Where households have members abroad",
      note: `A square is a household, and white is vacant. ${extent}${firstCommunityNote(run, "The grid is")} The grid is no real geography: it stretches as households multiply, which opens white lines. A household that moves abroad whole leaves the map.`,
      legend: KINDS,
      data: { columns: ["year", "column", "row", "abroad"], rows: cells },
      plot: {
        ...{ width, height, marginTop: 0, marginRight: 0, marginBottom: 0, marginLeft: 0 },
        x: { type: "identity", axis: null },
        y: { type: "identity", axis: null },
        marks: [
          ...panels.map(({ date, left, top }) => squares(date, cells, left, top)),
          text(panels, { x: "left", y: "top", text: "heading", textAnchor: "start", dy: -10 }),
        ],
      },
    }),
  ];
}
