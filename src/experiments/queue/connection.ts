import { Redis } from "ioredis";
import { InputError, type Problem } from "../../tables/problems.js";
import { type Address, PASSWORD_VARIABLE } from "./address.js";

export const CONNECT_MS = 4000;
const RECONNECT_MS = 500;
/** A machine that loses power closes no socket. Only silence shows that it has gone. */
const SILENCE_MS = 30_000;

const WHERE = `in the URL (redis://:PASSWORD@HOST) or in ${PASSWORD_VARIABLE}`;
const FAULTS: readonly (readonly [RegExp, string, string])[] = [
  [/NOAUTH/, "it needs a password", `give it ${WHERE}.`],
  [/WRONGPASS|invalid password/, "the user or password is wrong", `correct it ${WHERE}.`],
  [/NOPERM/, "the user lacks a permission", "allow it the keys lifecourse:* and the commands in docs/cluster.md."],
  [/DENIED/, "it serves only its own machine until it has a password", "set requirepass in its configuration."],
  [/DB index/, "it has no such database", "use a lower number, or none."],
  [
    /CLUSTERDOWN|CROSSSLOT|MOVED \d|cluster mode/,
    "it is part of a Redis Cluster, which is not supported",
    "use a single redis-server that has cluster-enabled no (see docs/cluster.md).",
  ],
  [
    /READONLY|MASTERDOWN/,
    "it is a read-only replica",
    "give the address of its primary, which `redis-cli INFO replication` shows as master_host and master_port.",
  ],
  [/OOM/, "its memory is full", "raise its maxmemory."],
  [/MISCONF/, "it cannot write to its disk", 'free some space there, or start it with --save "".'],
  [/ECONNREFUSED/, "nothing listens there", "start redis-server (see docs/cluster.md), or correct the host and port."],
  [/ENOTFOUND|EAI_AGAIN/, "the host is unknown", "correct its name."],
  [/altnames/i, "its certificate is for another host", "use the name that the certificate has."],
  [/certificate/i, "its certificate is not trusted", "name the certificate or its authority in NODE_EXTRA_CA_CERTS."],
];

/** Only an error's text is used, and that with care: the client's errors carry the command that sent the password. */
export function connectionProblem(address: Address, error: unknown): Problem {
  const { code = "", message = "no answer" } = (error ?? {}) as NodeJS.ErrnoException;
  const known = FAULTS.find(([sign]) => sign.test(`${code} ${message}`));
  const said = (address.password ? message.replaceAll(address.password, "***") : message).replace(/\.$/, "");
  const scheme = address.tls ? "redis:// if it has no TLS" : "rediss:// if it needs TLS";
  return {
    cause: `Cannot use Redis at ${address.shown}: ${known?.[1] ?? (said || code)}.`,
    fix: known?.[2] ?? `check that Redis runs on that host and port, and that no firewall is between; use ${scheme}.`,
  };
}

/** What the promise gives, or undefined if it takes longer. */
export async function within<T>(milliseconds: number, promise: Promise<T>): Promise<T | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => resolve(undefined), milliseconds);
  });
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}

/** A cluster's node and a replica both answer a read, and would refuse only the jobs. This throws as they would. */
async function checkServer(redis: Redis): Promise<true> {
  await redis.exists("lifecourse:present");
  const info = await redis.info();
  if (/^cluster_enabled:1/m.test(info)) throw new Error("cluster mode");
  if (/^(?:slave|replica)_read_only:1/m.test(info)) throw new Error("READONLY");
  return true;
}

/** Fails quickly if Redis cannot be used now. Once connected, it waits out any break, and its commands wait too. */
export async function connect(address: Address): Promise<Redis> {
  const { host, port, username, password, db } = address;
  const redis = new Redis({
    ...{ host, port, username, password, db },
    tls: address.tls ? { servername: /^[\d.]+$|:/.test(host) ? undefined : host } : undefined,
    lazyConnect: true,
    connectTimeout: CONNECT_MS,
    socketTimeout: SILENCE_MS,
    disconnectTimeout: 100,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MS,
  });
  // The client tells of a missing database only by an event, and then goes on in database 0.
  const refused = new Promise<never>((_, reject) => redis.on("error", reject));
  try {
    const answer = redis.connect().then(() => checkServer(redis));
    if ((await within(CONNECT_MS, Promise.race([refused, answer]))) === undefined) throw new Error("no answer");
    return redis;
  } catch (error) {
    redis.disconnect();
    throw new InputError([connectionProblem(address, error)]);
  }
}
