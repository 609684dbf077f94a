import { rect, ruleX } from "@observablehq/plot";
import type { FinishedRun } from "../finished-run.js";
import { formatCount, formatTime } from "../headlines.js";
import { COLOURS, countAxis, figure } from "./chart.js";
import type { Markup } from "./html.js";
import type { Section } from "./section.js";

const AGE_GROUP = 5;
const SIDES = {
  male: { label: "Male", colour: COLOURS.blue, direction: -1 },
  female: { label: "Female", colour: COLOURS.orange, direction: 1 },
};

interface Bar {
  readonly year: number;
  readonly sex: keyof typeof SIDES;
  readonly age: number;
  people: number;
}

/** People by sex and age group, over all states and countries, in the first and the last year that has anyone. */
export function pyramidBars({ tables }: FinishedRun): Bar[] {
  const rows = (tables.population?.rows ?? []).filter((row) => Number(row.population) > 0);
  const years = [...new Set(rows.map((row) => Number(row.year)))].sort((a, b) => a - b);
  const bars = new Map<string, Bar>();
  for (const row of rows) {
    const year = Number(row.year);
    if (year !== years[0] && year !== years.at(-1)) continue;
    const sex = row.sex as Bar["sex"];
    const age = Math.floor(Number(row.age) / AGE_GROUP) * AGE_GROUP;
    const key = `${year} ${sex} ${age}`;
    const bar = bars.get(key) ?? { year, sex, age, people: 0 };
    bar.people += Number(row.population);
    bars.set(key, bar);
  }
  return [...bars.values()].sort((a, b) => a.year - b.year);
}

/** The pyramids share their scales, so that they can be compared by eye, unless that would shrink one to a sliver. */
function pyramid(year: number, all: readonly Bar[]): Markup {
  const bars = all.filter((bar) => bar.year === year);
  const [ownWidest, sharedWidest] = [bars, all].map((some) => Math.max(...some.map(({ people }) => people)));
  const isSliver = ownWidest < sharedWidest / 15;
  const widest = isSliver ? ownWidest : sharedWidest;
  const ticks = Math.min(6, 2 * Math.ceil(widest));
  const oldest = Math.max(...all.map(({ age }) => age)) + AGE_GROUP;
  const total = bars.reduce((sum, { people }) => sum + people, 0);
  const blocks = rect(bars, {
    x1: 0,
    x2: ({ sex, people }: Bar) => SIDES[sex].direction * people,
    y1: "age",
    y2: ({ age }: Bar) => age + AGE_GROUP,
    fill: ({ sex }: Bar) => SIDES[sex].colour,
    insetTop: 1,
  });
  return figure({
    title: `People by age and sex in ${formatTime(year)}`,
    note: `${formatCount(total)} in all, in five-year age groups.${isSliver ? " Note the different scale." : ""}`,
    data: { columns: ["year", "sex", "age", "people"], rows: bars.map((bar) => ({ ...bar })) },
    legend: Object.values(SIDES),
    plot: {
      x: { ...countAxis("People", widest), domain: [-widest, widest], nice: ticks, ticks, grid: true },
      y: { label: "Age (years)", domain: [0, oldest], ticks: 6 },
      marks: [blocks, ruleX([0], { stroke: "white" })],
    },
  });
}

export const pyramids: Section = {
  title: "Age and sex",
  blocks(run) {
    const bars = pyramidBars(run);
    return [...new Set(bars.map(({ year }) => year))].map((year) => pyramid(year, bars));
  },
};
