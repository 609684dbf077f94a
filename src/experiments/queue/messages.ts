// What travels through Redis. Both ends treat it as input, and check it.
import { createHash } from "node:crypto";
import { gunzipSync, gzipSync } from "node:zlib";
import { z } from "zod";
import { InputError } from "../../tables/problems.js";
import { INDICATOR_KINDS, type Job, type JobResult, type ModuleHash } from "../job.js";
import { decodeJob, encodeJob, jobKey } from "../job-codec.js";
import { RESULT_TABLES } from "../table-values.js";

export const PREFIX = "lifecourse";

/** Each version and each set of modules has a queue of its own, so that no worker holds up jobs that it cannot run. */
export function queueName(version: string, modules: readonly ModuleHash[] = []): string {
  const hashes = modules.map(({ sha256 }) => sha256).sort();
  const code = hashes.length > 0 ? `-${createHash("sha256").update(hashes.join()).digest("hex")}` : "";
  return `v${encodeURIComponent(version)}${code}`;
}

const LARGEST_MB = 256;
/** Starts the answer for a part of a run, which comes already packed. */
const PART = "part:";

const ANSWER = z.union([
  z.object({
    result: z.object({
      indicators: z.array(z.object({ year: z.number(), indicator: z.string(), sex: z.string(), value: z.number() })),
      warnings: z.array(z.string()),
      indicatorKinds: INDICATOR_KINDS.optional(),
      ...RESULT_TABLES,
    }),
  }),
  z.object({
    problems: z.array(
      z.object({
        file: z.string().optional(),
        line: z.number().optional(),
        cause: z.string(),
        fix: z.string().optional(),
      }),
    ),
  }),
  z.object({ fault: z.string() }),
]);

export function readJson<T>(schema: z.ZodType<T>, text: string): T | undefined {
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

function pack(text: string): string {
  return gzipSync(text, { level: 1 }).toString("base64");
}

/** Empty if it cannot be unpacked. */
function unpack(packed: unknown): string {
  if (typeof packed !== "string") return "";
  try {
    return gunzipSync(Buffer.from(packed, "base64"), { maxOutputLength: LARGEST_MB * 2 ** 20 }).toString();
  } catch {
    return "";
  }
}

function refusal(cause: string, fix: string): InputError {
  return new InputError([{ cause, fix }]);
}

const OWN_REDIS = "run the same lifecourse on every machine, and let nothing else write to its keys in Redis.";

export function packJob(job: Job): string {
  const text = encodeJob(job);
  if (Buffer.byteLength(text) <= LARGEST_MB * 2 ** 20) return pack(text);
  throw refusal(`The scenario's tables are over ${LARGEST_MB} MB, too large for a queue.`, "leave out --queue.");
}

export function unpackJob(packed: unknown, key: string, version: string): Job {
  let job: Job;
  try {
    job = decodeJob(unpack(packed));
  } catch {
    throw refusal("A worker was sent something that is not a job.", OWN_REDIS);
  }
  if (job.version !== version) {
    throw refusal(`A worker of lifecourse ${version} refused a job of version ${job.version}.`, OWN_REDIS);
  }
  // Otherwise its result would be kept as that of other work.
  if (jobKey(job) !== key) throw refusal("A worker was sent a job that does not match its key.", OWN_REDIS);
  return job;
}

export function packResult(result: JobResult): string {
  return result.part === undefined ? pack(JSON.stringify({ result })) : PART + result.part;
}

export function packFailure(error: unknown, host: string): string {
  if (error instanceof InputError) return pack(JSON.stringify({ problems: error.problems }));
  return pack(
    JSON.stringify({ fault: `On the worker at ${host}: ${(error instanceof Error && error.stack) || error}` }),
  );
}

export function unpackAnswer(packed: unknown): JobResult | Error {
  if (typeof packed === "string" && packed.startsWith(PART)) {
    return { indicators: [], warnings: [], part: packed.slice(PART.length) };
  }
  const answer = readJson(ANSWER, unpack(packed));
  if (!answer) return refusal("A worker's answer cannot be read.", OWN_REDIS);
  if ("result" in answer) return answer.result;
  return "problems" in answer ? new InputError(answer.problems) : new Error(answer.fault);
}
