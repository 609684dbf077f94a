import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { compileLimit } from "./limit.mjs";
import { buildRelease } from "./release.mjs";

/** What the benchmark's groups measure with. Each thing is made in `folder`, once, when a group first asks for it. */
export function yardsticksIn(folder) {
  const made = new Map();
  function once(name, make) {
    if (!made.has(name)) {
      mkdirSync(join(folder, name), { recursive: true });
      made.set(name, make(join(folder, name)));
    }
    return made.get(name);
  }
  return {
    limit: (name) => once(name, (own) => compileLimit(name, own)),
    release: () => once("release", buildRelease),
    scenario: once,
  };
}
