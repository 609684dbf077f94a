import { cell, text } from "@observablehq/plot";
import { countUnit, figure, STROKES } from "../../charts/chart.js";
import { figuresTable } from "../../charts/figures-table.js";
import { formatFigure } from "../../charts/format.js";
import { html, type Markup } from "../../charts/html.js";
import { type Mean, meansChart, shortened } from "../../charts/means-chart.js";
import type { DrawnSection } from "./frame.js";
import { type Courses, coursesChart } from "./sweep-courses.js";

export interface SweepShown {
  readonly keys: readonly string[];
  /** Each point's value of each key. A key's values are all numbers, or all text. */
  readonly points: readonly (readonly (number | string)[])[];
  readonly isGrid: boolean;
  readonly responses: readonly { measure: string; estimates: readonly (Omit<Mean, "x"> | undefined)[] }[];
  readonly courses: readonly Courses[];
  readonly table: readonly (readonly string[])[];
  readonly notes: readonly string[];
}

type Measured = Omit<Mean, "x"> & { readonly levels: readonly (number | string)[] };

const MAX_LABELLED = 7;

const levelsAt = (measured: readonly Measured[], key: number): (number | string)[] => [
  ...new Set(measured.map(({ levels }) => levels[key])),
];

function responseChart(measure: string, measured: readonly Measured[], key: number, sweep: SweepShown): Markup {
  const { keys, isGrid } = sweep;
  const means = (some: readonly Measured[]): Mean[] => some.map((point) => ({ ...point, x: point.levels[key] }));
  const others = isGrid && keys.length === 2 ? levelsAt(measured, 1 - key) : [];
  const hasLines = others.length > 0 && others.length <= STROKES.length;
  const scattered = keys.length > 1 && !hasLines;
  const lines = hasLines
    ? others.map((level) => ({
        label: `${keys[1 - key]} = ${level}`,
        points: means(measured.filter(({ levels }) => levels[1 - key] === level)),
      }))
    : [{ label: "", points: means(measured) }];
  const note = scattered ? "A dot is a point of the sweep, so the other keys vary too." : undefined;
  return meansChart({ title: `${measure} by ${keys[key]}`, along: keys[key], unit: measure, note, scattered, lines });
}

function heatMap(measure: string, measured: readonly Measured[], keys: readonly string[]): Markup {
  const cells = measured.map(({ levels: [x, y], mean }) => ({ x, y, mean }));
  const means = cells.map(({ mean }) => mean);
  const [least, most] = [Math.min(...means), Math.max(...means)];
  const [across, up] = [0, 1].map((key) => {
    const domain = levelsAt(measured, key).sort((a, b) => (typeof a === "number" ? a - Number(b) : 0));
    const ticks = domain.filter((_, index) => index % Math.ceil(domain.length / MAX_LABELLED) === 0);
    const tickFormat = (level: unknown): string => shortened(typeof level === "number" ? +level.toPrecision(6) : level);
    return { label: keys[key], type: "band", domain, ticks, tickFormat } as const;
  });
  const { size, suffix } = countUnit(Math.max(most, -least));
  const isLabelled = across.domain.length <= MAX_LABELLED && up.domain.length <= 2 * MAX_LABELLED;
  const figures = ({ mean }: { mean: number }): string => formatFigure(mean / size, 4);
  // Both ends are light enough for black figures.
  const range = ["#f2f7fb", "#4a9fd0"];
  return figure({
    title: `${measure} by both keys`,
    note: isLabelled ? `Mean${suffix} over the replicates.` : undefined,
    legend: [least, most].map((mean, end) => ({ label: formatFigure(mean), colour: range[end] })),
    data: { columns: ["x", "y", "mean"], rows: cells },
    plot: {
      marginLeft: 40 + 7 * Math.max(...up.ticks.map((level) => up.tickFormat(level).length)),
      x: across,
      y: { ...up, reverse: true },
      color: { type: "linear", domain: [least, most], range },
      marks: [
        cell(cells, { x: "x", y: "y", fill: "mean" }),
        isLabelled ? text(cells, { x: "x", y: "y", text: figures, fontSize: 12 }) : null,
      ],
    },
  });
}

export function sweepSections(sweep: SweepShown): DrawnSection[] {
  const { keys, points, isGrid, responses, courses, table, notes } = sweep;
  const moving = responses.filter(({ estimates }) => estimates.some((one) => one?.mean !== estimates[0]?.mean));
  // The table says all there is to say of a measure that is the same everywhere.
  const charts = (moving.length > 0 ? moving : responses).map(({ measure, estimates }) => {
    const measured = estimates.flatMap((estimate, index) => (estimate ? [{ ...estimate, levels: points[index] }] : []));
    const map = isGrid && keys.length === 2 ? [heatMap(measure, measured, keys)] : [];
    return [...map, ...keys.map((_, key) => responseChart(measure, measured, key, sweep))];
  });
  const reading = html`<p class="note">Bars and shading are 95% intervals of the mean over the replicates. The vertical
axes need not start at zero.</p>`;
  return [
    {
      title: "The points",
      blocks: [figuresTable(table[0], table.slice(1)), ...notes.map((note) => html`<p class="note">${note}</p>`)],
    },
    { title: "Responses", blocks: [reading, ...charts.flat()] },
    { title: "Over time", blocks: courses.flatMap((one) => coursesChart(one, keys[0])) },
  ];
}
