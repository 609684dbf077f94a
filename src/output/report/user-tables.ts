// The report's sections for the tables that a scenario declares.
import { figuresTable } from "../../charts/figures-table.js";
import { groupDots, groupLines, MAX_SERIES } from "../../charts/group-charts.js";
import { html, type Markup } from "../../charts/html.js";
import { ALL } from "../../experiments/cell-order.js";
import type { JudgedCell } from "../../experiments/compare-verdict.js";
import type { CellTable } from "../../experiments/table-summary.js";
import type { Label } from "../../experiments/table-values.js";
import type { FinishedRun } from "../finished-run.js";
import { userTableStem } from "../folder-files.js";
import { labelText, type ShownFigure, shownTables, textRows } from "../table-lines.js";
import type { DrawnSection } from "./frame.js";
import { type Layout, layOut } from "./table-layout.js";

/** A table with more rows than this is shown only as charts. */
const MAX_ROWS = 30;
const MAX_CHARTS = 12;
/** For all the tables of a page. Each still gets `MIN_CHARTS`. */
const MAX_CHARTS_IN_ALL = 60;
const MIN_CHARTS = 2;

/** One way to draw a measure. Each of its parts is a series, within any that the layout has. */
interface View<Figure> {
  readonly suffix: string;
  readonly parts: readonly { readonly label: string; readonly isBaseline?: boolean; of(figure: Figure): ShownFigure }[];
  /** The figure of a cell that has no row, from the measure's empty value. */
  ifAbsent(empty: number): number;
}

const note = (text: string): Markup => html`<p class="note">${text}</p>`;

function chartsOf<Figure>(
  table: CellTable<Figure>,
  layout: Layout,
  measure: number,
  view: View<Figure>,
  cells: ReadonlyMap<string, readonly (Figure | undefined)[]>,
): Markup[] {
  const { kind, axis, series, panels } = layout;
  const { name, empty } = table.measures[measure];
  const named = (column: number, label: Label): string => `${table.by[column].name} = ${labelText(label)}`;
  const drawn = panels.map((panel) =>
    (series?.labels ?? [null]).flatMap((colour, tone) =>
      view.parts.map((part) => ({
        label: [series && named(series.column, colour), part.label].filter(Boolean).join(", "),
        tone,
        isBaseline: part.isBaseline,
        values: axis.labels.map((group) => {
          const labels = panel.map((label, at) =>
            at === axis.column ? group : at === series?.column ? colour : label,
          );
          const figures = cells.get(JSON.stringify(labels));
          if (!figures) return empty === null ? undefined : { mean: view.ifAbsent(empty) };
          const figure = figures[measure];
          return figure && part.of(figure);
        }),
      })),
    ),
  );
  const endsOf = (lines: (typeof drawn)[number]): number[] =>
    lines.flatMap(({ values }) => values.flatMap((one) => (one ? [one.low ?? one.mean, one.high ?? one.mean] : [])));
  const isFixed = (column: number): boolean => column !== axis.column && column !== series?.column;
  // A total would flatten its parts, so it has a scale of its own.
  const isTotal = (at: number): boolean => panels[at].some((label, column) => isFixed(column) && label === ALL);
  const shared = drawn.flatMap((lines, at) => (isTotal(at) ? [] : endsOf(lines)));
  return drawn.flatMap((lines, at) => {
    if (endsOf(lines).length === 0) return [];
    const where = panels[at].flatMap((label, column) => (isFixed(column) ? named(column, label) : []));
    const along = table.by[axis.column].name;
    const title = [`${name} by ${along}`, ...where].join(", ") + view.suffix;
    const groups = axis.labels.map((label) => (kind === "lines" ? Number(label) : labelText(label)));
    const ends = isTotal(at) ? endsOf(lines) : shared;
    const reach = [ends.reduce((a, b) => Math.min(a, b)), ends.reduce((a, b) => Math.max(a, b))];
    return (kind === "lines" ? groupLines : groupDots)({ title, along, unit: name, groups, series: lines, reach });
  });
}

