import { randomUUID } from "node:crypto";
import type { Redis } from "ioredis";
import { z } from "zod";
import { describeProblem } from "../../tables/problems.js";
import { MODULE_HASHES } from "../job.js";
import type { Address } from "./address.js";
import { connectionProblem, within } from "./connection.js";
import { PREFIX, readJson } from "./messages.js";
import { Reminder } from "./reminder.js";

const KEY = `${PREFIX}:present`;
const BEAT_MS = 500;
const ABSENT_SECONDS = 5;

/** By Redis's clock, since those of the machines may differ. */
const SIGN_IN = `
local now = tonumber(redis.call("TIME")[1])
redis.call("ZADD", KEYS[1], now, ARGV[1])
redis.call("ZREMRANGEBYSCORE", KEYS[1], "-inf", now - ARGV[2])
redis.call("EXPIRE", KEYS[1], ARGV[2])
return redis.call("ZRANGE", KEYS[1], 0, -1)`;

const MEMBER = z.object({ version: z.string().max(100), threads: z.int().min(0), modules: MODULE_HASHES.optional() });

/** A worker with the modules that it has, or, with no threads, a coordinator with those that its jobs need. */
export type Member = z.infer<typeof MEMBER>;

/** A heartbeat that learns who else uses this Redis, and tells the user for as long as Redis does not answer. */
export class Attendance {
  private readonly entry: string;
  private readonly outage: Reminder;
  private readonly timer: NodeJS.Timeout;
  private asking = false;
  private fault: unknown;

  constructor(
    private readonly redis: Redis,
    private readonly address: Address,
    self: Member,
    notify: (message: string) => void,
    private readonly onMembers: (members: readonly Member[]) => void,
  ) {
    // Parsing drops the paths of modules, which stay on this machine.
    this.entry = JSON.stringify({ ...MEMBER.parse(self), id: randomUUID() });
    this.outage = new Reminder(notify, 3 * BEAT_MS);
    redis.on("error", (error) => {
      this.fault = error;
    });
    this.timer = setInterval(() => void this.beat(), BEAT_MS);
  }

  async beat(): Promise<void> {
    if (this.asking || this.fault !== undefined) {
      const problem = describeProblem(connectionProblem(this.address, this.fault));
      this.outage.waiting((seconds) => `Waiting for Redis to come back (${seconds} s). ${problem}`);
    }
    if (this.asking) return;
    this.asking = true;
    try {
      const entries = (await this.redis.eval(SIGN_IN, 1, KEY, this.entry, ABSENT_SECONDS)) as string[];
      const members = entries.flatMap((entry) => readJson(MEMBER, entry) ?? []);
      this.fault = undefined;
      this.outage.over("Redis is back.");
      this.onMembers(members);
    } catch (error) {
      this.fault = error;
    } finally {
      this.asking = false;
    }
  }

  async leave(): Promise<void> {
    clearInterval(this.timer);
    // If Redis is away, the entry lapses by itself.
    if (this.redis.status === "ready") await within(BEAT_MS, this.redis.zrem(KEY, this.entry)).catch(() => {});
  }
}
