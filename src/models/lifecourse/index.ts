import type { ModelEntry } from "../entry.js";
import { expect } from "./commands/expect.js";
import { explain } from "./commands/explain.js";

export const entry: ModelEntry = {
  title: "the life-course model",
  format: () => import("./format.js"),
  run: () => import("./run.js"),
  charts: () => import("./charts/index.js"),
  headlines: () => import("./charts/headlines.js"),
  commands: [expect, explain],
  episodes: true,
  kinship: () => import("./kinship/index.js"),
  exactCheck: () => import("./commands/exact-check.js"),
  eventHistories: () => import("./commands/run-episodes.js"),
};
