// The benchmark's rows for `mexico-circular`. rows.mjs passes in its own way to make a row.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CLI, inScratchFolder, node } from "./measure.mjs";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const PAPERS_GRID = 27_951;

/** Seconds a run, with start-up, on 81 points that span the paper's grid. */
function timeGrid(size) {
  const ranges = [
    "departure.baseline=0.1..0.9",
    "departure.perContact=0.1..0.9",
    "return.baseline=0.1..0.9",
    "return.perTie=0.2..1.8",
  ];
  return inScratchFolder((folder) => {
    const out = join(folder, "grid");
    const began = performance.now();
    node(
      ...[CLI, "calibrate", "mexico-circular", "--targets", here("../scenarios/mexico-circular-targets.csv")],
      ...["--method", "grid", ...ranges.flatMap((range) => ["--vary", `${range}:3`]), "--replicates", 2],
      ...["--size", size, "--threads", 2, "--out", out, "--no-report", "--quiet"],
    );
    const seconds = (performance.now() - began) / 1000;
    return seconds / (readFileSync(join(out, "points.csv"), "utf8").trim().split("\n").length - 1);
  });
}

export function circularGroups(people, { row, count, under, atMost }) {
  const [usual, tenfold] = [2860, 28600].map(people);
  const warm = (size, runs) => Number(node(here("circular-runs.mjs"), size, runs));
  return {
    circular: {
      once: () => ({ few: warm(usual, 40), many: warm(tenfold, 8) }),
      rows: [
        row(`\`mexico-circular\`, ${count(usual)} workers, a warm run`, "milliseconds", ({ few }) => few, under(50)),
        row(`${count(tenfold)} workers, over that`, "ratio", ({ few, many }) => many / few, atMost(12)),
      ],
    },
    "circular-grid": {
      once: () => timeGrid(usual),
      rows: [
        row(
          `\`calibrate\` on ${count(PAPERS_GRID)} points, two threads, from 81 that span them`,
          "minutes",
          (seconds) => (PAPERS_GRID * seconds) / 60,
          atMost(15),
        ),
      ],
    },
  };
}
