import { existsSync, readdirSync, readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parse } from "csv-parse/sync";
import { expect, test, vi } from "vitest";
import { lifecourse, MAIN, STACK_TRACE, start, startLifecourse } from "../support/cli.js";
import { contentsOf, scratchFolder } from "../support/scratch.js";

vi.setConfig({ testTimeout: 120_000 });

const SCENARIO = ["run", "cohort", "--size", "200", "--set", "end=2010", "--events", "none"];
const command = (runs, out, ...more) => [
  ...SCENARIO,
  "--no-report",
  "--threads",
  "1",
  "--replicates",
  `${runs}`,
  "--out",
  out,
  ...more,
];
const read = (...path) => readFileSync(join(...path), "utf8");
const reused = ({ stderr }) => Number(/Reused (\d+)/.exec(stderr)?.[1] ?? 0);

function keptFiles(cwd) {
  const folder = join(cwd, "out.kept");
  const files = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  return files.filter((file) => file.endsWith(".gz")).map((file) => join(folder, file));
}

test("one thread and two give the same summary, of runs whose first is the plain run", async () => {
  const cwd = scratchFolder();
  const one = await lifecourse(command(12, "one"), cwd);
  await lifecourse(command(12, "two", "--threads", "2", "--report"), cwd);
  await lifecourse([...SCENARIO, "--no-report", "--out", "plain"], cwd);
  expect(read(cwd, "two/summary.csv")).toBe(read(cwd, "one/summary.csv"));
  expect(read(cwd, "one/indicators.csv")).toBe(read(cwd, "plain/indicators.csv"));

  const last = (file) =>
    parse(read(cwd, file), { columns: true, cast: true }).filter(
      ({ year, indicator, sex }) => year === 2010 && indicator === "population" && sex === "all",
    );
  const values = last("one/replicates.csv").map(({ value }) => value);
  expect(values).toHaveLength(12);
  expect(new Set(values).size).toBeGreaterThan(1);
  expect(last("one/summary.csv")[0].mean).toBeCloseTo(values.reduce((a, b) => a + b) / 12, 9);
  for (const text of [one.stdout, read(cwd, "two/report.html")]) {
    expect(text).toContain("95% interval of the mean");
    expect(text).toContain("Spread: 95% of single runs");
    expect(text).not.toContain("NaN");
  }
});

test("after Ctrl-C, kill -9 and a torn file, the same command goes on to the same summary", async () => {
  const cwd = scratchFolder();
  await lifecourse(command(150, "whole"), cwd);
  for (const signal of ["SIGINT", "SIGKILL"]) {
    const before = keptFiles(cwd).length;
    // Far more runs than it will get to, so that it cannot end before the signal.
    const { child, ended } = startLifecourse(command(100_000, "out"), cwd);
    while (keptFiles(cwd).length < before + 3 && child.exitCode === null) await sleep(5);
    child.kill(signal);
    const { code, stderr } = await ended;
    if (signal === "SIGINT") expect([code, stderr]).toEqual([130, expect.stringContaining("out.kept")]);
    expect(existsSync(join(cwd, "out"))).toBe(false);
  }
  const kept = keptFiles(cwd);
  truncateSync(kept[0], 40);
  const resumed = await lifecourse(command(150, "out"), cwd);
  if (kept.length < 150) expect(reused(resumed)).toBe(kept.length - 1);
  else expect(reused(resumed)).toBeGreaterThanOrEqual(148);
  expect(read(cwd, "out/summary.csv")).toBe(read(cwd, "whole/summary.csv"));
  expect(readdirSync(cwd).sort()).toEqual(["out", "out.kept", "whole", "whole.kept"]);
});

test.skipIf(process.platform === "win32")("a failed write loses neither the former folder nor the runs", async () => {
  const cwd = scratchFolder();
  await lifecourse(command(3, "out"), cwd);
  const before = contentsOf(join(cwd, "out"));
  const limited = ["-c", 'ulimit -f 40; exec "$@"', "sh", process.execPath, MAIN, ...command(40, "out")];
  const failed = await start("sh", limited, cwd).ended;
  expect(failed.code).toBe(1);
  expect(failed.stderr).toMatch(/Cannot write out.*goes on from there/s);
  expect(failed.stderr).not.toMatch(STACK_TRACE);
  expect(contentsOf(join(cwd, "out"))).toEqual(before);
  const kept = keptFiles(cwd).length;
  expect(kept).toBeGreaterThan(2);
  expect(reused(await lifecourse(command(40, "out"), cwd))).toBe(kept);
});

test("two commands share an --out unharmed, and changed inputs reuse nothing", async () => {
  const cwd = scratchFolder();
  const both = await Promise.all([1, 2].map(() => lifecourse(command(30, "out"), cwd)));
  expect(both.map(({ code }) => code)).toEqual([0, 0]);
  const summary = read(cwd, "out/summary.csv");
  expect(reused(await lifecourse(command(30, "out"), cwd))).toBe(29);
  expect(read(cwd, "out/summary.csv")).toBe(summary);
  const changed = await lifecourse(command(3, "out", "--set", "adjust=[{rate: death, multiply: 2}]"), cwd);
  expect([changed.code, reused(changed)]).toEqual([0, 0]);
});
