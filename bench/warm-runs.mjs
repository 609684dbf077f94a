// The mean seconds of a run in a process that has already made a few, as an experiment's are. Each has its own seed.
// ROOT is this package's folder or the release's: node bench/warm-runs.mjs ROOT SCENARIO SIZE
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const DISCARDED = 4;
const TIMED = 8;

const [root, path, size] = process.argv.slice(2);
const built = (module) => import(pathToFileURL(join(root, "dist", module)).href);
const { loadScenario } = await built("scenario/load.js");
const { loadModel } = await built("models/registry.js");

const scenario = await loadScenario(path, { size: Number(size) });
const model = await loadModel(scenario.model);
let began = 0;
for (let run = 0; run < DISCARDED + TIMED; run++) {
  if (run === DISCARDED) began = performance.now();
  await model.run(scenario.inputs, { seed: run + 1, threads: 1 });
}
console.log((performance.now() - began) / 1000 / TIMED);
