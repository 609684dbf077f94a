import { figuresTable } from "../../charts/figures-table.js";
import { formatFigure } from "../../charts/format.js";
import { html } from "../../charts/html.js";
import type { Section } from "../../charts/section.js";
import type { ReportedRun } from "../../models/reported-run.js";

const HEADS = ["", "Source", "Paper", "Simulated", "Standard error", "Basis"];

export const published: Section<ReportedRun> = {
  title: "Beside the paper",
  blocks({ published: figures = [], replicates }) {
    if (figures.length === 0) return [];
    const rows = figures.map(({ label, source, published: printed, simulated, se, basis }) => [
      label,
      source,
      formatFigure(printed, 6),
      simulated === null ? "none" : formatFigure(simulated),
      se === null ? "" : formatFigure(se, 2),
      basis,
    ]);
    return [
      figuresTable(HEADS, rows),
      html`<p class="note">A <b>fitted</b> figure helped to choose the shipped settings, so its agreement proves nothing.
The paper's figures are for its own settings, whatever this scenario's are.
${replicates !== undefined && "Ours are means over the runs, except those that only replicate 0 works out."}
<code>published.csv</code> has this table.</p>`,
    ];
  },
};
