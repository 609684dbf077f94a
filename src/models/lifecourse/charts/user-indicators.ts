import { type ChartedRun, detailRows, indicator, wholeYearFlow } from "../../../charts/charted-run.js";
import { html, type Markup } from "../../../charts/html.js";
import type { Section } from "../../../charts/section.js";
import { timeChart } from "../../../charts/time-chart.js";
import { whole } from "../../../tables/cells.js";

type Added = { readonly name: string; readonly kind: string };

const UNITS: Readonly<Record<string, string>> = { flow: "Total a year", stock: "Total" };
const MAX_CHARTS = 24;

function chart(run: ChartedRun, { name, kind }: Added): Markup[] {
  const series = kind === "flow" ? wholeYearFlow : indicator;
  const lines = Object.entries({ all: "All", female: "Female", male: "Male" }).map(([sex, label]) => ({
    label,
    points: series(run, name, sex),
  }));
  return timeChart({ title: name, unit: UNITS[kind] ?? "Mean", lines });
}

/** The indicators that a user's processes have added. */
export const userIndicators: Section = {
  title: "Your processes",
  blocks(run) {
    const added = detailRows<Added>(run, "added-indicators");
    const note = html`<p class="note">Only the first ${MAX_CHARTS} of ${whole(added.length)} indicators are charted. <code>indicators.csv</code> has them all.</p>`;
    return [
      ...(added.length > MAX_CHARTS ? [note] : []),
      ...added.slice(0, MAX_CHARTS).flatMap((one) => chart(run, one)),
    ];
  },
};
