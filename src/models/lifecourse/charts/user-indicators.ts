import { detailRows, indicator, wholeYearFlow } from "../../../charts/charted-run.js";
import type { Section } from "../../../charts/section.js";
import { timeChart } from "../../../charts/time-chart.js";

const UNITS: Readonly<Record<string, string>> = { flow: "Total a year", stock: "Total" };

/** The indicators that a user's processes have added. */
export const userIndicators: Section = {
  title: "Your processes",
  blocks: (run) =>
    detailRows<{ name: string; kind: string }>(run, "added-indicators").flatMap(({ name, kind }) => {
      const series = kind === "flow" ? wholeYearFlow : indicator;
      const lines = Object.entries({ all: "All", female: "Female", male: "Male" }).map(([sex, label]) => ({
        label,
        points: series(run, name, sex),
      }));
      return timeChart({ title: name, unit: UNITS[kind] ?? "Mean", lines });
    }),
};
