import { z } from "zod";
import type { ModelFormat } from "../models/model.js";
import { DEFAULT_MODEL } from "../models/registry.js";
import { FORMAT } from "./scenario.js";

/** The keys that every model's scenarios have. */
const commonKeys = {
  format: z.literal(FORMAT).default(FORMAT).describe("The version of this format."),
  model: z.string().default(DEFAULT_MODEL).describe("The model that the other keys belong to."),
  name: z
    .union([z.string().min(1), z.number()])
    .optional()
    .describe("The run's title."),
  description: z.string().optional().describe("The line that `list` shows."),
  extends: z
    .string()
    .optional()
    .describe("A path or a shipped name to start from. Maps merge, lists and tables replace, and null removes."),
  maxMemory: z
    .number()
    .positive()
    .max(1e6)
    .optional()
    .describe("The most memory that a run may take, in GB. By default, half the machine's."),
  seed: z
    .union([z.number(), z.string().min(1)])
    .default(1)
    .describe("A number or any text."),
};

/** Only a model that takes a user's processes has this key. Each process checks its own settings. */
const processes = z
  .record(z.string(), z.record(z.string(), z.unknown()))
  .optional()
  .describe("Settings for the processes that --process loads, by the process's name.");

export function schemaOf(model: ModelFormat): z.ZodObject<typeof commonKeys> {
  return z.strictObject({ ...commonKeys, ...model.keys, ...(model.takesProcesses ? { processes } : {}) });
}
