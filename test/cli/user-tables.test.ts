import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { lifecourse } from "../support/cli.js";
import { healthyYears, ILLNESS, TABLES } from "../support/illness.js";
import { NO_REDIS, startRedis, startWorker } from "../support/redis.js";
import { contentsOf, scratchFolder } from "../support/scratch.js";

const FILES = { "plain.json": JSON.stringify(ILLNESS), "s.json": JSON.stringify({ ...ILLNESS, tables: TABLES }) };
const command = (words, folder) => lifecourse([...words.split(" "), "--no-report"], folder);
const table = (folder, name) => parse(readFileSync(join(folder, name)), { columns: true, cast: true });

test("a run writes and lists its tables, and the next replaces them unless a file of the user's is among them", async () => {
  const folder = scratchFolder(FILES);
  const { stdout } = await command("run s.json --out out", folder);
  expect(stdout).toMatch(/health, in out.tables.health\.csv\n {2}sex +age +healthy +incidence\n {2}female +0 /);
  expect(Object.keys(table(folder, "out/tables/health.csv")[0]).join()).toBe("sex,age,healthy,incidence");
  const { files } = JSON.parse(readFileSync(join(folder, "out/run.json"), "utf8"));
  expect(files.filter((name) => name.includes("/"))).toEqual(
    ["course", "health", "overall"].map((name) => `tables/${name}.csv`),
  );

  const again = await command("run s.json --out out --replicates 6 --threads 1 --set tables.course=null", folder);
  expect([again.code, existsSync(join(folder, "out/tables/course.csv"))]).toEqual([0, false]);
  const [row] = table(folder, "out/tables/overall.csv");
  expect(Object.keys(row).join()).toBe("measure,mean,se,low,high,runs");
  expect(Math.abs(row.mean - healthyYears(1))).toBeLessThan(4 * row.se);

  writeFileSync(join(folder, "out/tables/notes.txt"), "mine");
  const refused = await command("run plain.json --out out", folder);
  expect([refused.code, refused.stderr]).toEqual([2, expect.stringContaining("also holds tables/notes.txt")]);
});

test("runs that differ only in what no figure holds are not called identical", async () => {
  const attribute = "--set attributes.height.start=170 --with attributes.height.start=180";
  const { stdout } = await command(`compare plain.json ${attribute} --replicates 2 --threads 1`, scratchFolder(FILES));
  expect(stdout).toContain("but A and B have other settings");
  expect(stdout).not.toMatch(/identical|give the same/);
});

test.skipIf(NO_REDIS)("a comparison has the same bytes on threads, when resumed, and through a queue", async () => {
  const folder = scratchFolder(FILES);
  async function compared(out, flags) {
    const { code, stderr } = await command(`compare s.json adjust.policy.multiply=0.5 --out ${out} ${flags}`, folder);
    expect(code, stderr).toBe(0);
    return { stderr, files: { ...contentsOf(join(folder, out)), "run.json": undefined } };
  }
  await compared("resumed", "--replicates 2 --threads 2");
  const resumed = await compared("resumed", "--replicates 3 --threads 1");
  expect(resumed.stderr).toMatch(/\b4 /);
  expect(resumed.files[join("tables", "health.csv")]).toMatch(/^sex,age,measure,mean,se,low,high,a,b,runs,verdict\n/);
  expect(resumed.files["whole-run.csv"]).toContain("yearsLived[health=well],all,total,");
  const { url } = await startRedis();
  startWorker(url);
  expect((await compared("queued", `--replicates 3 --queue ${url}`)).files).toEqual(resumed.files);
});

test("sensitivity takes a cell, and refuses a wrong one before it starts", async () => {
  const folder = scratchFolder(FILES);
  const study = "sensitivity s.json --vary adjust.policy.multiply=0.5..2 --samples 4 --threads 1 --out out --measure";
  const refused = await command(`${study} health.incidence[sex=female,age=11]`, folder);
  expect([refused.code, refused.stderr.includes("Morris")]).toEqual([2, false]);
  await command(`${study} health.incidence[sex=all,age=all]`, folder);
  const effect = table(folder, "out/sensitivity.csv").find(({ index }) => index === "mu");
  expect(effect.measure).toBe("health.incidence[sex=all,age=all]");
  // The rate rises by 0.03 over the range. An effect's standard error is about 0.002, and there are four.
  expect(Math.abs(effect.value - 0.03)).toBeLessThan(0.004);
});
