import { type PlotOptions, plot } from "@observablehq/plot";
import { parseHTML } from "linkedom";
import type { ResultTable } from "../tables/results.js";
import { tableCsv } from "../tables/write/write-csv.js";
import { html, Markup } from "./html.js";
import { widenForLabels } from "./label-room.js";

/** From Okabe and Ito (2008), whose colours stay distinct under the common kinds of colour blindness. */
export const COLOURS = { blue: "#0072b2", vermilion: "#d55e00", green: "#009e73", orange: "#e69f00", black: "#222222" };

/** Lines differ in their dashes too, for print in black and white. */
export const STROKES = [
  { colour: COLOURS.vermilion, dashes: "none" },
  { colour: COLOURS.blue, dashes: "6 3" },
  { colour: COLOURS.green, dashes: "2 3" },
  { colour: COLOURS.black, dashes: "8 3 2 3" },
];

export interface LegendEntry {
  readonly label: string;
  readonly colour: string;
  /** For a line, its SVG dash pattern, or "none" if it is solid. Without this the key is a block. */
  readonly dashes?: string;
}

export interface Chart {
  readonly title: string;
  /** Names the chart and its data, where the title changes with a control. */
  readonly name?: string;
  readonly controls?: Markup;
  readonly note?: string;
  readonly legend?: readonly LegendEntry[];
  /** The numbers that are drawn, for the download. */
  readonly data: ResultTable;
  readonly plot: PlotOptions;
}

// One narrow size serves both layouts: two charts abreast on a desk, and one, still legible, on a phone.
export const FRAME = { width: 460, height: 320, marginTop: 32, marginRight: 22, marginBottom: 46, marginLeft: 52 };

const LARGE_UNITS = ["millions", "billions", "trillions"];

/** The unit in which counts up to `largest` have short numbers, and the words that say so after an axis's name. */
export function countUnit(largest: number): { size: number; suffix: string } {
  if (!(largest >= 1e4 && largest < Infinity)) return { size: 1, suffix: "" };
  if (largest < 2e6) return { size: 1e3, suffix: " (thousands)" };
  const power = 3 * Math.floor(Math.log10(largest / 2) / 3);
  return { size: 10 ** power, suffix: ` (${LARGE_UNITS[power / 3 - 2] ?? `× 1e${power}`})` };
}

/** An axis of counts up to `largest`, in thousands, millions or more where that keeps its numbers short. */
export function countAxis(what: string, largest: number): { label: string; tickFormat: (count: number) => string } {
  const { size, suffix } = countUnit(largest);
  return {
    label: what + suffix,
    tickFormat: (count) => (Math.abs(count) / size).toLocaleString("en", { maximumSignificantDigits: 6 }),
  };
}

/** An axis like `countAxis`, for amounts that can be negative. */
export function signedAxis(what: string, largest: number): ReturnType<typeof countAxis> {
  const { label, tickFormat } = countAxis(what, largest);
  return { label, tickFormat: (value) => (value < 0 ? "−" : "") + tickFormat(value) };
}

/** An axis of whole years or ages. */
export function wholeAxis(label: string, low: number, high: number) {
  const tickFormat = (value: number): string => (Number.isInteger(value) ? String(value).replace("-", "−") : "");
  const ticks = Math.max(1, Math.min(5, Math.floor(high - low)));
  return { label, type: "linear", domain: [low, high], tickFormat, ticks } as const;
}

function key({ label, colour, dashes }: LegendEntry): Markup {
  const stroke = html`stroke="${colour}" stroke-width="${dashes ? 2.5 : 12}" stroke-dasharray="${dashes ?? "none"}"`;
  return html`<li><svg width="22" height="12" aria-hidden="true"><path d="M0 6h22" ${stroke}/></svg>${label}</li>`;
}

/** Two decimals of a pixel are plenty. Only geometry is touched, never text. */
function trimmed(svg: string): string {
  return svg.replace(/<(?:rect|line|circle|path|text) [^>]*>/g, (tag) =>
    tag.replace(/ (?:[xy][12]?|c[xy]|width|height|transform)="[^"]*"/g, (place) => place.replace(/(\.\d\d)\d+/g, "$1")),
  );
}

function drawSvg(name: string, options: PlotOptions): string {
  const svg = plot({
    ...FRAME,
    ...options,
    x: { labelAnchor: "center", labelArrow: "none", labelOffset: 40, ...options.x },
    y: { labelArrow: "none", ...options.y },
    className: "chart",
    document: parseHTML("<!doctype html><html><body></body></html>").document,
  });
  svg.setAttribute("role", "img");
  svg.setAttribute("aria-label", name);
  svg.setAttribute("font-size", "14");
  widenForLabels(svg);
  return trimmed(svg.outerHTML);
}

/** The chart itself is drawn only when the page is rendered. */
export function figure({ title, name = title, controls, note, legend = [], data, plot: options }: Chart): Markup {
  return html`<figure aria-label="${name}" data-csv="${tableCsv(data)}">
<h3>${title}</h3>
<ul class="legend">${legend.map(key)}</ul>
${new Markup(() => drawSvg(name, options))}
${controls}
${note !== undefined && html`<figcaption>${note}</figcaption>`}
<p class="save">Download <button type="button" data-save="svg">SVG</button> <button type="button" data-save="csv">CSV</button></p>
</figure>`;
}
