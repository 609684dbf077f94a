import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { DraftFolder } from "../../src/output/draft-folder.js";
import { writeRun } from "../../src/output/write-run.js";
import { InputError } from "../../src/tables/problems.js";
import { contentsOf, scratchFolder } from "../support/scratch.js";

const scenario = {
  name: "Small",
  seed: 1,
  settings: { start: 2000 },
  files: [{ file: "lifecourse:rates/a.csv", sha256: "ab" }],
  inputs: { start: 2000, end: 2001 },
  warnings: [{ file: "a.csv", line: 2, cause: "odd" }],
};

async function simulation({ seed, histories }) {
  for (const table of ["events", "people", "events"]) {
    histories?.({ table, length: 1, columns: [{ name: "person", type: "id", values: Int32Array.of(seed) }] });
  }
  const one = (name) => ({ columns: [name], rows: [{ [name]: seed }] });
  return { people: 1, events: 2, weight: 3, tables: { indicators: one("year"), extra: one("x") }, warnings: ["late"] };
}

const write = (out, { simulate = simulation, seed = 1, files = scenario.files, ...options } = {}) =>
  writeRun({ ...scenario, seed, files }, simulate, { out, events: "csv", report: false, command: ["x"], ...options });

async function formerRun() {
  const parent = scratchFolder();
  const out = join(parent, "run");
  await write(out);
  return { parent, out };
}

test("a run folder has every table, and run.json lists its files, inputs and warnings", async () => {
  const { parent, out } = await formerRun();
  const { "run.json": record, ...tables } = contentsOf(out);
  expect(readdirSync(parent)).toEqual(["run"]);
  expect(tables).toEqual({
    "events.csv": "person\n1\n1\n",
    "people.csv": "person\n1\n",
    "indicators.csv": "year\n1\n",
    "extra.csv": "x\n1\n",
  });
  expect(JSON.parse(record)).toMatchObject({
    format: 1,
    seed: 1,
    people: 1,
    events: 2,
    weight: 3,
    command: ["x"],
    scenario: scenario.settings,
    inputs: scenario.files,
    warnings: ["a.csv:2: odd", "late"],
    files: readdirSync(out).sort(),
  });
});

test("a former run is replaced whole, through a link too, and none of its files linger", async () => {
  const { parent, out } = await formerRun();
  writeFileSync(join(out, ".DS_Store"), "");
  symlinkSync(out, join(parent, "link"), "junction");
  await write(join(parent, "link"), { seed: 2, events: "none" });
  expect(contentsOf(out)).toEqual({
    "extra.csv": "x\n2\n",
    "indicators.csv": "year\n2\n",
    "run.json": expect.anything(),
  });
  expect(readdirSync(parent).sort()).toEqual(["link", "run"]);
});

test("an empty folder is used", async () => {
  const out = join(scratchFolder(), "empty");
  mkdirSync(out);
  await write(out);
  expect(readdirSync(out)).toContain("run.json");
});

test.each([
  ["a file", { out: "mine" }, "out", /is a file/],
  ["a path through a file", { out: "mine" }, "out/a/b", /is a file/],
  ["a folder of other things", { "out/thesis.tex": "mine" }, "out", /not a run folder/],
  ["another program's run.json", { "out/run.json": `{"files":["run.json"]}` }, "out", /not a run folder/],
  ["a broken run.json", { "out/run.json": "null" }, "out", /not a run folder/],
])("%s is refused before simulating", async (_, files, out, message) => {
  const parent = scratchFolder(files);
  const before = contentsOf(parent);
  const simulate = vi.fn();
  const error = await write(join(parent, out), { simulate }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(simulate).not.toHaveBeenCalled();
  expect(contentsOf(parent)).toEqual(before);
});

test("a run folder that holds an input of the run is refused", async () => {
  const { out } = await formerRun();
  const files = [{ file: join(out, "people.csv"), sha256: "" }];
  await expect(write(out, { files })).rejects.toThrow(/this run reads .*people\.csv/);
});

test("a file saved into the run folder during the simulation is kept, with the former run and the new one", async () => {
  const { parent, out } = await formerRun();
  const before = contentsOf(parent);
  const simulate = (options) => {
    writeFileSync(join(out, "notes.txt"), "mine");
    return simulation(options);
  };
  await expect(write(out, { simulate, seed: 2 })).rejects.toThrow(/also holds notes\.txt/);
  expect(contentsOf(parent)).toMatchObject({ ...before, [join("run", "notes.txt")]: "mine" });
  expect(contentsOf(`${out}-2`)["people.csv"]).toBe("person\n2\n");
});

test("a failure, or an abort after the last event, leaves everything as it was", async () => {
  const { parent, out } = await formerRun();
  const before = contentsOf(parent);
  const failing = (options) => simulation(options).then(() => Promise.reject(new Error("failed")));
  await expect(write(out, { simulate: failing })).rejects.toThrow("failed");
  await expect(write(join(parent, "new", "deep", "run"), { simulate: failing })).rejects.toThrow("failed");
  await expect(write(out, { seed: 2, signal: AbortSignal.abort(new Error("stop")) })).rejects.toThrow("stop");
  expect(contentsOf(parent)).toEqual(before);
});

test("two runs into one folder both stay whole, and the later says where the earlier went", async () => {
  const { parent, out } = await formerRun();
  const runs = await Promise.all([write(out, { seed: 2 }), write(out, { seed: 3 })]);
  const folders = readdirSync(parent).map((name) => contentsOf(join(parent, name)));
  for (const files of folders) expect(files["people.csv"]).toBe(`person\n${JSON.parse(files["run.json"]).seed}\n`);
  expect(folders.map((files) => JSON.parse(files["run.json"]).seed).sort()).toEqual([2, 3]);
  expect(runs.flatMap(({ record }) => record.warnings).join()).toContain(`It is now in ${out}-2`);
});

test.each([
  ["between the two renames of a swap", false],
  ["just after a swap", true],
])("the next run mends what a process killed %s left", async (_, swapped) => {
  const { parent, out } = await formerRun();
  const before = contentsOf(parent);
  const draft = new DraftFolder(out, []).path;
  const dead = draft.replace(
    new RegExp(`-${process.pid}(-\\w+)\\.tmp$`),
    `-${spawnSync(process.execPath, ["-v"]).pid}$1`,
  );
  renameSync(draft, `${dead}.tmp`);
  if (swapped) mkdirSync(`${dead}.old`);
  else renameSync(out, `${dead}.old`);
  new DraftFolder(out, []).discard();
  expect(contentsOf(parent)).toEqual(before);
});
