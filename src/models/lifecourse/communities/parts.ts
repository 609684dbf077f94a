// Communities on other machines. What travels between machines is input at both ends, and is checked.
import { z } from "zod";
import { Plan } from "../../../processes/plan.js";
import { InputError } from "../../../tables/problems.js";
import type { PartRunner, RunOptions } from "../../outcome.js";
import type { Inputs } from "../inputs.js";
import type { Crew } from "./crew.js";
import { type CommunityTask, type LivedCommunity, liveCommunity, SUMMARY_COLUMNS } from "./live.js";

const TASK = z.strictObject({
  index: z.int().min(0),
  histories: z.boolean(),
  episodes: z.boolean(),
  details: z.boolean(),
  kinship: z.enum(["sample", "full"]).optional(),
  engine: z.enum(["plain", "compiled"]).optional(),
}) satisfies z.ZodType<CommunityTask>;

const floats = z.instanceof(Float64Array);
const LIVED = z.object({
  summary: z.record(z.enum(SUMMARY_COLUMNS), z.number()),
  tally: z.object({}),
  tables: z
    .object({
      cells: z.array(z.object({ count: z.int(), keys: floats, sums: floats })),
      tallies: z.array(z.object({})),
    })
    .optional(),
  indicators: z.array(z.object({ sums: floats, cases: floats })),
  shortfalls: z.array(z.array(z.object({ year: z.int(), target: z.number(), missed: z.number() }))),
  warnings: z.array(z.string()),
  histories: z.array(z.object({ table: z.enum(["events", "people", "episodes"]) })),
});

function refusal(cause: string): InputError {
  const fix = "Run the same lifecourse on every machine, and let nothing else write to its keys in Redis.";
  return new InputError([{ cause, fix }]);
}

/** Runs the community that another machine has asked for. */
export function runCommunityPart(inputs: Inputs, part: unknown, options: RunOptions): Promise<LivedCommunity> {
  const task = TASK.safeParse(part).data;
  if (task === undefined || task.index >= (inputs.communities ?? 1)) {
    throw refusal("A worker was asked for something that is not a community of its scenario.");
  }
  return liveCommunity(new Plan(inputs, options.processes), task, options);
}

function checkedAnswer(answer: unknown, { index }: CommunityTask): LivedCommunity {
  if (LIVED.safeParse(answer).data?.summary.community === index + 1) return answer as LivedCommunity;
  throw refusal(`A worker's answer for community ${index + 1} cannot be read.`);
}

/** Runs communities on other machines, which tell nothing of their progress. */
export function partCrew(parts: PartRunner): Crew {
  return {
    get capacity() {
      return Math.max(1, parts.capacity);
    },
    start: (task, signal) => ({
      gauge: { share: 0, bytes: 0 },
      ended: parts.run(task, signal).then((unpack) => () => checkedAnswer(unpack(), task)),
    }),
  };
}
