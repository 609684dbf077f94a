import { axisX, axisY, cell, frame } from "@observablehq/plot";
import { FRAME, figure } from "./chart.js";
import type { Markup } from "./html.js";
import { shortened } from "./means-chart.js";

export type Flow = { readonly from: string; readonly to: string; readonly count: number };

interface MatrixChart {
  readonly title: string;
  readonly note: string;
  /** The rows from the top, which are also the columns from the left. */
  readonly places: readonly string[];
  /** Whole counts above zero, at most one for each pair of places. */
  readonly flows: readonly Flow[];
}

/** From ColorBrewer's Blues, which keep their order in grey. */
const SHADES = ["#c6dbef", "#9ecae1", "#6baed6", "#3182bd", "#08519c", "#08306b"];
/** The pixels that a character of a label takes. */
const CHARACTER = 7;

/** The least count of each shade: 1 and the powers of a whole number, so that the last shade holds `most`. */
function classesUpTo(most: number): number[] {
  const base = Math.max(2, Math.ceil(most ** (1 / SHADES.length)));
  return SHADES.map((_, at) => base ** at).filter((least) => least <= most);
}

/** Flows between a few places, as shaded cells. There is no figure if there is no flow. */
export function matrixChart({ title, note, places, flows }: MatrixChart): Markup[] {
  if (flows.length === 0) return [];
  const most = Math.max(...flows.map(({ count }) => count));
  const classes = classesUpTo(most);
  const legend = classes.map((least, at) => {
    const ends = new Set([least, (classes[at + 1] ?? most + 1) - 1]);
    return { label: [...ends].map((end) => end.toLocaleString("en")).join("–"), colour: SHADES[at] };
  });
  const margin = 32 + CHARACTER * Math.max(...places.map((place) => shortened(place).length));
  const ticks = { tickSize: 0, tickFormat: shortened, fontSize: 11, labelArrow: "none" } as const;
  const shade = ({ count }: Flow): string => SHADES[classes.findLastIndex((least) => count >= least)];
  return [
    figure({
      title,
      note,
      legend,
      data: { columns: ["from", "to", "count"], rows: flows },
      plot: {
        height: FRAME.marginTop + FRAME.width - FRAME.marginRight,
        marginLeft: margin,
        marginBottom: margin,
        x: { type: "band", domain: places },
        y: { type: "band", domain: places },
        marks: [
          axisX({ ...ticks, label: "To", labelAnchor: "center", labelOffset: margin - 4, tickRotate: -90 }),
          axisY({ ...ticks, label: "From", labelAnchor: "top" }),
          cell(flows, { x: "to", y: "from", fill: shade }),
          frame({ stroke: "#ccc" }),
        ],
      },
    }),
  ];
}
