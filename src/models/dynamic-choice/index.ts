import type { ModelEntry } from "../entry.js";
import { fit } from "./commands/fit.js";

export const entry: ModelEntry = {
  title: "the dynamic choice model",
  format: () => import("./format.js"),
  run: () => import("./run.js"),
  charts: () => import("./charts/index.js"),
  commands: [fit],
};
