import { z } from "zod";
import { ofKind } from "../../engine/indicators.js";
import type { ProcessDefinition } from "../definition.js";
import { checkEmployment } from "../employment.js";
import { userProcess } from "../user/definition.js";
import rules from "./retirement.js";

declare module "../world.js" {
  interface ProcessInputs {
    readonly retirement?: { readonly age: number };
  }
  interface Services {
    retirement: { readonly age: number };
  }
}

/** The default is assumed. */
export const retirementSettings = z.strictObject({ age: z.number().positive().default(65) });

export const retirement: ProcessDefinition = {
  ...userProcess(rules, []),
  summary: "Employment ends at an age. It needs the state E of `employment`.",
  schema: retirementSettings,
  indicators: ofKind("events", "retirements"),
  eventCounts: [{ name: "retirements", counts: ({ event }) => event === "retirement" }],
  publish: (service) => service,
  check: (context) => checkEmployment("retirement", context),
};
