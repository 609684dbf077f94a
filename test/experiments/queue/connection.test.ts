import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { queueExecutor } from "../../../src/experiments/queue/executor.js";
import { lifecourse, STACK_TRACE } from "../../support/cli.js";
import { freePort, NO_REDIS, startRedis, startWorker, until, watched } from "../../support/redis.js";
import { contentsOf, scratchFolder } from "../../support/scratch.js";

const NO_OPENSSL = spawnSync("openssl", ["version"]).status !== 0;
const PASSWORD = "hush/@:#% hush";
const ENCODED = encodeURIComponent(PASSWORD);
const open = (url: string) => queueExecutor(url, { notify() {} });

test("without Redis, a command says how to start it", async () => {
  const url = `redis://:hush@127.0.0.1:${await freePort()}`;
  const { code, stderr } = await lifecourse(["worker", "--queue", url], scratchFolder());
  expect(code).toBe(2);
  expect(stderr).toMatch(/nothing listens there.*Fix: start redis-server/s);
  expect(stderr).not.toContain("hush");
  expect(stderr).not.toMatch(STACK_TRACE);
});

test("a server that never answers is given up on", async () => {
  const server = createServer((socket) => socket.on("error", () => {})).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  await expect(open(`redis://127.0.0.1:${(server.address() as AddressInfo).port}`)).rejects.toThrow(/no answer/);
});

test.each([
  ["worker", "--queue", "unused", "URL"],
  ["worker", "--queue", "unused", "--threads", "URL"],
  ["check", "URL"],
  ["URL"],
])("a URL in the wrong place is quoted without its password (%#)", async (...words) => {
  const args = words.map((word) => word.replace("URL", 'redis://ann:hush"hush@127.0.0.1:1'));
  const { code, stdout, stderr } = await lifecourse(args, scratchFolder());
  expect(code).toBe(2);
  expect(stderr).toContain("***@");
  expect(stdout + stderr).not.toContain("hush");
});

