import { indicator, wholeYearFlow } from "../finished-run.js";
import type { Section } from "./section.js";
import { timeChart } from "./time-chart.js";

export const population: Section = {
  title: "Population",
  blocks(run) {
    const everyone = indicator(run, "population");
    const residents = indicator(run, "residents");
    const someAbroad = residents.some(({ value }, index) => value !== everyone[index]?.value);
    return [
      ...timeChart({
        title: "Population over time",
        unit: "People",
        lines: [
          { label: someAbroad ? "At home and abroad" : "Everyone", points: everyone },
          { label: "At home", points: someAbroad ? residents : [] },
        ],
      }),
      ...timeChart({
        title: "Births and deaths over time",
        unit: "People a year",
        lines: [
          { label: "Births", points: wholeYearFlow(run, "births") },
          { label: "Deaths", points: wholeYearFlow(run, "deaths") },
        ],
      }),
    ];
  },
};
