import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export const ROOT = here("..");
export const cliOf = (root) => join(root, "dist/cli/main.js");
export const CLI = cliOf(ROOT);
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

/** What a fresh Node process prints, given these arguments. */
export function node(...words) {
  const { status, stdout, stderr } = spawnSync(process.execPath, words.map(String), { encoding: "utf8" });
  if (status !== 0) throw new Error(`node ${words.join(" ")} failed:\n${stderr || stdout}`);
  return stdout;
}

/** The seconds that `lifecourse --help` takes, from the start of its process to the end. */
export function timeHelp() {
  const began = performance.now();
  node(CLI, "--help");
  return (performance.now() - began) / 1000;
}

/** The seconds that these runs take in a bare loop, in a fresh process. */
export const timeBareRuns = (scenario, size, runs) => Number(node(here("bare-runs.mjs"), scenario, size, runs));

/** The seconds of a warm run, by the package in the folder `root`. */
export const timeWarmRun = (root, scenario, size) => Number(node(here("warm-runs.mjs"), root, scenario, size));

/**
 * Runs `lifecourse run` with these arguments, by the package in the folder `root`. `seconds` is the run's own
 * `seconds.simulate`, and `wall` is the whole command's time.
 */
export function measureCommand(root, ...words) {
  return inScratchFolder((folder) => {
    const out = join(folder, "run");
    const began = performance.now();
    const peak = node("--import", PEAK, cliOf(root), "run", ...words, "--out", out, "--quiet");
    const wall = (performance.now() - began) / 1000;
    const { events, people, seconds, files } = JSON.parse(readFileSync(join(out, "run.json"), "utf8"));
    return { events, people, files, wall, seconds: seconds.simulate, megabytes: Number(peak) / 1e6 };
  });
}

/** Measures a run of ours without its report. */
export const measure = (...words) => measureCommand(ROOT, ...words, "--no-report");
