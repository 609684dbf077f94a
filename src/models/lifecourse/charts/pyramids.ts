import { line, rect, ruleX } from "@observablehq/plot";
import { group as groupBy } from "d3-array";
import { COLOURS, countAxis, FRAME, figure } from "../../../charts/chart.js";
import type { ChartedRun } from "../../../charts/charted-run.js";
import { formatCount, formatTime } from "../../../charts/format.js";
import { sumOf } from "../../../charts/groups.js";
import { html, type Markup } from "../../../charts/html.js";
import { whole } from "../../../tables/cells.js";

const AGE_GROUP = 5;
const MAX_YEARS = 160;
const SIDES = {
  male: { label: "Male", colour: COLOURS.blue, direction: -1 },
  female: { label: "Female", colour: COLOURS.orange, direction: 1 },
};

type Bar = { year: number; sex: keyof typeof SIDES; age: number; people: number };

/** People by year, sex and age group, over all states and countries. */
export function pyramidBars({ tables }: ChartedRun): Bar[] {
  const bars = new Map<number, Bar[]>();
  for (const row of tables.population?.rows ?? []) {
    if (!(Number(row.population) > 0)) continue;
    const [year, sex, group] = [Number(row.year), row.sex as Bar["sex"], Math.floor(Number(row.age) / AGE_GROUP)];
    const ofYear = bars.get(year) ?? [];
    bars.set(year, ofYear);
    const at = 2 * group + Number(sex === "male");
    ofYear[at] ??= { year, sex, age: group * AGE_GROUP, people: 0 };
    ofYear[at].people += Number(row.population);
  }
  return [...bars.values()].flat().sort((a, b) => a.year - b.year);
}

/** Drawn for the last year, over an outline of the first. The slider's script stretches the same bars to other years. */
export function pyramid(run: ChartedRun): Markup[] {
  const all = [...groupBy(pyramidBars(run), ({ year }) => year).values()];
  if (all.length === 0) return [];
  const years = all.filter((_, at) => at % Math.ceil(all.length / MAX_YEARS) === 0 || at === all.length - 1);
  const totals = years.map((bars) => sumOf(bars, "people"));
  // All years share a scale. In numbers of people, great growth would shrink the first to a sliver.
  const inShares = Math.max(...totals) > 15 * totals[0];
  const groups = Math.max(...years.flat().map(({ age }) => age)) / AGE_GROUP + 1;
  const places = (["male", "female"] as const).flatMap((sex) =>
    Array.from({ length: groups }, (_, group) => ({ sex, age: group * AGE_GROUP })),
  );
  const sizes = years.map((bars, at) =>
    places.map(({ sex, age }) => {
      const people = bars.find((bar) => bar.sex === sex && bar.age === age)?.people ?? 0;
      return SIDES[sex].direction * (inShares ? (100 * people) / totals[at] : people);
    }),
  );
  const widest = 1.05 * Math.max(...sizes.flat().map(Math.abs));
  const half = (FRAME.width - FRAME.marginLeft - FRAME.marginRight) / 2;
  const frames = years.map(([{ year }], at) => ({
    year: formatTime(year),
    title: `People by age and sex in ${formatTime(year)}`,
    note: `${formatCount(totals[at])} in all, from ${whole(totals[at] / run.record.weight)} simulated people, in five-year age groups.`,
    lengths: sizes[at].map((size) => Math.round((10 * half * size) / widest) / 10),
  }));
  const last = frames.length - 1;
  const bars = rect(places, {
    x1: 0,
    x2: sizes[last],
    y1: "age",
    y2: ({ age }: Bar) => age + AGE_GROUP,
    fill: ({ sex }: Bar) => SIDES[sex].colour,
    insetTop: 1,
    className: "bars",
  });
  const corners = places.flatMap(({ sex, age }, at) =>
    [age, age + AGE_GROUP].map((y) => ({ sex, x: sizes[0][at], y })),
  );
  const outline =
    last > 0 ? line(corners, { x: "x", y: "y", z: "sex", stroke: COLOURS.black, strokeWidth: 1.2 }) : null;
  const slider = html`<label class="slider">Year <input type="range" min="0" max="${last}" value="${last}" autocomplete="off"
data-frames="${JSON.stringify({ centre: FRAME.marginLeft + half, frames })}"><output>${frames[last].year}</output></label>`;
  const axis = countAxis(inShares ? "Share of all people (%)" : "People", widest);
  return [
    figure({
      ...frames[last],
      name: "People by age and sex",
      legend: [
        ...Object.values(SIDES),
        ...(outline ? [{ label: `In ${frames[0].year}`, colour: COLOURS.black, dashes: "none" }] : []),
      ],
      data: { columns: ["year", "sex", "age", "people"], rows: years.flat() },
      controls: last > 0 ? slider : undefined,
      plot: {
        x: { ...axis, domain: [-widest, widest], ticks: Math.min(6, 2 * Math.ceil(widest - 0.5)), grid: true },
        y: { label: "Age (years)", domain: [0, groups * AGE_GROUP], ticks: 6 },
        marks: [bars, ruleX([0], { stroke: "white" }), outline],
      },
    }),
  ];
}