describe.skipIf(NO_REDIS)("a Redis with a password", () => {
  test("names a missing or wrong password, and a missing database", async () => {
    const { port } = await startRedis(() => ["--requirepass", PASSWORD]);
    await expect(open(`redis://127.0.0.1:${port}`)).rejects.toThrow(/needs a password.*LIFECOURSE_QUEUE_PASSWORD/s);
    await expect(open(`redis://:hush@127.0.0.1:${port}`)).rejects.toThrow(/^(?!.*hush).*password is wrong/s);
    await expect(open(`redis://:${ENCODED}@127.0.0.1:${port}/99`)).rejects.toThrow(/no such database/);
  });

  test.skipIf(NO_OPENSSL)("serves a confined user over TLS, and the password is in no output or file", async () => {
    const keys = scratchFolder();
    const [key, certificate] = [join(keys, "key.pem"), join(keys, "cert.pem")];
    const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test -addext";
    spawnSync("openssl", [...request.split(" "), "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate]);
    const password = PASSWORD.replace(" ", "");
    const { port } = await startRedis((port) => [
      ...["--port", "0", "--tls-port", String(port), "--tls-auth-clients", "no"],
      ...["--tls-cert-file", certificate, "--tls-key-file", key, "--user", "default", "off"],
      ...["--user", "ann", "on", `>${password}`, "~lifecourse:*", "+@all", "-@dangerous", "+info"],
    ]);
    const url = `rediss://ann:${encodeURIComponent(password)}@127.0.0.1:${port}/2`;
    await expect(open(url)).rejects.toThrow(/not trusted.*NODE_EXTRA_CA_CERTS/s);
    await expect(open(url.replace("rediss", "redis"))).rejects.toThrow(/rediss:\/\/ if it needs TLS/);

    const trust = { NODE_EXTRA_CA_CERTS: certificate };
    const worker = startWorker(`rediss://ann@127.0.0.1:${port}/2`, [], {
      ...trust,
      LIFECOURSE_QUEUE_PASSWORD: password,
    });
    await worker.says(/Taking jobs/);
    const folder = scratchFolder();
    const command = ["run", "cohort", "--size", "50", "--replicates", "2", "--out", "out", `--queue=${url}`];
    const coordinator = await watched(command, folder, trust).ended;
    expect(coordinator.code, coordinator.stderr).toBe(0);
    worker.child.kill("SIGTERM");
    const files = contentsOf(folder);
    expect(Object.keys(files)).toContain(join("out", "report.html"));
    expect(JSON.stringify([coordinator, await worker.ended, files])).not.toContain("hush");
  });
});

const SWEEP = "sweep cohort --size 20 --set end=2030 --vary maxAge=5,6 --replicates 2 --threads 1 --out out".split(" ");

test("a refused measure is quoted in full, and the command that follows the Fix is stored in full", async () => {
  const folder = scratchFolder();
  const { code, stderr } = await lifecourse([...SWEEP, "--measure", "population:Gotland@2022"], folder);
  expect(code).toBe(2);
  expect(stderr).toMatch(/^--measure population:Gotland@2022: "Gotland" is not a sex.*Fix: Use one of: female/s);
  const mended = await lifecourse([...SWEEP, "--measure", "population:female@2022"], folder);
  expect(mended.code, mended.stderr).toBe(0);
  const files = contentsOf(join(folder, "out"));
  for (const text of [mended.stdout, files["run.json"], files["report.html"]]) {
    expect(text).toContain("population:female@2022");
    expect(text).not.toContain("***");
  }
});

describe.skipIf(NO_REDIS)("a Redis that cannot hold a queue", () => {
  const RUN = "run cohort --size 20 --replicates 2 --no-report --out out".split(" ");

  async function expectRefused(url: string, message: RegExp) {
    for (const command of [["worker"], RUN]) {
      const folder = scratchFolder();
      const { code, stderr } = await lifecourse([...command, "--queue", url], folder);
      expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringMatching(message) });
      expect(stderr).not.toMatch(/Waiting|Taking/);
      expect(contentsOf(folder)).toEqual({});
    }
  }

  async function expectSameAsLocal(url: string) {
    startWorker(url);
    const [queued, local] = [scratchFolder(), scratchFolder()];
    expect((await lifecourse([...RUN, "--queue", url], queued)).code).toBe(0);
    expect((await lifecourse([...RUN, "--threads", "1"], local)).code).toBe(0);
    expect(contentsOf(join(queued, "out"))["summary.csv"]).toBe(contentsOf(join(local, "out"))["summary.csv"]);
  }

  test("a cluster's node is refused, with or without slots, and a single server then does the runs", async () => {
    const bus = String(await freePort());
    const { url, client } = await startRedis(() => ["--cluster-enabled", "yes", "--cluster-port", bus]);
    const message = /Redis Cluster.*Fix: use a single redis-server that has cluster-enabled no/s;
    await expect(open(url)).rejects.toThrow(message);
    await client.call("cluster", "addslotsrange", 0, 16383);
    await until(async () => /cluster_state:ok/.test(String(await client.call("cluster", "info"))));
    await expect(open(`${url}/1`)).rejects.toThrow(message);
    await expectRefused(url, message);
    await expectSameAsLocal((await startRedis(() => ["--cluster-enabled", "no"])).url);
  });

  test("a read-only replica is refused, and the primary that it names then does the runs", async () => {
    const primary = await startRedis();
    const { url, client } = await startRedis(() => ["--replicaof", "127.0.0.1", String(primary.port)]);
    const message = /read-only replica.*Fix: give the address of its primary/s;
    await expectRefused(url, message);
    const [, host, port] = /master_host:(\S+)\s+master_port:(\d+)/.exec(await client.info("replication")) ?? [];
    await expectSameAsLocal(`redis://${host}:${port}`);
    await primary.kill();
    await client.config("SET", "replica-serve-stale-data", "no");
    await expect(open(url)).rejects.toThrow(message);
  });
});
