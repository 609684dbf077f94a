import { figuresTable } from "../../charts/figures-table.js";
import { html, type Markup } from "../../charts/html.js";
import { type Mean, meansChart } from "../../charts/means-chart.js";
import type { JudgedCell } from "../../experiments/compare-verdict.js";
import type { CellTable } from "../../experiments/table-summary.js";
import type { DrawnSection } from "./frame.js";
import { differenceSections } from "./user-tables.js";

type Row = Omit<Mean, "x"> & { readonly year: number; readonly indicator: string; readonly sex: string };

export interface ComparisonShown {
  /** What A and B are, and then the verdict. */
  readonly sentences: readonly string[];
  readonly table: readonly (readonly string[])[];
  readonly notes: readonly string[];
  /** Each declared table, with its clearest figures as text under their headings. */
  readonly declared: readonly {
    readonly table: CellTable<JudgedCell>;
    readonly rows: readonly (readonly string[])[];
    readonly notes: readonly string[];
  }[];
  /** The indicators to draw, the first ones first. */
  readonly charted: readonly string[];
  readonly clock?: "step";
  readonly byYear: Readonly<Record<"a" | "b" | "difference", readonly Row[]>>;
}

function charts(indicator: string, { a, b, difference }: ComparisonShown["byYear"], along: string): Markup[] {
  const means = (rows: readonly Row[]): Mean[] =>
    rows.filter((row) => row.indicator === indicator && row.sex === "all").map((row) => ({ ...row, x: row.year }));
  const axes = { along, unit: indicator, isWhole: true };
  return [
    meansChart({
      ...axes,
      title: `${indicator}: A and B`,
      lines: [
        { label: "A", points: means(a) },
        { label: "B", points: means(b) },
      ],
    }),
    meansChart({
      ...axes,
      title: `${indicator}: B minus A`,
      fromZero: true,
      lines: [{ label: "Mean difference", points: means(difference) }],
    }),
  ];
}

export function comparisonSections({
  sentences,
  table,
  notes,
  declared,
  charted,
  byYear,
  clock,
}: ComparisonShown): DrawnSection[] {
  const paragraphs = (texts: readonly string[]): Markup =>
    html`<div>${texts.map((text) => html`<p>${text}</p>`)}</div>`;
  const reading = html`<p class="note">Shading and bars are 95% intervals of each year's mean, not the spread between
runs. Judge by the chart of the difference: A's and B's intervals can overlap where the difference is clear. With no
effect at all, about one year in twenty would still miss zero. <code>summary.csv</code> has every indicator, by sex.</p>`;
  return [
    { title: "What differs", blocks: [paragraphs(sentences)] },
    {
      title: "Over the whole run",
      blocks: [figuresTable(table[0], table.slice(1)), ...notes.map((note) => html`<p class="note">${note}</p>`)],
    },
    ...differenceSections(declared),
    {
      title: clock ? "Step by step" : "Year by year",
      blocks: [reading, ...charted.flatMap((indicator) => charts(indicator, byYear, clock ? "Step" : "Year"))],
    },
  ];
}
