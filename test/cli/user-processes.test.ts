import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lifecourse, STACK_TRACE } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

const MODULE = `export default {
  name: "accident",
  setUp(world) {
    const alarm = world.alarm(world.exit("death", "accident"));
    world.on("entered", (person) => alarm.set(person, world.now + 0.001));
  },
};
`;
const SMALL = ["cohort", "--size", "50", "--threads", "1", "--out", "run"];
const WITH = ["--process", "accident.mjs"];
const folderWithModule = () => scratchFolder({ "accident.mjs": MODULE });
const read = (folder, name) => readFileSync(join(folder, "run", name), "utf8");

test("a run takes the user's process, records its hash, and has no exact check in its report", async () => {
  const folder = folderWithModule();
  await lifecourse(["run", ...SMALL], folder);
  expect(JSON.parse(read(folder, "run.json"))).not.toHaveProperty("processes");
  expect(read(folder, "report.html")).toContain("against the exact answer");

  expect((await lifecourse(["run", ...SMALL, ...WITH, "--replicates", "2"], folder)).code).toBe(0);
  expect(read(folder, "events.csv")).toContain("accident");
  const { processes } = JSON.parse(read(folder, "run.json"));
  expect(processes).toEqual([{ name: "accident", sha256: expect.stringMatching(/^[\da-f]{64}$/) }]);
  expect(read(folder, "report.html")).toContain(processes[0].sha256);
  expect(read(folder, "report.html")).not.toContain("against the exact answer");
});

test.each([
  ["expect", ["expect", "cohort"]],
  ["--verify", ["run", ...SMALL, "--verify"]],
])("%s is refused with a user's process", async (what, words) => {
  const { code, stderr } = await lifecourse([...words, ...WITH], folderWithModule());
  expect([code, stderr]).toEqual([2, expect.stringContaining(`${what} needs the exact answer, and there is none`)]);
  expect(stderr).not.toMatch(STACK_TRACE);
});

test("explain replays only with the run's own modules, and otherwise reads the files and says why", async () => {
  const folder = folderWithModule();
  await lifecourse(["run", ...SMALL, ...WITH, "--no-report"], folder);
  const explain = (...flags) => lifecourse(["explain", "run", "--person", "1", ...flags], folder);
  const story = ({ stdout }) => stdout.split("\n").slice(1);

  const replayed = await explain(...WITH);
  expect([replayed.stdout, replayed.stderr]).toEqual([expect.stringContaining("Replayed, and checked"), ""]);

  const without = await explain();
  expect(without.stdout).toContain("Read from the run's files");
  expect(without.stderr).toContain('the run had the process "accident", so a replay needs --process');
  expect(story(without)).toEqual(story(replayed));

  appendFileSync(join(folder, "accident.mjs"), "// Edited.\n");
  const edited = await explain(...WITH);
  expect(edited.stdout).toContain("Read from the run's files");
  expect(edited.stderr).toContain('accident.mjs is not the module of "accident" that the run had');
});
