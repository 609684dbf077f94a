// Events a second and peak memory of the command line on the three workloads. Each run is a fresh process.
import { measure, median } from "./measure.mjs";

const WORKLOADS = [
  ["cohort", 2_000_000],
  ["kinship", 200_000],
  ["senegal", 20_000],
];

console.log("| workload | founders | events | events a second | peak MB |\n|---|---|---|---|---|");
for (const [scenario, size] of WORKLOADS) {
  const runs = Array.from({ length: 3 }, () => measure(scenario, "--size", size, "--events", "none", "--threads", 1));
  const cells = [
    size,
    runs[0].events,
    median(runs.map((run) => run.events / run.seconds)),
    median(runs.map((run) => run.megabytes)),
  ];
  console.log(`| ${scenario} | ${cells.map((value) => Math.round(value).toLocaleString("en")).join(" | ")} |`);
}
