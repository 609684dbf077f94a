import { type ChartedRun, indicator, wholeYearFlow } from "../../../charts/charted-run.js";
import { sumOf } from "../../../charts/groups.js";
import type { Markup } from "../../../charts/html.js";
import type { Section } from "../../../charts/section.js";
import { timeChart } from "../../../charts/time-chart.js";
import { whole } from "../../../tables/cells.js";
import { isCohort, lexisSurface, survival } from "./mortality.js";
import { pyramid } from "./pyramids.js";

/** A yearly measure that rests on fewer simulated events than this is mostly noise, and is not drawn. */
const MIN_EVENTS = 20;

function eventsAYear(run: ChartedRun, flow: string): number {
  return sumOf(indicator(run, flow), "value") / run.record.weight / (run.span.high - run.span.low);
}

function birthsAndDeaths(run: ChartedRun): Markup[] {
  const flows = [wholeYearFlow(run, "births"), wholeYearFlow(run, "deaths")];
  const isThin = eventsAYear(run, "births") + eventsAYear(run, "deaths") < MIN_EVENTS;
  const width = isThin && flows[1].length >= 20 ? 10 : 1;
  const [births, deaths] = flows.map((points) =>
    Array.from({ length: Math.ceil(points.length / width) }, (_, nth) => {
      const years = points.slice(nth * width, (nth + 1) * width);
      return { year: sumOf(years, "year") / years.length, value: sumOf(years, "value") / years.length };
    }),
  );
  const means = width > 1 ? `Means of ${width} years. ` : "";
  return timeChart({
    title: sumOf(births, "value") > 0 ? "Births and deaths over time" : "Deaths over time",
    unit: "People a year",
    note: isThin ? `${means}There are so few simulated events that most ups and downs are chance.` : undefined,
    lines: [
      { label: "Births", points: births },
      { label: "Deaths", points: deaths },
    ],
  });
}

function fertility(run: ChartedRun): Markup[] {
  if (eventsAYear(run, "births") < MIN_EVENTS) return [];
  const births = new Map(
    indicator(run, "births").map(({ year, value }) => [Math.floor(year), value / run.record.weight]),
  );
  const points = indicator(run, "tfr").map(({ year, value }) => {
    const margin = (1.96 * value) / Math.sqrt(births.get(Math.floor(year)) || 1);
    return { year, value, low: Math.max(0, value - margin), high: value + margin };
  });
  return timeChart({
    title: "Total fertility rate",
    unit: "Births a woman",
    note: "The uncertainty follows from the number of each year's simulated births.",
    lines: [{ label: "Total fertility", points }],
  });
}

function lifeExpectancy(run: ChartedRun): Markup[] {
  const deaths = eventsAYear(run, "deaths");
  if (deaths < MIN_EVENTS) return [];
  return timeChart({
    title: "Life expectancy at birth",
    unit: "Years",
    note: `From about ${whole(deaths)} simulated deaths a year, so jumps from one year to the next are largely chance.`,
    lines: ["Male", "Female"].map((label) => ({ label, points: indicator(run, "e0", label.toLowerCase()) })),
  });
}

export const population: Section = {
  title: "Population",
  blocks(run) {
    const everyone = indicator(run, "population");
    const residents = indicator(run, "residents");
    const someAbroad = residents.some(({ value }, index) => value !== everyone[index]?.value);
    const cohort = isCohort(run);
    // Replicates have these charts with bands, in a section of their own.
    if (run.replicates) return [...(cohort ? [] : pyramid(run)), ...survival(run), ...lexisSurface(run)];
    return [
      ...(cohort ? [] : pyramid(run)),
      ...timeChart({
        title: "Population over time",
        unit: "People",
        lines: [
          { label: someAbroad ? "At home and abroad" : "Everyone", points: everyone },
          { label: "At home", points: someAbroad ? residents : [] },
        ],
      }),
      ...birthsAndDeaths(run),
      ...(cohort ? [] : [...fertility(run), ...lifeExpectancy(run)]),
      ...survival(run),
      ...lexisSurface(run),
    ];
  },
};
