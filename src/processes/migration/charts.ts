import { barX, dot, line, ruleY, text } from "@observablehq/plot";
import { COLOURS, countAxis, figure, STROKES, signedAxis, wholeAxis } from "../../charts/chart.js";
import { type ChartedRun, detailRows, indicator, wholeYearFlow } from "../../charts/charted-run.js";
import { countOver, FEWEST, inGroups, pooledFlows, poolWidth } from "../../charts/estimates.js";
import { formatCount } from "../../charts/format.js";
import { html, type Markup } from "../../charts/html.js";
import type { Section } from "../../charts/section.js";
import { timeChart } from "../../charts/time-chart.js";
import { total } from "../../engine/collections.js";
import { migrationMap } from "./map-chart.js";

const STAGES = ["Intention", "Planning", "Preparation"];
/** A mean over fewer people swings with each one's random draws. */
const FEWEST_DECIDERS = 50;

function attempts(run: ChartedRun): Markup[] {
  const returns = wholeYearFlow(run, "returns");
  const hasReturns = returns.some(({ value }) => value > 0);
  const { lines, note } = pooledFlows(run, [
    { label: "Arrived abroad", points: wholeYearFlow(run, "migrations") },
    { label: "Failed at the border", points: wholeYearFlow(run, "failedMigrations") },
    ...(hasReturns ? [{ label: "Returned home", points: returns }] : []),
  ]);
  const title = "Migrations over time";
  return timeChart({
    title,
    unit: "People a year",
    note: `Arrivals ${hasReturns ? "and returns " : ""}include children who follow their parents. ${note}`,
    lines,
  });
}

function stages(run: ChartedRun): Markup[] {
  const { weight } = run.record;
  const lines = STAGES.map((label) => ({
    label,
    points: indicator(run, `in${label}`).map(({ year, value }) => ({
      from: year,
      to: year,
      ...countOver(Math.round(value / weight), 1 / weight),
    })),
  }));
  const inAnyStage = total(lines.flatMap(({ points }) => points.map(({ value }) => value / weight)));
  if (!(inAnyStage / lines[0].points.length >= FEWEST)) return [];
  const note = "Nobody is in a stage at the start. ";
  return timeChart({ title: "People in each stage of deciding to migrate", unit: "People", note, lines });
}

/** Simulated passages through each step, from forming an intention to arriving. */
export function funnelSteps({ tables }: ChartedRun): { step: string; count: number }[] {
  const count = (event: string, to: string, detail: string | null = null): number =>
    total(
      (tables.transitions?.rows ?? [])
        .filter((row) => row.sex === "all" && row.event === event && row.to === to && row.detail === detail)
        .map((row) => Number(row.count)),
    );
  return [
    ...STAGES.map((step) => ({ step, count: count("stage", step.toLowerCase()) })),
    { step: "Attempt", count: count("stage", "none", "attempt") },
    { step: "Arrival", count: count("migration", "abroad") },
  ];
}

function funnel(run: ChartedRun): Markup[] {
  const steps = funnelSteps(run);
  const intentions = steps[0].count;
  if (intentions < FEWEST) return [];
  const rows = steps.map(({ step, count }) => ({
    step,
    count,
    weighted: count * run.record.weight,
    percent: (100 * count) / intentions,
  }));
  const label = ({ percent }: (typeof rows)[number]): string => `${Number(percent.toPrecision(percent < 1 ? 1 : 2))}%`;
  return [
    figure({
      title: "From intention to arrival",
      note: `Shares are of the intentions formed, ${formatCount(intentions)} in the simulation. Someone who starts again counts again, and some were still deciding at the end. Children who follow are not counted.`,
      data: { columns: ["step", "count", "weighted", "percent"], rows },
      plot: {
        marginLeft: 96,
        marginRight: 52,
        x: { ...countAxis("Times reached over the run", rows[0].weighted), ticks: 4, grid: true },
        y: { label: "Step", labelAnchor: "top", domain: rows.map(({ step }) => step), tickSize: 0 },
        marks: [
          barX(rows, { x: "weighted", y: "step", fill: COLOURS.blue }),
          text(rows, { x: "weighted", y: "step", text: label, textAnchor: "start", dx: 5 }),
        ],
      },
    }),
  ];
}

