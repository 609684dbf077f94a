import type { ModelEntry } from "../entry.js";

export const entry: ModelEntry = {
  title: "the circular model",
  format: () => import("./format.js"),
  run: () => import("./run.js"),
  charts: () => import("./charts/index.js"),
};
