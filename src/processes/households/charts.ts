import { type ChartedRun, detailRows } from "../../charts/charted-run.js";
import { FEWEST, FEWEST_FOR_DECILES, leftOutNote, meanOf } from "../../charts/estimates.js";
import { formatTime } from "../../charts/format.js";
import { html, type Markup } from "../../charts/html.js";
import type { Section } from "../../charts/section.js";
import { shareChart } from "../../charts/share-chart.js";
import { timeChart } from "../../charts/time-chart.js";

type Census = Record<"year" | "households" | "members" | "squares", number>;

const censuses = (run: ChartedRun): readonly Census[] => detailRows<Census>(run, "households-by-year");

function meanSize(run: ChartedRun): Markup[] {
  const points = censuses(run)
    .filter(({ households }) => households >= FEWEST)
    .map(({ year, households, members, squares }) => ({
      from: year,
      to: year,
      ...meanOf(households, members, squares),
    }));
  return timeChart({
    title: "Household size over time",
    unit: "Members a household",
    note: `Members abroad are included. ${leftOutNote(points.length < censuses(run).length, FEWEST, "households")}`,
    lines: [{ label: "Mean", points }],
  });
}

function sizes(run: ChartedRun): Markup[] {
  const rows = detailRows<{ year: number; size: number; count: number }>(run, "household-sizes");
  return shareChart({
    title: "Households by size",
    along: "Members",
    steps: "sizes",
    cases: "households",
    groups: [...new Set(rows.map(({ year }) => year))].map((year) => ({
      label: formatTime(year),
      bins: rows.filter((row) => row.year === year).map(({ size, count }) => [size, count]),
    })),
  });
}

function fewHouseholds(run: ChartedRun): Markup[] {
  const most = Math.max(...censuses(run).map((census) => census.households));
  if (most >= FEWEST_FOR_DECILES) return [];
  return [html`<p>With never more than ${most} simulated households, charts that need more are left out.</p>`];
}

export const SECTIONS: readonly Section[] = [
  {
    title: "Households",
    blocks: (run) => (censuses(run).length === 0 ? [] : [fewHouseholds, meanSize, sizes].flatMap((draw) => draw(run))),
  },
];
