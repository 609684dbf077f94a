import { dot, ruleY } from "@observablehq/plot";
import { COLOURS, figure } from "../../../charts/chart.js";
import { largest } from "../../../charts/groups.js";
import { html, type Markup } from "../../../charts/html.js";
import type { Section } from "../../../charts/section.js";
import { whole } from "../../../tables/cells.js";
import type { Comparison } from "../../outcome.js";
import type { ReportedRun } from "../../reported-run.js";

/** The rest of the comparisons are folded away, unless they disagree. */
const MAIN = /^(years lived$|events: )/;
/** The most comparisons in the open table, in the folded one, and in the chart. */
const MAX_SHOWN = { open: 60, folded: 400, drawn: 600 };

/** Where there are too many, those furthest from the exact figure make up half, and the largest figures the rest. */
function chosen(comparisons: readonly Comparison[], most: number): Comparison[] {
  const furthest = new Set(largest(comparisons, ({ z }) => (Number.isNaN(z) ? Infinity : Math.abs(z)), most / 2));
  return largest(comparisons, (one) => (furthest.has(one) ? Infinity : one.exact), most);
}

const choiceNote = (shown: number, all: number): string =>
  `Only ${whole(shown)} of ${whole(all)} are shown: the ${whole(shown / 2)} furthest from the exact figure, and the largest of the rest. With --verify, verification.csv has them all.`;

const rounded = (value: number): string => value.toLocaleString("en", { maximumFractionDigits: value < 1000 ? 1 : 0 });

function table(comparisons: readonly Comparison[], limit: number, most: number): Markup {
  const rows = chosen(comparisons, most).map(
    ({ quantity, exact, simulated, se, z }) =>
      html`<tr${Math.abs(z) > limit && html` class="beyond"`}><th scope="row">${quantity}</th>${[exact, simulated, se].map((value) => html`<td>${rounded(value)}</td>`)}<td>${z.toFixed(1)}</td></tr>\n`,
  );
  const heads = ["Quantity", "Exact", "Simulated", "Standard error", "z"].map(
    (head) => html`<th scope="col">${head}</th>`,
  );
  const note = comparisons.length > most && html`<p class="note">${choiceNote(most, comparisons.length)}</p>`;
  return html`<div class="figures"><table><thead><tr>${heads}</tr></thead><tbody>${rows}</tbody></table>${note}</div>`;
}

function chart(comparisons: readonly Comparison[], limit: number): Markup[] {
  const finite = comparisons.filter(({ exact, z }) => exact >= 0 && Number.isFinite(z));
  const rows = chosen(finite, MAX_SHOWN.drawn);
  if (rows.length < 2) return [];
  const reach = 1.15 * Math.max(limit, ...rows.map(({ z }) => Math.abs(z)));
  const size = ({ exact }: Comparison): number => Math.max(1, exact);
  const powers = rows.map((row) => Math.log10(size(row)));
  const [first, last] = [Math.floor(Math.min(...powers)), Math.floor(Math.max(...powers)) + 1];
  const ticks = Array.from({ length: last - first + 1 }, (_, at) => 10 ** (first + at));
  const tickFormat = (tick: number): string => tick.toLocaleString("en", { notation: "compact" });
  return [
    figure({
      title: "How far each simulated figure is from the exact one",
      note: `Each point is one comparison. Many share the same lives, so they tend to stray together. An exact figure under 1 is drawn at 1.${rows.length < finite.length ? ` ${choiceNote(rows.length, finite.length)}` : ""}`,
      legend: [{ label: "As far as chance allows", colour: COLOURS.vermilion, dashes: "6 3" }],
      data: { columns: ["quantity", "exact", "simulated", "se", "z"], rows },
      plot: {
        x: {
          label: "Exact people, events or person-years (log scale)",
          type: "log",
          domain: [10 ** first, 10 ** last],
          ticks,
          tickFormat,
        },
        y: { label: "Simulated less exact (standard errors)", domain: [-reach, reach], ticks: 6, grid: true },
        marks: [
          ruleY([0]),
          ruleY([-limit, limit], { stroke: COLOURS.vermilion, strokeWidth: 2, strokeDasharray: "6 3" }),
          dot(rows, { x: size, y: "z", r: 3, fill: COLOURS.blue, fillOpacity: 0.7 }),
        ],
      },
    }),
  ];
}

export const verification: Section<ReportedRun> = {
  title: "Checks: against the exact answer",
  blocks({ verification }) {
    if (!verification) return [];
    const { comparisons, limit, agrees, verdict, method } = verification;
    const isShown = ({ quantity, z }: Comparison): boolean => MAIN.test(quantity) || Math.abs(z) > limit;
    const others = comparisons.filter((one) => !isShown(one));
    return [
      html`<p${!agrees && html` class="warning"`}>${verdict}</p>`,
      ...chart(comparisons, limit),
      table(comparisons.filter(isShown), limit, MAX_SHOWN.open),
      html`<details><summary>${whole(others.length)} more comparisons</summary>${table(others, limit, MAX_SHOWN.folded)}</details>`,
      html`<p>Figures are simulated people, events and person-years, without weights. ${method}</p>`,
    ];
  },
};
