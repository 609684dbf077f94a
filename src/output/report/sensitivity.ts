import { rect, ruleX } from "@observablehq/plot";
import { COLOURS } from "../../charts/chart.js";
import { figuresTable } from "../../charts/figures-table.js";
import { html, type Markup } from "../../charts/html.js";
import { rowChart } from "../../charts/row-chart.js";
import { METHODS, type Sensitivity } from "../../experiments/sensitivity/study.js";
import { EXPLANATIONS, INDEX_NAMES, indexTable, influenceRows } from "../../experiments/sensitivity/tables.js";
import type { DrawnSection } from "./frame.js";

const SHADE = "#dddddd";
const CHARTS = {
  morris: [
    { index: "muStar", note: "How much the measure moves, in either direction." },
    { index: "mu", note: "Which way it moves. Well below mu* in size, the direction changes from place to place." },
  ],
  sobol: [
    { index: "total", note: "The variance that involves the factor. Near 0, it can be fixed anywhere in its range." },
    { index: "first", note: "The variance that the factor explains alone. An estimate can fall below 0 by chance." },
  ],
};

function charts({ method, measures, influences: all }: Sensitivity, at: number): Markup[] {
  const influences = all[at];
  const data = indexTable({ measures: [measures[at]], influences: [influences] });
  return CHARTS[method].map(({ index, note }) => {
    const noise = influences[influences.length - 1].indices[index];
    const shaded = index === METHODS[method].ranks && noise.high > 0;
    return rowChart({
      title: INDEX_NAMES[index],
      name: `${INDEX_NAMES[index]}: ${measures[at].name}`,
      note: `${note} Bars are 95% intervals.${shaded ? " The shade reaches as far as the seed's." : ""}`,
      data: { ...data, rows: data.rows.filter((row) => row.index === index) },
      labels: influences.map(({ factor }) => (factor === "seed" ? "seed (chance)" : factor)),
      points: influences.map(({ factor, indices }, row) => ({
        ...indices[index],
        row,
        colour: factor === "seed" ? COLOURS.black : COLOURS.blue,
      })),
      axis: method === "sobol" ? "Share of the variance" : "Change over the whole range",
      reach: method === "sobol" ? [0, 1] : [0],
      behind: [shaded ? rect([noise], { x1: 0, x2: "high", fill: SHADE }) : null, ruleX([0])],
    });
  });
}

export function sensitivitySections(study: Sensitivity): DrawnSection[] {
  const ranges = study.parameters.map((one) => [
    one.path,
    one.kind === "range" ? `${one.low} to ${one.high}` : one.values.join(", "),
  ]);
  return [
    ...study.measures.map(({ name }, at) => {
      const [heads, ...rows] = influenceRows(study.influences[at], study.method);
      const explanation = html`<p>${EXPLANATIONS[study.method]}</p>`;
      return { title: `What moves ${name}`, blocks: [explanation, ...charts(study, at), figuresTable(heads, rows)] };
    }),
    {
      title: "Ranges",
      blocks: [
        html`<p>Every figure depends on these: a parameter with a wider range counts for more.</p>`,
        figuresTable(["Parameter", "Values"], ranges),
      ],
    },
  ];
}
