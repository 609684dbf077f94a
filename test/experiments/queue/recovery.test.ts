import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { VERSION } from "../../../src/scenario/version.js";
import { lifecourse } from "../../support/cli.js";
import { NO_REDIS, startRedis, startWorker, until, watched } from "../../support/redis.js";
import { scratchFolder } from "../../support/scratch.js";

/** Replicate 0 is run by the coordinator itself. */
const RUNS = 12;
const COMMAND = ["run", "cohort", "--size", "300", "--replicates", String(RUNS + 1), "--no-report", "--out", "out"];
const QUEUE = `lifecourse:v${VERSION}`;
const summaryIn = (folder: string) => readFileSync(join(folder, "out", "summary.csv"), "utf8");

let alone: string | undefined;
async function expectSameSummary(coordinator: ReturnType<typeof watched>, folder: string) {
  const { code, stderr } = await coordinator.ended;
  expect(code, stderr).toBe(0);
  if (alone === undefined) {
    const local = scratchFolder();
    await lifecourse([...COMMAND, "--threads", "1"], local);
    alone = summaryIn(local);
  }
  expect(alone.split("\n").length).toBeGreaterThan(100);
  expect(summaryIn(folder)).toBe(alone);
}

/** A coordinator, and a worker that is frozen while it holds its first job. */
async function midJob() {
  const redis = await startRedis();
  const folder = scratchFolder();
  const coordinate = () => watched([...COMMAND, "--queue", redis.url], folder);
  const coordinator = coordinate();
  await until(() => redis.client.llen(`${QUEUE}:wait`));
  const worker = startWorker(redis.url);
  const active = () => redis.client.lrange(`${QUEUE}:active`, 0, -1);
  await until(async () => (await active()).length);
  worker.child.kill("SIGSTOP");
  expect(await active()).toHaveLength(1);
  return { redis, folder, coordinate, coordinator, worker, active };
}

describe.skipIf(NO_REDIS || process.platform === "win32")("summary.csv is that of one thread, byte for byte", () => {
  test("from two workers, which leave no job in Redis", async () => {
    const { redis, folder, coordinator, worker, active } = await midJob();
    const [held] = await active();
    const second = startWorker(redis.url);
    await until(async () => (await active()).some((key) => key !== held));
    worker.child.kill("SIGCONT");
    await expectSameSummary(coordinator, folder);
    for (const { child, ended } of [worker, second]) {
      child.kill("SIGINT");
      expect(await ended).toMatchObject({ code: 0, stderr: expect.stringMatching(/Stopped after [1-9]/) });
    }
    expect((await redis.client.keys("*")).filter((key) => /[0-9a-f]{64}/.test(key))).toEqual([]);
  });

  test("when a worker is killed mid-job", async () => {
    const { redis, folder, coordinator, worker } = await midJob();
    worker.child.kill("SIGKILL");
    const second = startWorker(redis.url);
    await expectSameSummary(coordinator, folder);
    second.child.kill("SIGTERM");
    expect((await second.ended).stderr).toContain(`Stopped after ${RUNS} runs.`);
  });

  test.each(["with", "without"])("when Redis restarts %s its data", async (data) => {
    const { redis, folder, coordinator, worker } = await midJob();
    if (data === "with") await redis.client.save();
    await redis.kill();
    worker.child.kill("SIGCONT");
    await Promise.all([coordinator, worker].map(({ says }) => says(/Waiting for Redis to come back/)));
    await redis.revive();
    await expectSameSummary(coordinator, folder);
    await coordinator.says(/Redis is back/);
  });

  test("when the coordinator is killed and started again, and no run is done twice", async () => {
    const { redis, folder, coordinate, coordinator, worker } = await midJob();
    coordinator.child.kill("SIGKILL");
    await coordinator.ended;
    worker.child.kill("SIGCONT");
    await until(() => redis.client.zcard(`${QUEUE}:completed`));
    await expectSameSummary(coordinate(), folder);
    worker.child.kill("SIGTERM");
    expect((await worker.ended).stderr).toContain(`Stopped after ${RUNS} runs.`);
  });
});
