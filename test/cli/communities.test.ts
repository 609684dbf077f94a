import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lifecourse } from "../support/cli.js";
import { explainLife } from "../support/explaining.js";
import { NO_REDIS, startRedis, startWorker } from "../support/redis.js";
import { contentsOf, scratchFolder } from "../support/scratch.js";

const SPLIT = "senegal --size 601 --set end=2000 --set communities=3 --quiet".split(" ");
const TAGGING = `export default {
  name: "tagging",
  setUp(world) {
    const tag = world.column("tag");
    world.on("entered", (person) => tag.set(person, person));
  },
};`;

async function ran(folder: string, ...args: string[]) {
  const { code, stderr } = await lifecourse(args, folder);
  expect(code, stderr).toBe(0);
}

/** All but the files that hold the command's words. */
function resultsIn(folder: string) {
  const { "run.json": _record, "report.html": _report, ...tables } = contentsOf(folder);
  return tables;
}

test.skipIf(NO_REDIS)(
  "a run through a queue, with a user's process, writes the files that it writes here",
  async () => {
    const folder = scratchFolder({ "tagging.mjs": TAGGING });
    const { url } = await startRedis();
    const process = ["--process", join(folder, "tagging.mjs")];
    const worker = startWorker(url, process);
    await ran(folder, "run", ...SPLIT, ...process, "--episodes", "--out", "here");
    await ran(folder, "run", ...SPLIT, ...process, "--episodes", "--out", "there", "--queue", url);
    const here = resultsIn(join(folder, "here"));
    expect(Object.keys(here)).toEqual(expect.arrayContaining(["communities.csv", "episodes.csv", "kinship.csv"]));
    expect(resultsIn(join(folder, "there"))).toEqual(here);
    worker.child.kill("SIGTERM");
    expect((await worker.ended).stderr).toMatch(/Stopped after 3 runs/);
  },
);

test("--queue is refused for a single run that has no communities to share", async () => {
  for (const scenario of [["senegal"], ["cohort", "--set", "communities=4"]]) {
    const { code, stderr } = await lifecourse(["run", ...scenario, "--queue", "never-opened"], scratchFolder());
    expect([code, stderr]).toEqual([2, expect.stringMatching(/--queue needs --replicates .* `communities`/)]);
  }
});

test("replicates have the same summary on one thread as on two, and the report says which charts show one community", async () => {
  const folder = scratchFolder();
  await ran(folder, "run", ...SPLIT, "--replicates", "3", "--threads", "1", "--out", "one");
  await ran(folder, "run", ...SPLIT, "--replicates", "3", "--threads", "2", "--out", "two", "--no-report");
  expect(resultsIn(join(folder, "two"))).toEqual(resultsIn(join(folder, "one")));
  expect(readFileSync(join(folder, "one/report.html"), "utf8")).toMatch(/The grid is of the first of 3 communities/);
});

test("explain replays one community, tells the life that the files hold, and notices a run that it does not match", async () => {
  const folder = scratchFolder();
  await ran(folder, "run", ...SPLIT, "--no-report", "--out", "run");
  const run = join(folder, "run");
  const [person] = /^\d+(?=,.*,migration,home,abroad,,$)/m.exec(
    readFileSync(join(run, "events.csv"), "utf8").split("\n").reverse().join("\n"),
  );
  const replayed = await explainLife(run, Number(person));
  expect(replayed.warnings).toEqual([]);
  expect(replayed.lines.join("\n")).toMatch(/Replayed, and checked.*attitude/s);
  await expect(explainLife(run, 1_000_000)).rejects.toThrow(/no person 1000000.*some numbers are unused/s);

  const table = join(run, "communities.csv");
  writeFileSync(table, readFileSync(table, "utf8").replace(/\.\d+$/gm, ""));
  const read = await explainLife(run, Number(person));
  expect(read.warnings.join()).toMatch(/a replay of community 3 does not give its row/);
  const family = ({ lines }) =>
    lines.slice(
      1,
      lines.findIndex((line) => line.startsWith("Date")),
    );
  expect(family(read).length).toBeGreaterThan(2);
  expect(family(replayed)).toEqual(family(read));
  rmSync(table);
  expect((await explainLife(run, Number(person))).warnings.join()).toMatch(/communities.csv is missing/);
});

test("--verify passes with the key, which changes no table of independent lives", async () => {
  const folder = scratchFolder();
  const cohort = ["run", "cohort", "--size", "500", "--set", "end=2030", "--no-report", "--quiet", "--verify"];
  await ran(folder, ...cohort, "--out", "plain");
  await ran(folder, ...cohort, "--set", "communities=4", "--out", "split");
  expect(resultsIn(join(folder, "split"))).toEqual(resultsIn(join(folder, "plain")));
});
