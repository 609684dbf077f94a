import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { Redis } from "ioredis";
import { onTestFinished, vi } from "vitest";
import { MAIN, start } from "./cli.js";
import { scratchFolder } from "./scratch.js";

export const NO_REDIS = spawnSync("redis-server", ["--version"]).status !== 0;

export const until = <T>(check: () => T | Promise<T>) => vi.waitUntil(check, { timeout: 60_000, interval: 10 });

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** A Redis on loopback for this test alone. */
export async function startRedis(settings: (port: number) => string[] = () => []) {
  const port = await freePort();
  const folder = scratchFolder();
  const launch = async () => {
    const args = ["--port", String(port), "--bind", "127.0.0.1", "--save", "", ...settings(port)];
    const { child, ended } = start("redis-server", args, folder);
    let log = "";
    child.stdout.on("data", (text) => {
      log += text;
    });
    await until(() => /ready to accept/i.test(log) || child.exitCode !== null);
    if (child.exitCode !== null) throw new Error(log);
    return { child, ended };
  };
  let server = await launch();
  const client = new Redis({ host: "127.0.0.1", port, lazyConnect: true, maxRetriesPerRequest: null });
  client.on("error", () => {});
  onTestFinished(() => client.disconnect());
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    client,
    async kill() {
      server.child.kill("SIGKILL");
      await server.ended;
    },
    async revive() {
      server = await launch();
    },
  };
}

/** Starts the command line, and lets a test wait for its messages. */
export function watched(args: string[], cwd: string, environment: Record<string, string> = {}) {
  for (const [name, value] of Object.entries(environment)) vi.stubEnv(name, value);
  const started = start(process.execPath, [MAIN, ...args], cwd);
  vi.unstubAllEnvs();
  let said = "";
  started.child.stderr.on("data", (text) => {
    said += text;
  });
  const says = (words: RegExp) =>
    until(() => words.test(said) || started.child.exitCode !== null).then(
      () => words.test(said) || Promise.reject(new Error(`It ended without saying ${words}:\n${said}`)),
      () => Promise.reject(new Error(`It did not say ${words}:\n${said}`)),
    );
  return { ...started, says };
}

/** A worker of one thread, in an empty folder. */
export function startWorker(url: string, flags: string[] = [], environment: Record<string, string> = {}) {
  return watched(["worker", "--queue", url, "--threads", "1", ...flags], scratchFolder(), environment);
}
