import { Queue } from "bullmq";
import { describe, expect, onTestFinished, test } from "vitest";
import { jobKey } from "../../../src/experiments/job-codec.js";
import { queueExecutor } from "../../../src/experiments/queue/executor.js";
import { PREFIX, packJob, queueName, unpackAnswer } from "../../../src/experiments/queue/messages.js";
import { runJob } from "../../../src/experiments/run-job.js";
import { loadScenario } from "../../../src/scenario/load.js";
import { VERSION } from "../../../src/scenario/version.js";
import { InputError } from "../../../src/tables/problems.js";
import { NO_REDIS, startRedis, startWorker, until } from "../../support/redis.js";

async function jobOf(name: string, size: number, set: string[] = []) {
  const { model, inputs } = await loadScenario(name, { size, set });
  return { version: VERSION, model, inputs, seed: 1 };
}

async function setUp() {
  const redis = await startRedis();
  const said: string[] = [];
  const executor = await queueExecutor(redis.url, { notify: (message) => said.push(message) });
  const queue = new Queue(queueName(VERSION), { connection: redis.client, prefix: PREFIX });
  queue.on("error", () => {});
  onTestFinished(() => executor.close());
  const run = (job, signal = new AbortController().signal) => executor.run(job, jobKey(job), signal);
  const says = (words: RegExp) => until(() => said.some((message) => words.test(message)));
  return { redis, executor, queue, run, says };
}

describe.skipIf(NO_REDIS)("a queue", () => {
  test("tells of no worker and of another version's, and finishes when a matching one joins", async () => {
    const { redis, run, says } = await setUp();
    const [now] = await redis.client.time();
    await redis.client.zadd(`${PREFIX}:present`, Number(now) + 60, JSON.stringify({ version: "0.0.1", threads: 8 }));
    const job = await jobOf("senegal", 200, ["end=1990"]);
    const twice = Promise.all([run(job), run(job)]);
    await says(/A worker of lifecourse 0\.0\.1 refuses these jobs/);
    await says(/Waiting for a worker.*lifecourse worker --queue redis:/s);
    startWorker(redis.url);
    const expected = await runJob(job);
    expect(await twice).toEqual([expected, expected]);
  });

  test("brings back a worker's refusals as bad input, and the worker goes on", async () => {
    const { redis, executor, queue, run } = await setUp();
    startWorker(redis.url);
    const job = await jobOf("cohort", 20);
    const simulation = await jobOf("senegal", 200);
    const crowded = { ...simulation, inputs: { ...simulation.inputs, maxPeople: 210 } };
    const [here, there] = await Promise.all([runJob(crowded), run(crowded)].map((result) => result.catch((e) => e)));
    expect(there).toBeInstanceOf(InputError);
    expect(there.problems).toEqual(here.problems);
    await expect(run({ ...job, version: "0.0.1" })).rejects.toThrow(/refused a job of version 0\.0\.1/);
    await expect(run({ ...job, model: "./mine.js" })).rejects.toThrow(/model/);
    await expect(executor.run(job, "other", new AbortController().signal)).rejects.toThrow(/does not match its key/);
    await queue.add("run", { file: "a.csv" }, { jobId: "junk" });
    const junk = await until(async () => (await queue.getJob("junk"))?.returnvalue);
    expect(String(unpackAnswer(junk))).toMatch(/not a job/);
    expect(await run(job)).toEqual(await runJob(job));
  });

  test.skipIf(process.platform === "win32")("gets its job back at once from a worker told to stop", async () => {
    const { redis, queue } = await setUp();
    const job = await jobOf("cohort", 100_000_000);
    await queue.add("run", packJob(job), { jobId: jobKey(job) });
    const worker = startWorker(redis.url);
    await until(() => queue.getActiveCount());
    worker.child.kill("SIGTERM");
    expect(await worker.ended).toMatchObject({ code: 0, stderr: expect.stringContaining("Handed a run back") });
    expect(await queue.getJobState(jobKey(job))).toBe("waiting");
  });

  test("withdraws the waiting jobs of work that is called off", async () => {
    const { executor, queue, run } = await setUp();
    const controller = new AbortController();
    const result = run(await jobOf("cohort", 20), controller.signal);
    await until(() => queue.getWaitingCount());
    controller.abort(new Error("Called off"));
    await expect(result).rejects.toThrow("Called off");
    await executor.close();
    expect(await queue.getWaitingCount()).toBe(0);
  });

  test("says when Redis is full, and goes on once it has room", async () => {
    const { redis, queue, run, says } = await setUp();
    await redis.client.config("SET", "maxmemory", "1");
    run(await jobOf("cohort", 20)).catch(() => {});
    await says(/its memory is full/);
    await redis.client.config("SET", "maxmemory", "0");
    expect(await until(() => queue.getWaitingCount())).toBe(1);
  });

  test("keeps a worker that was idle through a long break, and that worker keeps a long job", async () => {
    const { redis, queue, run } = await setUp();
    const worker = startWorker(redis.url);
    await worker.says(/Taking jobs/);
    await redis.kill();
    await worker.says(/(Waiting for Redis.*){2}/s);
    await redis.revive();
    const job = await jobOf("cohort", 100_000_000);
    run(job).catch(() => {});
    await until(() => queue.getActiveCount());
    // Only a renewal makes the lock's time rise.
    const left = () => redis.client.pttl(queue.toKey(`${jobKey(job)}:lock`));
    let last = await left();
    for (let renewals = 0; renewals < 2; renewals++) {
      await until(async () => {
        const before = last;
        last = await left();
        return last > before;
      });
    }
    expect((await queue.getJob(jobKey(job)))?.attemptsStarted).toBe(1);
  });

  test("lets an idle worker exit, even while Redis is away", async () => {
    const redis = await startRedis();
    const worker = startWorker(redis.url, ["--idle", "1"]);
    await worker.says(/Taking jobs/);
    await redis.kill();
    expect(await worker.ended).toMatchObject({ code: 0, stderr: expect.stringContaining("No job came for 1 s.") });
  });
});
