// Prints the tables of docs/fit.md. Usage, after a build: node bench/fit-recovery.mjs [recovery|coverage] [count]
// The count is of people for `recovery`, and of panels for `coverage`.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import jStat from "jstat";
import { loadScenario } from "../dist/scenario/load.js";
import { tableCsv } from "../dist/tables/write/write-csv.js";
import { withGaps } from "./panel-gaps.mjs";

const [part, count] = process.argv.slice(2);
const MAIN = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const SMALL = fileURLToPath(new URL("fit-corridor.yaml", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "lifecourse-fit-"));

const lifecourse = (...args) =>
  execFileSync(process.execPath, [MAIN, ...args, "--threads", "1"], {
    cwd: folder,
    stdio: ["ignore", "ignore", "inherit"],
  });
const rowsOf = (path) => parse(readFileSync(join(folder, path)), { columns: true });

/** Runs the scenario, cuts gaps in its panel, and fits that. A fit that does not converge ends the script. */
async function recover(scenario, starts, seed, size, ...flags) {
  const { inputs } = await loadScenario(scenario);
  const abroad = inputs.places.slice(inputs.origins).map(({ name }) => name);
  lifecourse(
    "run",
    scenario,
    "--seed",
    `fit ${seed}`,
    "--size",
    String(size),
    "--out",
    "run",
    "--no-report",
    "--quiet",
  );
  const rows = withGaps(rowsOf("run/panel.csv"), abroad, seed);
  writeFileSync(join(folder, "panel.csv"), tableCsv({ columns: Object.keys(rows[0]), rows }));
  const varied = Object.entries(starts).flatMap(([name, start]) => ["--vary", `${name}=${start}`]);
  lifecourse("fit", scenario, "--panel", "panel.csv", "--out", "fit", ...varied, ...flags);
  return rowsOf("fit/estimates.csv").map(({ parameter, status, ...figures }) => ({
    ...Object.fromEntries(Object.entries(figures).map(([name, text]) => [name, Number.parseFloat(text)])),
    name: `\`${parameter}\``,
    planted: inputs.parameters[parameter],
  }));
}

const short = (value) => Number(value.toPrecision(3));
function print(header, rows) {
  for (const cells of [header, header.map(() => "---"), ...rows]) console.log(`| ${cells.join(" | ")} |`);
}

async function recovery(size = 500) {
  const starts = {
    ...{ home_bias: 0.1, entry_fixed_men: 6, return_fixed_men: 2, internal_fixed_men: 2.5 },
    ...{ crossing_san_diego: -2.5, unauthorised_wage_match: 1, unauthorised_wage_sd: 4 },
  };
  const found = await recover("mexico-choice", starts, 1, size);
  const miss = ({ value, planted, se }) => (value - planted) / se;
  print(
    ["parameter", "planted", "start", "estimate", "standard error", "miss, in standard errors"],
    found.map((one) => [one.name, one.planted, one.start, short(one.value), short(one.se), miss(one).toFixed(1)]),
  );
  return found.every((one) => Math.abs(miss(one)) < 3);
}

async function coverage(panels = 60) {
  const starts = {
    ...{ home_bias: 0.1, with_spouse_men: 0, entry_fixed_men: 4, enforcement_cost: 0 },
    ...{ unauthorised_wage_match: 1.5, mover_share: 0.5 },
  };
  const fits = [];
  for (let seed = 1; seed <= panels; seed++) fits.push(await recover(SMALL, starts, seed, 400, "--quiet"));
  const covers = ({ low, high, planted }) => low <= planted && planted <= high;
  print(
    ["parameter", "planted", "mean estimate", "their spread", "mean standard error", "intervals", "that cover"],
    fits[0].map(({ name, planted }, at) => {
      const all = fits.map((one) => one[at]);
      const values = all.map(({ value }) => value);
      const errors = all.map((one) => one.se).filter(Number.isFinite);
      const figures = [jStat.mean(values), jStat.stdev(values, true), jStat.mean(errors)].map(short);
      return [name, planted, ...figures, errors.length, all.filter(covers).length];
    }),
  );
  const given = fits.flat().filter(({ low }) => Number.isFinite(low));
  const share = given.filter(covers).length / given.length;
  console.log(`\n${(100 * share).toFixed(1)}% of ${given.length} intervals cover the planted value.`);
  return Math.abs(share - 0.95) < 3 * Math.sqrt((0.95 * 0.05) / given.length);
}

try {
  for (const [name, check] of Object.entries({ recovery, coverage })) {
    if (part !== undefined && part !== name) continue;
    const isMet = await check(count && Number(count));
    console.log(`\n${name}: ${isMet ? "met" : "MISSED"}\n`);
    if (!isMet) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
