import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { saveTable } from "../../src/output/save-table.js";
import { tableCsv } from "../../src/tables/write/write-csv.js";
import { lifecourse, MAIN, STACK_TRACE, start } from "../support/cli.js";
import { contentsOf, scratchFolder } from "../support/scratch.js";

const FLAGS = ["--out", "out", "--threads", "1", "--set", "maxMemory=2"];
const RUN = ["run", "kinship", "--size", "300", "--set", "end=2030", ...FLAGS];

/** Runs a command whose memory seems to be 5 GB from the `nth` time that it is measured by code that matches `stage`. */
async function shortOfMemory(args: string[], stage: RegExp, nth = 1, files = {}) {
  const preload = `Error.stackTraceLimit = 50;
    let times = 0;
    process.memoryUsage.rss = () => (${stage}.test(new Error().stack) && ++times >= ${nth} ? 5e9 : 1e8);`;
  const cwd = scratchFolder({ ...files, "short.cjs": preload });
  const ended = await start(process.execPath, ["-r", "./short.cjs", MAIN, ...args], cwd).ended;
  expect(ended.stderr).not.toMatch(STACK_TRACE);
  return { cwd, ...ended };
}

/** The files of a run folder, once they are known to be those that its `run.json` lists. */
function wholeRun(cwd: string) {
  const { "run.json": record, ...others } = contentsOf(join(cwd, "out"));
  const { files, warnings } = JSON.parse(record);
  expect(readdirSync(join(cwd, "out")).sort()).toEqual(files);
  return { others, warnings };
}

test.each([
  ["its details", /details.index/, 1],
  ["its libraries", /report-room/, 1],
  ["its later charts", /report-room/, 20],
])("a run whose report has no room for %s keeps its other files, and says why", async (_, stage, nth) => {
  const { cwd, code, stdout, stderr } = await shortOfMemory(RUN, stage, nth);
  expect(code, stderr).toBe(0);
  expect(stderr).toMatch(/There is no report\.html, as making it would pass the limit of 2 GB.*maxMemory=3/);
  expect(stdout).not.toContain("For the charts");
  const plain = scratchFolder();
  await lifecourse([...RUN, "--no-report"], plain);
  expect(wholeRun(cwd).others).toEqual(wholeRun(plain).others);
  expect(wholeRun(cwd).warnings.at(-1)).toContain("There is no report.html");
});

test("an experiment whose report has no room keeps its tables, and says why", async () => {
  const compare = ["compare", "cohort", "maxAge=50", "--size", "100", "--replicates", "2", ...FLAGS];
  const { cwd, code, stdout, stderr } = await shortOfMemory(compare, /report-room/);
  expect(code, stderr).toBe(0);
  expect(stderr).toContain("There is no report.html");
  expect(stdout).not.toContain("For the charts");
  const { others, warnings } = wholeRun(cwd);
  expect(Object.keys(others)).toContain("summary.csv");
  expect(warnings.at(-1)).toContain("There is no report.html");
});

test("a run with no room to count kin keeps its other files, and says why", async () => {
  const { cwd, code, stderr } = await shortOfMemory([...RUN, "--no-report"], /kinship.index/);
  expect([code, stderr]).toEqual([0, expect.stringContaining("There is no kinship.csv")]);
  expect(Object.keys(wholeRun(cwd).others)).toContain("indicators.csv");
  expect(Object.keys(wholeRun(cwd).others)).not.toContain("kinship.csv");
});

test("tables that would not fit are not begun, and nothing is left", async () => {
  const states = Array.from({ length: 20 }, (_, at) => `s${at}`);
  const scenario = {
    start: 2000,
    end: 2100,
    states: { place: states },
    population: { table: [{ sex: "female", age: "0-99", count: 1 }], size: 10_000 },
    rates: { place: states.map((from, at) => ({ from, to: states[(at + 1) % 20], rate: 0.5 })) },
  };
  const files = { "s.json": JSON.stringify(scenario) };
  const args = ["run", "s.json", "--events", "none", ...FLAGS];
  const { cwd, code, stderr } = await shortOfMemory(args, /requireRoomForRows/, 1, files);
  expect(stderr).toMatch(/rows of its tables need about [\d.]+ GB more, which would pass the limit of 2 GB/);
  expect([code, readdirSync(cwd).sort()]).toEqual([2, ["s.json", "short.cjs"]]);
});

test("a table too large for maxMemory is refused by name, before it is cut into cells", async () => {
  const cwd = scratchFolder({ "deaths.csv": `age,rate\n${"0,0.01\n".repeat(500_000)}` });
  const args = ["check", "cohort", "--set", "rates.death=deaths.csv", "--set", "maxMemory=0.3"];
  const { code, stderr } = await lifecourse(args, cwd);
  expect(stderr).toMatch(/^deaths\.csv: reading this takes .* the limit is 0\.3 GB \(maxMemory\)\n.*maxMemory=1\./);
  expect(code).toBe(2);
});

test.each([
  ["a run that is too short to pause", "run cohort --size 10"],
  ["an exact solution", "expect cohort"],
])("%s is held to the limit too", async (_, command) => {
  const cwd = scratchFolder();
  const { code, stderr } = await lifecourse([...command.split(" "), "--set", "maxMemory=0.01"], cwd);
  expect([code, stderr, readdirSync(cwd)]).toEqual([2, expect.stringContaining("the limit of 0.01 GB"), []]);
});

test("a run that grows past the limit is stopped at a pause", async () => {
  const { code, stderr } = await shortOfMemory(["run", "kinship", "--size", "50000", ...FLAGS], /\.pause /);
  expect([code, stderr]).toEqual([2, expect.stringContaining("passed the limit of 2 GB")]);
});

test("memory that nothing uses any more does not cost a report", async () => {
  const built = (module: string) => JSON.stringify(new URL(`../../dist/${module}`, import.meta.url));
  const program = `
    (await import(${built("node/machine.js")})).ownProcess();
    const { drawIfItFits } = await import(${built("output/report-room.js")});
    const draw = () => drawIfItFits({ maxMemory: 0.25 }, undefined, async () => "drawn");
    globalThis.held = Buffer.alloc(300e6, 1);
    console.log(await draw());
    globalThis.held = undefined;
    console.log(await draw());`;
  const { stdout } = await start(process.execPath, ["--input-type=module", "-e", program], scratchFolder()).ended;
  expect(stdout).toBe("undefined\ndrawn\n");
});

test.each([0, 4096, 4097, 10_000])("a table of %d rows is saved in parts as it would be whole", (length) => {
  const table = { columns: ["n", "name"], rows: Array.from({ length }, (_, n) => ({ n, name: `a,${n}` })) };
  const path = join(scratchFolder(), "table.csv");
  saveTable(path, table);
  expect(readFileSync(path, "utf8")).toBe(tableCsv(table));
});