function ratesByAge(run: ChartedRun): Markup[] {
  const rows = detailRows<{ sex: string; age: number; migrations: number; years: number }>(run, "migration-by-age");
  const migrations = total(rows.map((row) => row.migrations));
  if (migrations < FEWEST) return [];
  const ages = [...new Set(rows.map(({ age }) => age))].sort((a, b) => a - b);
  const width = poolWidth(ages.length, migrations / 2);
  const lines = Object.entries({ female: "Women", male: "Men" }).map(([sex, label]) => ({
    label,
    points: inGroups(ages, width).flatMap((group) => {
      const own = rows.filter((row) => row.sex === sex && group.includes(row.age));
      const [count, years] = [total(own.map((row) => row.migrations)), total(own.map((row) => row.years))];
      return years < FEWEST
        ? []
        : [{ from: group[0], to: group[group.length - 1] + 1, ...countOver(count, years / 1000) }];
    }),
  }));
  return timeChart({
    title: "Migration rates by age and sex",
    along: "Age (years)",
    unit: "Migrations per 1,000 years lived at home",
    note: `Over the whole run, without children who follow. ${width > 1 ? `Ages are pooled, about ${width} at a time. ` : ""}`,
    lines,
  });
}

/** Each part of eq. 4 times its weight, in the years with enough people deciding. With `baseline` they sum to intention. */
export function intentionParts(run: ChartedRun): { label: string; points: { year: number; value: number }[] }[] {
  const [weights] = detailRows<Record<string, number>>(run, "intention-weights");
  if (weights === undefined) return [];
  const deciders = detailRows<{ year: number; count: number }>(run, "deciders");
  const years = new Set(deciders.filter(({ count }) => count >= FEWEST_DECIDERS).map(({ year }) => year));
  const labels = { attitude: "Attitude", norm: "Social norm", control: "Perceived control", intention: "Intention" };
  return Object.entries(labels).map(([name, label]) => ({
    label,
    points: indicator(run, name)
      .filter(({ year }) => years.has(year))
      .map(({ year, value }) => ({ year, value: value * (weights[name] ?? 1) })),
  }));
}

function intention(run: ChartedRun): Markup[] {
  const parts = intentionParts(run).map((part, index) => ({ ...part, ...STROKES[index] }));
  const rows = parts.flatMap(({ label, points }) => points.map((point) => ({ series: label, ...point })));
  if (rows.every(({ value }) => value === 0)) return [];
  const [{ baseline }] = detailRows<{ baseline: number }>(run, "intention-weights");
  const years = parts[0].points.map(({ year }) => year);
  const isCut = years.length < indicator(run, "intention").length;
  const largest = Math.max(...rows.map(({ value }) => Math.abs(value)));
  const marks = parts.flatMap(({ points, colour, dashes }) => [
    line(points, { x: "year", y: "value", stroke: colour, strokeWidth: 2, strokeDasharray: dashes }),
    years.length <= 7 ? dot(points, { x: "year", y: "value", fill: colour }) : null,
  ]);
  return [
    figure({
      title: "What makes up the intention to migrate",
      note: `Means over people at home of deciding age. Each part is multiplied by its weight, so the three${baseline === 0 ? "" : ` and a baseline of ${baseline}`} add up to intention. A person whose own intention is below zero does not advance.${isCut ? ` Years with under ${FEWEST_DECIDERS} such people are left out.` : ""}`,
      legend: parts,
      data: { columns: ["series", "year", "value"], rows },
      plot: {
        x: wholeAxis("Year", years[0], years[years.length - 1]),
        y: { ...signedAxis("Contribution (log-odds of advancing)", largest), nice: 5, ticks: 5, grid: true },
        marks: [ruleY([0], { stroke: "#777" }), ...marks],
      },
    }),
  ];
}

/** In place of the charts that so few cases cannot carry. */
function fewCases(run: ChartedRun): Markup[] {
  const [intentions, , , tries, arrivals] = funnelSteps(run).map(({ count }) => count);
  if (indicator(run, "inIntention").length === 0 || arrivals >= FEWEST) return [];
  return [
    html`<p>Too few simulated people migrated for every chart to be drawn. Intentions formed: ${intentions}. Attempts: ${tries}. Arrivals: ${arrivals}.</p>`,
  ];
}

export const SECTIONS: readonly Section[] = [
  {
    title: "Migration",
    blocks: (run) => [
      ...[fewCases, attempts, stages, funnel, ratesByAge, intention, migrationMap].flatMap((draw) => draw(run)),
      ...timeChart({
        title: "Immigration and emigration over time",
        unit: "People a year",
        lines: [
          { label: "Immigrants", points: wholeYearFlow(run, "immigrations") },
          { label: "Emigrants", points: wholeYearFlow(run, "emigrations") },
        ],
      }),
    ],
  },
];
