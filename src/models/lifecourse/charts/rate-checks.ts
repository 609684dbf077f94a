import { dot, rect, ruleX, ruleY } from "@observablehq/plot";
import { group as groupBy } from "d3-array";
import { COLOURS, figure } from "../../../charts/chart.js";
import { figuresTable } from "../../../charts/figures-table.js";
import { pooled, sumOf } from "../../../charts/groups.js";
import { html, type Markup } from "../../../charts/html.js";
import type { Section } from "../../../charts/section.js";
import { rateInterval } from "../../../rates/estimation/interval.js";
import { whole } from "../../../tables/cells.js";

type Words = "from" | "to" | "changedBy";
type Cell = Record<"rate" | "dependsOn" | "sex", string> &
  Record<Words, string | null> &
  Record<"moves" | "age" | "events" | "years" | "least" | "most", number>;
type Point = { sex: string } & Record<
  "fromAge" | "toAge" | "events" | "years" | "inputLow" | "inputHigh" | "realised" | "low" | "high",
  number
>;

const NAMES: Record<string, string> = { death: "Deaths", birth: "Births", emigration: "Emigration", return: "Returns" };
const SEXES: Record<string, { label: string; colour: string; place: number; symbol: "circle" | "square" }> = {
  male: { label: "Male (squares)", colour: COLOURS.blue, place: 0.35, symbol: "square" },
  female: { label: "Female (circles)", colour: COLOURS.vermilion, place: 0.65, symbol: "circle" },
};
/** Age groups are pooled until they expect this many events. */
const MIN_EXPECTED = 10;
const MAX_CHARTS = 12;

function nameOf({ rate, from, to, moves }: Cell): string {
  if (moves > 1) return `${rate}: all ${whole(moves)} kinds of move`;
  return from === null ? NAMES[rate] : `${rate}: ${from} to ${to}`;
}

const isRange = (cells: readonly Cell[]): boolean => sumOf(cells, "most") > 1.0001 * sumOf(cells, "least");

function interval(events: number, exposure: number): { low: number; high: number } {
  return rateInterval({ occurrences: events, squaredOccurrences: events, exposure, squaredExposure: exposure }, 0.95);
}

function pointsOf(cells: readonly Cell[]): Point[] {
  const atRisk = cells.filter(({ most, events }) => most > 0 || events > 0);
  return [...groupBy(atRisk, ({ sex }) => sex)].flatMap(([sex, ofSex]) => {
    const groups = groupBy(ofSex, ({ rate, age }) => (rate === "death" && age === 0 ? -1 : Math.floor(age / 5)));
    return pooled([...groups.values()], (group) => sumOf(group, "most"), MIN_EXPECTED).map((pool) => {
      const group = pool.flat();
      const [events, years, least, most] = (["events", "years", "least", "most"] as const).map((one) =>
        sumOf(group, one),
      );
      const rates = { inputLow: least / years, inputHigh: most / years, realised: events / years };
      const ages = { fromAge: group[0].age, toAge: group[group.length - 1].age + 1 };
      return { sex, ...ages, events, years, ...rates, ...interval(events, years) };
    });
  });
}

function caveat(cells: readonly Cell[]): string {
  const [{ changedBy, dependsOn }] = cells;
  const range = `The input depends on ${dependsOn}, by which person-years are not counted, so it is a range.`;
  return [changedBy && `Changed by ${changedBy}, so the two need not agree.`, isRange(cells) && range]
    .filter(Boolean)
    .join(" ");
}

