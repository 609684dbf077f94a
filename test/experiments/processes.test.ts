import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { decodeJob, encodeJob, jobKey } from "../../src/experiments/job-codec.js";
import { blocksOf } from "../manual/pages.js";
import { lifecourse, STACK_TRACE } from "../support/cli.js";
import { csvRows, ORPHANS, village } from "../support/orphans.js";
import { NO_REDIS, startRedis, startWorker, watched } from "../support/redis.js";

const RATE = "processes.orphans.extraRate";
const COMMON = "village.yaml --process orphans.mjs --no-report";
const COMPARE = `compare ${COMMON} --with ${RATE}=0.4 --replicates 4`;
const CALIBRATE = `calibrate ${COMMON} --vary ${RATE}=0.02..0.6 --targets targets.csv --budget 40 --replicates 4`;

async function succeed(command, folder) {
  const ended = await lifecourse(command.split(" "), folder);
  expect(ended.code, ended.stderr).toBe(0);
  return ended;
}

const text = (...path) => readFileSync(join(...path), "utf8");
const forBoth = (rows, name) => rows.filter(({ indicator, sex }) => indicator === name && sex === "all");

/** Writes targets.csv from runs at a rate of 0.3, on other seeds than the calibration's. */
async function writeTargets(folder) {
  await succeed(`sweep ${COMMON} --seed 9 --vary ${RATE}=0.3,1 --measure orphanDeaths --threads 1 --out truth`, folder);
  const [{ mean }] = csvRows(folder, "truth", "measures.csv");
  writeFileSync(join(folder, "targets.csv"), `indicator,year,value,tolerance\norphanDeaths,2020-2029,${mean},3\n`);
}

test("a job's key covers its modules' hashes and their order", () => {
  const [a, b] = ["a", "b"].map((name) => ({ name, sha256: name.repeat(64) }));
  const job = (modules) => ({ version: "1", model: "m", seed: 1, inputs: {}, modules });
  const lists = [undefined, [a], [{ ...a, sha256: b.sha256 }], [a, b], [b, a]];
  expect(new Set(lists.map((modules) => jobKey(job(modules)))).size).toBe(lists.length);
  expect(decodeJob(encodeJob(job([a, b])))).toEqual(job([a, b]));
});

test("a comparison sums a user's flow and ends a user's stock, and reuses runs until the module is edited", async () => {
  const folder = village();
  const command = `${COMPARE} --threads 1 --out out`;
  await succeed(command, folder);
  const first = text(folder, "out", "whole-run.csv");
  const whole = csvRows(folder, "out", "whole-run.csv");
  const inA = csvRows(folder, "out", "sides.csv").filter(({ side }) => side === "A");
  const [[flow], [stock]] = [forBoth(whole, "orphanDeaths"), forBoth(whole, "orphansAlive")];
  const total = forBoth(inA, "orphanDeaths").reduce((sum, { mean }) => sum + mean, 0);
  expect(flow).toMatchObject({ figure: "total", a: expect.closeTo(total), verdict: "higher" });
  expect(stock).toMatchObject({ figure: "final", a: forBoth(inA, "orphansAlive").at(-1).mean });

  expect((await succeed(command, folder)).stderr).toContain("Reused 8 finished runs");
  expect(text(folder, "out", "whole-run.csv")).toBe(first);
  writeFileSync(join(folder, "orphans.mjs"), ORPHANS.replace("/ extraRate", "/ (2 * extraRate)"));
  expect((await succeed(command, folder)).stderr).not.toContain("Reused");
  expect(forBoth(csvRows(folder, "out", "whole-run.csv"), "orphanDeaths")[0].a).toBeGreaterThan(flow.a);
});

test("calibrate recovers a process's rate, and prints a command that runs the result", async () => {
  const folder = village();
  await writeTargets(folder);
  const { stdout } = await succeed(`${CALIBRATE} --threads 2 --out fitted`, folder);
  expect(Math.abs(csvRows(folder, "fitted", "parameters.csv")[0].value - 0.3)).toBeLessThan(0.06);
  const [, command] = /To use these values: lifecourse (.*)/.exec(stdout);
  expect(command).toContain("--process orphans.mjs");
  await succeed(`${command} --no-report`, folder);
  expect((await lifecourse(["run", "fitted/calibrated.yaml"], folder)).stderr).toContain("is not loaded");
});

test("sensitivity varies a process's setting, and replicates run the process", async () => {
  const folder = village();
  const study = `--vary ${RATE}=0.02..0.6 --measure orphanDeaths --samples 4`;
  await succeed(`sensitivity ${COMMON} ${study} --threads 1 --out study`, folder);
  expect(csvRows(folder, "study", "sensitivity.csv")[0].value).toBeGreaterThan(10);
  await succeed(`run ${COMMON} --replicates 3 --threads 2 --out runs`, folder);
  expect(forBoth(csvRows(folder, "runs", "summary.csv"), "orphanDeaths").at(-1).runs).toBe(3);
});

