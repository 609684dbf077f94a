import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";

export const CLI = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const PEAK = new URL("peak-memory.mjs", import.meta.url).href;

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(values.length - 1) >> 1] + sorted[values.length >> 1]) / 2;
}

/** Calls `use` with a folder that is removed afterwards. */
export function inScratchFolder(use) {
  const folder = mkdtempSync(join(tmpdir(), "lifecourse-bench-"));
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The seconds that `lifecourse --help` takes, from the start of its process to the end. */
export function timeHelp() {
  const began = performance.now();
  const { status, stderr } = spawnSync(process.execPath, [CLI, "--help"], { encoding: "utf8" });
  if (status !== 0) throw new Error(`lifecourse --help failed:\n${stderr}`);
  return (performance.now() - began) / 1000;
}

/** The seconds that these runs take in a bare loop, in a fresh process. */
export function timeBareRuns(scenario, size, runs) {
  const script = fileURLToPath(new URL("bare-runs.mjs", import.meta.url));
  const { status, stdout, stderr } = spawnSync(process.execPath, [script, scenario, size, runs], { encoding: "utf8" });
  if (status !== 0) throw new Error(`The bare runs failed:\n${stderr}`);
  return Number(stdout);
}

/** Simulated weddings and divorces, each of which has two rows in `events` where people marry each other. */
function couplesIn(out, weight) {
  const rows = parse(readFileSync(join(out, "indicators.csv")), { columns: true });
  const counted = rows.filter(({ indicator, sex }) => ["marriages", "divorces"].includes(indicator) && sex === "all");
  return Math.round(counted.reduce((total, { value }) => total + Number(value), 0) / weight);
}

/** Runs `lifecourse run` with these arguments. `seconds` is the run's own `seconds.simulate`. */
export function measure(...words) {
  return inScratchFolder((folder) => {
    const out = join(folder, "run");
    const command = ["--import", PEAK, CLI, "run", ...words.map(String), "--out", out, "--no-report", "--quiet"];
    const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: "utf8" });
    if (status !== 0) throw new Error(`lifecourse run ${words.join(" ")} failed:\n${stderr}`);
    const { events, people, seconds, weight } = JSON.parse(readFileSync(join(out, "run.json"), "utf8"));
    const couples = couplesIn(out, weight);
    return { events, people, couples, seconds: seconds.simulate, megabytes: Number(stdout) / 1e6 };
  });
}