/** A table's charts, no more than its share of the page's, and a note on what they leave out. */
function chartBlocks<Figure extends ShownFigure>(
  table: CellTable<Figure>,
  views: readonly View<Figure>[],
  tablesInAll: number,
): Markup[] {
  const charts = Math.max(MIN_CHARTS, Math.min(MAX_CHARTS, Math.floor(MAX_CHARTS_IN_ALL / tablesInAll)));
  const measures = Math.min(table.measures.length, Math.floor(charts / views.length));
  const parts = Math.max(...views.map((view) => view.parts.length));
  const room = { panels: Math.floor(charts / views.length / measures), series: Math.floor(MAX_SERIES / parts) };
  const layout = layOut(table, room);
  if (!layout) return [];
  const cells = new Map(table.rows.map(({ labels, figures }) => [JSON.stringify(labels), figures]));
  const figures = table.measures.slice(0, measures).flatMap((_, measure) => {
    const byView = views.map((view) => chartsOf(table, layout, measure, view, cells));
    return byView[0].flatMap((_, panel) => byView.map((own) => own[panel]));
  });
  const omissions = [
    ...(measures < table.measures.length ? [`They show ${measures} of the ${table.measures.length} measures.`] : []),
    ...layout.omissions,
  ];
  const { name } = table.by[layout.axis.column];
  const notes = [
    ...(omissions.length > 0 ? ["The charts are of a part of the table.", ...omissions] : []),
    ...(layout.kind === "lines" ? [`A point stands at the lower bound of its group of ${name}.`] : []),
  ];
  return [...figures, ...(notes.length > 0 && figures.length > 0 ? [note(notes.join(" "))] : [])];
}

function sectionOf(table: CellTable<unknown>, at: number, reading: string, blocks: readonly Markup[]): DrawnSection {
  const count = `${table.rows.length.toLocaleString("en")} cell${table.rows.length === 1 ? "" : "s"}`;
  const file = html`<p class="note"><code>${userTableStem(table.name)}.csv</code> has ${count}. ${reading}</p>`;
  return { title: `Table: ${table.name}`, id: `table-${at + 1}`, blocks: [file, ...blocks] };
}

const VALUES: View<ShownFigure> = { suffix: "", parts: [{ label: "", of: (one) => one }], ifAbsent: (empty) => empty };

/** A section for each declared table of a run, or of its replicates. */
export function userTableSections(run: FinishedRun): DrawnSection[] {
  const reading = run.replicates
    ? `The figures are means of ${run.replicates.runs.toLocaleString("en")} runs. Bands, bars and ± give the 95% interval of the mean.`
    : "The figures are weighted, and carry sampling error, which --replicates measures.";
  return shownTables(run).map((table, at, { length }) => {
    const charts = chartBlocks(table, [VALUES], length);
    const isListed = table.rows.length > 0 && (table.rows.length <= MAX_ROWS || charts.length === 0);
    const [heads, ...rows] = textRows({ ...table, rows: table.rows.slice(0, MAX_ROWS) });
    return sectionOf(table, at, reading, [...(isListed ? [figuresTable(heads, rows)] : []), ...charts]);
  });
}

const SIDES: View<JudgedCell> = {
  suffix: ": A and B",
  parts: [
    { label: "A", isBaseline: true, of: ({ a }) => ({ mean: a }) },
    { label: "B", isBaseline: false, of: ({ b }) => ({ mean: b }) },
  ],
  ifAbsent: (empty) => empty,
};
const DIFFERENCES: View<JudgedCell> = { ...VALUES, suffix: ": B minus A", ifAbsent: () => 0 };

/** A section for each declared table of a comparison. `rows` are its clearest figures, under their headings. */
export function differenceSections(
  declared: readonly {
    readonly table: CellTable<JudgedCell>;
    readonly rows: readonly (readonly string[])[];
    readonly notes: readonly string[];
  }[],
): DrawnSection[] {
  const reading = "Bands and bars give the 95% interval of each mean difference.";
  return declared.map(({ table, rows: [heads, ...rows], notes }, at) =>
    sectionOf(table, at, reading, [
      figuresTable(heads, rows),
      ...notes.map((text) => note(`These stand furthest from the noise. ${text}`)),
      ...chartBlocks(table, [SIDES, DIFFERENCES], declared.length),
    ]),
  );
}