describe.skipIf(NO_REDIS)("through Redis", () => {
  const OTHER = 'export default { name: "other", setUp() {} };';

  test("compare and calibrate give the same tables on one thread, on two, and on a worker", async () => {
    const [folder, copy, { url }] = [village(), village({ "other.mjs": OTHER }), await startRedis()];
    startWorker(url, ["--process", join(copy, "other.mjs"), "--process", join(copy, "orphans.mjs")]);
    await writeTargets(folder);
    for (const [command, table] of [
      [COMPARE, "whole-run.csv"],
      [CALIBRATE, "points.csv"],
    ]) {
      const tables = [];
      for (const [at, where] of ["--threads 1", "--threads 2", `--queue ${url}`].entries()) {
        await succeed(`${command} ${where} --out ${at}-${table}`, folder);
        tables.push(text(folder, `${at}-${table}`, table));
      }
      expect(tables[0]).toContain("orphanDeaths");
      expect(new Set(tables).size).toBe(1);
    }
    // A worker with modules also takes jobs that need none.
    await succeed(`compare village.yaml end=2025 --replicates 2 --no-report --queue ${url}`, folder);
  });

  test("the manual's orphan process is compared and calibrated alike on threads and on a worker", async () => {
    const module = blocksOf("docs/processes.md").find(({ saveAs }) => saveAs === "orphans.mjs").text;
    const [folder, { url }] = [village({ "orphans.mjs": module }), await startRedis()];
    startWorker(url, ["--process", join(folder, "orphans.mjs")]);
    await succeed(`sweep ${COMMON} --seed 9 --replicates 10 --vary ${RATE}=0.3,1 --measure deaths --out truth`, folder);
    const [{ mean }] = csvRows(folder, "truth", "measures.csv");
    writeFileSync(join(folder, "targets.csv"), `indicator,year,value,tolerance\ndeaths,2020-2029,${mean},3\n`);
    for (const [out, where] of Object.entries({ threads: "--threads 2", queue: `--queue ${url}` })) {
      await succeed(`${COMPARE} ${where} --out ${out}-compare`, folder);
      await succeed(`${CALIBRATE} ${where} --out ${out}-fit`, folder);
    }
    expect(forBoth(csvRows(folder, "queue-compare", "whole-run.csv"), "deaths")[0].verdict).toBe("higher");
    expect(text(folder, "queue-compare", "whole-run.csv")).toBe(text(folder, "threads-compare", "whole-run.csv"));
    expect(text(folder, "queue-fit", "points.csv")).toBe(text(folder, "threads-fit", "points.csv"));
    // Yearly deaths vary by 3 between runs, and rise by 8 for each 0.1 of the rate, so the standard error is 0.025.
    expect(Math.abs(csvRows(folder, "queue-fit", "parameters.csv")[0].value - 0.3)).toBeLessThan(0.1);
  });

  test("workers without the same module refuse and say why, and a matching one then does the runs", async () => {
    const [folder, edited, { url }] = [village(), village({ "orphans.mjs": `${ORPHANS}\n` }), await startRedis()];
    const [bare, stale] = [startWorker(url), startWorker(url, ["--process", join(edited, "orphans.mjs")])];
    const coordinator = watched(`${COMPARE} --queue ${url}`.split(" "), folder);
    const lacks = /refuses .* it lacks the module of the process "orphans"/;
    const differs = /refuses .* "orphans" has the hash \w+, and the jobs need \w+/;
    await Promise.all([bare.says(lacks), stale.says(differs), coordinator.says(lacks), coordinator.says(differs)]);
    startWorker(url, ["--process", join(folder, "orphans.mjs")]);
    expect((await coordinator.ended).code).toBe(0);
    for (const worker of [bare, stale]) {
      worker.child.kill("SIGTERM");
      expect((await worker.ended).stderr).toContain("Stopped after 0 runs");
    }
  });

  test("a worker whose module was edited after its start hands the job back, and stops", async () => {
    const [folder, copy, { url }] = [village(), village(), await startRedis()];
    const worker = startWorker(url, ["--process", join(copy, "orphans.mjs")]);
    await worker.says(/Taking jobs/);
    appendFileSync(join(copy, "orphans.mjs"), "\n");
    const coordinator = watched(`${COMPARE} --queue ${url}`.split(" "), folder);
    expect(await worker.ended).toMatchObject({ code: 2, stderr: expect.stringMatching(/Handed a run.*has changed/s) });
    startWorker(url, ["--process", join(folder, "orphans.mjs")]);
    expect((await coordinator.ended).code).toBe(0);
  });

  test("an error in a process on a worker reaches the coordinator with its file and line", async () => {
    const [folder, { url }] = [
      village({ "orphans.mjs": ORPHANS.replace("died(child)", "dyed()") }),
      await startRedis(),
    ];
    startWorker(url, ["--process", join(folder, "orphans.mjs")]);
    const { code, stderr } = await lifecourse(`${COMPARE} --queue ${url}`.split(" "), folder);
    expect(stderr).toMatch(/orphans\.mjs:11: .*dyed is not defined/);
    expect(stderr).not.toMatch(STACK_TRACE);
    expect(code).toBe(2);
  });
});
