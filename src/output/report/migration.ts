import { wholeYearFlow } from "../finished-run.js";
import type { Section } from "./section.js";
import { timeChart } from "./time-chart.js";

export const migration: Section = {
  title: "Migration",
  blocks: (run) => [
    ...timeChart({
      title: "Migrations over time",
      unit: "Attempts a year",
      lines: [
        { label: "Arrived abroad", points: wholeYearFlow(run, "migrations") },
        { label: "Failed at the border", points: wholeYearFlow(run, "failedMigrations") },
      ],
    }),
    ...timeChart({
      title: "Immigration and emigration over time",
      unit: "People a year",
      lines: [
        { label: "Immigrants", points: wholeYearFlow(run, "immigrations") },
        { label: "Emigrants", points: wholeYearFlow(run, "emigrations") },
      ],
    }),
  ],
};