function chart(cells: readonly Cell[]): Markup[] {
  const points = pointsOf(cells);
  const sexes = Object.keys(SEXES).filter((sex) => points.some((point) => point.sex === sex));
  if (points.length <= sexes.length) return [];
  const isLog = cells[0].rate === "death" && points.every(({ low, inputLow }) => low > 0 && inputLow > 0);
  const colour = ({ sex }: Point): string => SEXES[sex].colour;
  const x = ({ sex, fromAge, toAge }: Point): number =>
    fromAge + (toAge - fromAge) * (sexes.length > 1 ? SEXES[sex].place : 0.5);
  const ages = { x1: "fromAge", x2: "toAge" };
  const input = isRange(cells)
    ? rect(points, {
        ...ages,
        y1: "inputLow",
        y2: "inputHigh",
        fill: colour,
        fillOpacity: 0.2,
        stroke: colour,
        strokeOpacity: 0.5,
      })
    : ruleY(points, { ...ages, y: "inputHigh", stroke: colour, strokeWidth: 1.5 });
  const tickFormat = (rate: number): string => (1000 * rate).toLocaleString("en", { maximumSignificantDigits: 3 });
  const [lowest, highest] = [Math.min(...points.map(({ low }) => low)), Math.max(...points.map(({ high }) => high))];
  const powers = Array.from({ length: 12 }, (_, at) => 10 ** (at - 8)).flatMap((one) =>
    highest / lowest > 100 ? [one] : [one, 2 * one, 5 * one],
  );
  const scale = isLog
    ? { type: "log" as const, ticks: powers.filter((one) => one >= lowest && one <= highest) }
    : { zero: true, ticks: 5 };
  return [
    figure({
      title: `${nameOf(cells[0])}, input and realised rates`,
      note: `${isRange(cells) ? "Boxes" : "Level lines"} are the input; points are realised, with 95% intervals. ${caveat(cells)}`.trim(),
      legend: sexes.map((sex) => ({ ...SEXES[sex], dashes: "none" })),
      data: { columns: Object.keys(points[0]), rows: points },
      plot: {
        height: 280,
        x: { label: "Age (years)", ticks: 6 },
        y: { label: `Events per 1,000 person-years${isLog ? " (log scale)" : ""}`, ...scale, tickFormat, grid: true },
        marks: [
          input,
          ruleX(points, { x, y1: "low", y2: "high", stroke: colour }),
          dot(points, { x, y: "realised", r: 2.5, fill: colour, symbol: ({ sex }: Point) => SEXES[sex].symbol }),
        ],
      },
    }),
  ];
}

function totals(cells: readonly Cell[]): string[] {
  const [events, least, most] = (["events", "least", "most"] as const).map((column) => sumOf(cells, column));
  const expected = (count: number): string => (count < 100 ? count.toFixed(1) : whole(count));
  const sexes = new Set(cells.map(({ sex }) => sex));
  const who = sexes.size === 1 && cells[0].rate !== "birth" ? `, ${cells[0].sex}` : "";
  const name = nameOf(cells[0]) + who + (cells[0].changedBy ? " *" : "");
  if (isRange(cells)) return [name, whole(events), `${expected(least)} to ${expected(most)}`, "–"];
  const { low, high } = interval(events, most);
  const ratio = `${(events / most).toFixed(2)} (${low.toFixed(2)}–${high.toFixed(2)})`;
  return [name, whole(events), expected(most), most >= 1 ? ratio : "–"];
}

export const rateChecks: Section = {
  title: "Checks: input against realised rates",
  blocks(run) {
    const cells = (run.details?.["rate-checks"]?.rows ?? []) as readonly Cell[];
    // In a market, one sex may have no rate of its own, as with men's divorces. There is then no input to check.
    const withInput = [...groupBy(cells, ({ rate, from, to, sex }) => JSON.stringify([rate, from, to, sex])).values()]
      .filter((ofSex) => ofSex[0].changedBy === null || sumOf(ofSex, "most") > 0)
      .flat();
    const rates = [...groupBy(withInput, ({ rate, from, to }) => JSON.stringify([rate, from, to])).values()].filter(
      (one) => sumOf(one, "most") > 0,
    );
    if (rates.length === 0) return [];
    const commonest = rates.toSorted((a, b) => sumOf(b, "most") - sumOf(a, "most")).slice(0, MAX_CHARTS);
    const large = rates.flatMap(([{ rate, moves }]) => (moves > 1 ? `“${rate}”` : []));
    const causes = [...new Set(rates.flatMap(([{ changedBy }]) => changedBy ?? []))];
    return [
      html`<p>Expected events are the input rates, after adjustments, times the simulated person-years at risk. By chance,
about one interval in twenty misses. Ages are pooled until they expect ${MIN_EXPECTED} events, and a rate with too few has no chart.
${rates.some(isRange) && "A range means that the rate depends on something by which person-years are not counted, such as duration or parity."}
${large.length > 0 && `The moves of ${large.join(" and ")} are too many to list. They are checked all together, and then only those of which most are expected.`}
${rates.length > MAX_CHARTS && `Only the ${MAX_CHARTS} commonest are drawn.`}</p>`,
      figuresTable(["Event", "Simulated", "Expected", "Ratio (95% interval)"], rates.map(totals)),
      ...(causes.length > 0
        ? [html`<p class="note">* Changed by ${causes.join(", or by ")}, so the ratio need not be 1.</p>`]
        : []),
      ...rates.filter((one) => commonest.includes(one)).flatMap(chart),
    ];
  },
};
