import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const CLI = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const PEAK = new URL("peak-memory.mjs", import.meta.url).href;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Calls `use` with a folder that is removed afterwards. */
export function inScratchFolder(use) {
  const folder = mkdtempSync(join(tmpdir(), "lifecourse-bench-"));
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs `lifecourse run` with these arguments. `seconds` is the run's own `seconds.simulate`. */
export function measure(...words) {
  return inScratchFolder((folder) => {
    const out = join(folder, "run");
    const command = ["--import", PEAK, CLI, "run", ...words.map(String), "--out", out, "--no-report", "--quiet"];
    const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: "utf8" });
    if (status !== 0) throw new Error(`lifecourse run ${words.join(" ")} failed:\n${stderr}`);
    const { events, people, seconds } = JSON.parse(readFileSync(join(out, "run.json"), "utf8"));
    return { events, people, seconds: seconds.simulate, megabytes: Number(stdout) / 1e6 };
  });
}
